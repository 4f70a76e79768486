const UNSEEN = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/** Text as one word of a command that is safe to show and to paste. Control characters need the form `$'…'`. */
export function shellWord(text: string): string {
  if (/^[\w./:,@+-][\w./:,@+=-]*$/.test(text)) return text;
  if (text.search(UNSEEN) < 0) return `'${text.replaceAll("'", "'\\''")}'`;
  const bytesOf = (character: string) =>
    character === "\n" ? "\\n" : Buffer.from(character).toString("hex").replace(/../g, "\\x$&");
  return `$'${text.replace(/[\\']/g, "\\$&").replace(UNSEEN, bytesOf)}'`;
}

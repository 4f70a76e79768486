const NOT_PLAIN = /[^ -~]/;

/** Text that is safe in a terminal: control characters, and marks that hide or reorder text, become visible. */
export function printable(text: string): string {
  return text.replace(/[^ -~]/g, (character) => {
    const code = character.charCodeAt(0);
    if (character === "\t") return "    ";
    // Unicode has a picture for each ASCII control character.
    if (code < 0x20) return String.fromCharCode(0x2400 + code);
    if (code === 0x7f) return "\u2421";
    return /[\x80-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/.test(character) ? "\ufffd" : character;
  });
}

/** East Asian wide and full-width characters, and emoji. */
const WIDE =
  "[\\p{Emoji_Presentation}\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f" +
  "\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]|.\ufe0f";

/** How many terminal cells printable text takes. */
export function displayWidth(text: string): number {
  if (!NOT_PLAIN.test(text)) return text.length;
  // Not a literal: V8 would look up the Unicode property on every start.
  const wide = new RegExp(WIDE, "u");
  let width = 0;
  for (const { segment } of new Intl.Segmenter().segment(text)) width += wide.test(segment) ? 2 : 1;
  return width;
}

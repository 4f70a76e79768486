/** The ways in which editors save one text. */
export const savedForms = {
  crlf: (text: string) => text.replaceAll("\n", "\r\n"),
  cr: (text: string) => text.replaceAll("\n", "\r"),
  "no final newline": (text: string) => text.trimEnd(),
  "trailing spaces": (text: string) => text.replaceAll("\n", "  \n"),
  bom: (text: string) => `\ufeff${text}`,
  "utf-16le": (text: string) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "utf-16be": (text: string) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "latin-1": (text: string) => Buffer.from(text, "latin1"),
};

export const withTabs = (text: string) => text.replace(/^ +/gm, (spaces) => "\t".repeat(Math.ceil(spaces.length / 2)));

import type { Encoding } from "./disk.ts";

export interface Decoded {
  readonly text: string;
  readonly encoding: Encoding;
}

/** The text in a file's bytes, without its byte-order mark. Undefined when the bytes are not text. */
export function decode(bytes: Buffer): Decoded | undefined {
  const decoded = decodeAsMarked(bytes) ?? decodeUnmarked(bytes);
  return decoded?.text.includes("\0") ? undefined : decoded;
}

/** How to name an encoding in a message: "saved as …". */
export function encodingName(encoding: Encoding): string {
  if (encoding === "utf-8") return "UTF-8";
  if (encoding === "utf-8-bom") return "UTF-8 with a byte-order mark";
  return encoding === "latin-1" ? "Latin-1" : "UTF-16";
}

function decodeAsMarked(bytes: Buffer): Decoded | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return decodeUtf16(bytes.subarray(2), "utf-16le");
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return decodeUtf16(bytes.subarray(2), "utf-16be");
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) {
    return { text: decodeEightBit(bytes.subarray(3)).text, encoding: "utf-8-bom" };
  }
  return undefined;
}

function decodeUnmarked(bytes: Buffer): Decoded | undefined {
  if (!bytes.includes(0)) return decodeEightBit(bytes);
  // Source files are mostly ASCII, which UTF-16 writes with a zero on one side of each character.
  let little = 0;
  let big = 0;
  for (let at = 0; at + 1 < bytes.length; at += 2) {
    if (bytes[at + 1] === 0 && isPrintableAscii(bytes[at] ?? 0)) little++;
    else if (bytes[at] === 0 && isPrintableAscii(bytes[at + 1] ?? 0)) big++;
  }
  if (Math.max(little, big) * 4 <= bytes.length) return undefined;
  return decodeUtf16(bytes, little > big ? "utf-16le" : "utf-16be");
}

function isPrintableAscii(byte: number): boolean {
  return (byte >= 0x20 && byte < 0x7f) || byte === 0x09 || byte === 0x0a || byte === 0x0d;
}

function decodeUtf16(bytes: Buffer, encoding: "utf-16le" | "utf-16be"): Decoded {
  const whole = bytes.subarray(0, bytes.length - (bytes.length % 2));
  const little = encoding === "utf-16le" ? whole : Buffer.from(whole).swap16();
  // A tool that knows nothing of UTF-16 may have added a one-byte line end.
  return { text: little.toString("utf16le") + bytes.toString("latin1", whole.length), encoding };
}

/** A well-formed UTF-8 character of two to four bytes, or else one stray byte, in text read a byte to a character. */
const UTF8_OR_STRAY =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}|[\x80-\xff]/g;

/** Windows editors save "Latin-1" as code page 1252, which has these characters at 0x80 to 0x9f. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** UTF-8, with any byte that is not UTF-8 taken as Latin-1: a file that two editors have saved holds both. */
function decodeEightBit(bytes: Buffer): Decoded {
  const utf8 = bytes.toString("utf8");
  if (!utf8.includes("\ufffd") || Buffer.from(utf8).equals(bytes)) return { text: utf8, encoding: "utf-8" };
  const text = bytes.toString("latin1").replace(UTF8_OR_STRAY, (found) => {
    if (found.length > 1) return Buffer.from(found, "latin1").toString("utf8");
    return WINDOWS_1252[found.charCodeAt(0) - 0x80] ?? found;
  });
  return { text, encoding: "latin-1" };
}

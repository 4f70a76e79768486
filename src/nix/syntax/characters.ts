/** The character classes of Nix's lexer, by UTF-16 code. Past the end of a text the code is NaN, which is in none. */

export const TAB = 9;
export const LF = 10;
export const CR = 13;
export const SPACE = 32;
export const QUOTE = 34;
export const HASH = 35;
export const DOLLAR = 36;
export const APOSTROPHE = 39;
export const STAR = 42;
export const PLUS = 43;
export const COMMA = 44;
export const MINUS = 45;
export const DOT = 46;
export const SLASH = 47;
export const ZERO = 48;
export const COLON = 58;
export const GREATER = 62;
export const QUESTION = 63;
export const AT = 64;
export const BACKSLASH = 92;
export const UNDERSCORE = 95;
export const OPEN_BRACE = 123;
export const CLOSE_BRACE = 125;

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

export function isNameStart(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === UNDERSCORE;
}

export function isPathChar(code: number): boolean {
  return isNameStart(code) || isDigit(code) || code === DOT || code === MINUS || code === PLUS;
}

/**
 * Measures a run of characters with a sticky pattern that also matches nothing. A pattern is machine code almost
 * at once, while a loop is interpreted for most of a run as short as ours.
 */
export function runEnd(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : from;
}

const NAME = /[\w'-]*/y;
const LINE = /[^\r\n]*/y;

export function nameEnd(text: string, from: number): number {
  return runEnd(NAME, text, from);
}

export function lineEnd(text: string, from: number): number {
  return runEnd(LINE, text, from);
}

export function lineStart(text: string, from: number): number {
  let at = from;
  for (; at > 0; at--) {
    const code = text.charCodeAt(at - 1);
    if (code === LF || code === CR) break;
  }
  return at;
}

/** The spaces and tabs at the start of the line that holds `offset`. */
export function indentationAt(text: string, offset: number): string {
  const start = lineStart(text, offset);
  let end = start;
  while (text.charCodeAt(end) === SPACE || text.charCodeAt(end) === TAB) end++;
  return text.slice(start, end);
}

export function startsLine(text: string, offset: number): boolean {
  let at = offset;
  while (text.charCodeAt(at - 1) === SPACE || text.charCodeAt(at - 1) === TAB) at--;
  return at === 0 || text.charCodeAt(at - 1) === LF || text.charCodeAt(at - 1) === CR;
}

export function opensInterpolation(text: string, at: number): boolean {
  return text.charCodeAt(at) === DOLLAR && text.charCodeAt(at + 1) === OPEN_BRACE;
}

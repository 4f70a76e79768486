import type { Range, StringPart } from "../ast.ts";
import { APOSTROPHE, BACKSLASH, DOLLAR, LF, OPEN_BRACE, QUOTE, runEnd, SPACE } from "./characters.ts";

const PLAIN_QUOTED = /[^"\\$]*/y;
const PLAIN_INDENTED = /[^'$]*/y;

/** Where the text of a `"` string stops: at its closing quote, at a `${` or at the end of the file. */
export function quotedTextEnd(text: string, from: number): number {
  for (let at = runEnd(PLAIN_QUOTED, text, from); at < text.length; at = runEnd(PLAIN_QUOTED, text, at + 1)) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) return at;
    if (code === BACKSLASH) {
      at++;
    } else if (code === DOLLAR) {
      const next = text.charCodeAt(at + 1);
      if (next === OPEN_BRACE) return at;
      // `$${` is plain text.
      if (next === DOLLAR) at++;
    }
  }
  return text.length;
}

function escaped(letter: string): string {
  if (letter === "n") return "\n";
  if (letter === "r") return "\r";
  return letter === "t" ? "\t" : letter;
}

/** Nix turns CR and CRLF into LF in a `"` string, though not in an indented one. */
export function unescapeQuoted(raw: string): string {
  if (!raw.includes("\\") && !raw.includes("\r")) return raw;
  return raw.replace(/\\(.)|\r\n?/gs, (_, letter?: string) => (letter === undefined ? "\n" : escaped(letter)));
}

/** A stretch of an indented string. Only `plain` text, which is no escape, can count as indentation. */
export interface IndentedText extends Range {
  readonly kind: "plain" | "escape";
  readonly text: string;
}

export type IndentedPiece = IndentedText | Extract<StringPart, { kind: "interpolation" }>;

/** Where an indented string's text starts: a first line of nothing but spaces is dropped. */
export function indentedTextStart(text: string, afterQuotes: number): number {
  let at = afterQuotes;
  while (text.charCodeAt(at) === SPACE) at++;
  return text.charCodeAt(at) === LF ? at + 1 : afterQuotes;
}

/** The next piece of text in an indented string. There is none at the closing quotes, a `${` or the end of the file. */
export function indentedTextAt(text: string, start: number): IndentedText | undefined {
  let end = runEnd(PLAIN_INDENTED, text, start);
  // A `$` or `'` is plain together with the character after it, unless the two mean something.
  while (end + 1 < text.length) {
    const next = text.charCodeAt(end + 1);
    if (next === APOSTROPHE || next === (text.charCodeAt(end) === DOLLAR ? OPEN_BRACE : DOLLAR)) break;
    end = runEnd(PLAIN_INDENTED, text, end + 2);
  }
  if (end > start) return { kind: "plain", start, end, text: text.slice(start, end) };
  if (start >= text.length || text.startsWith("${", start)) return undefined;
  if (!text.startsWith("''", start)) return { kind: "escape", start, end: start + 1, text: text.charAt(start) };
  const third = text[start + 2];
  if (third === "$") return { kind: "escape", start, end: start + 3, text: "$" };
  if (third === "'") return { kind: "escape", start, end: start + 3, text: "''" };
  if (third !== "\\" || start + 3 >= text.length) return undefined;
  return { kind: "escape", start, end: start + 4, text: escaped(text.charAt(start + 3)) };
}

function commonIndentation(pieces: readonly IndentedPiece[]): number {
  let common = 1_000_000;
  let atLineStart = true;
  let spaces = 0;
  for (const piece of pieces) {
    if (piece.kind !== "plain") {
      if (atLineStart) common = Math.min(common, spaces);
      atLineStart = false;
      continue;
    }
    for (let at = 0; at < piece.text.length; at++) {
      if (!atLineStart) at = piece.text.indexOf("\n", at);
      if (at < 0) break;
      const code = piece.text.charCodeAt(at);
      if (code === LF) {
        atLineStart = true;
        spaces = 0;
      } else if (code === SPACE) {
        spaces++;
      } else {
        atLineStart = false;
        common = Math.min(common, spaces);
      }
    }
  }
  return common;
}

/** Follows `stripIndentation` in Nix's parser-state.hh. Text that ends up empty is left out. */
export function stripIndentation(pieces: readonly IndentedPiece[]): StringPart[] {
  const common = commonIndentation(pieces);
  const parts: StringPart[] = [];
  let toDrop = common;
  for (const piece of pieces) {
    if (piece.kind === "interpolation") {
      toDrop = 0;
      parts.push(piece);
      continue;
    }
    let text = "";
    for (let at = 0; at < piece.text.length; ) {
      for (; toDrop > 0 && piece.text.charCodeAt(at) === SPACE; toDrop--) at++;
      if (at === piece.text.length) break;
      const newline = piece.text.indexOf("\n", at);
      const end = newline < 0 ? piece.text.length : newline + 1;
      text += piece.text.slice(at, end);
      toDrop = newline < 0 ? 0 : common;
      at = end;
    }
    if (piece === pieces.at(-1)) text = withoutBlankLastLine(text);
    if (text !== "") parts.push({ kind: "text", start: piece.start, end: piece.end, text });
  }
  return parts;
}

function withoutBlankLastLine(text: string): string {
  let end = text.length;
  while (text.charCodeAt(end - 1) === SPACE) end--;
  return text.charCodeAt(end - 1) === LF ? text.slice(0, end) : text;
}

/** Joins neighbouring text parts. */
export function joinText(parts: readonly StringPart[]): StringPart[] {
  const joined: StringPart[] = [];
  for (const part of parts) {
    const last = joined.at(-1);
    if (part.kind === "text" && last?.kind === "text") {
      joined[joined.length - 1] = { kind: "text", start: last.start, end: part.end, text: last.text + part.text };
    } else {
      joined.push(part);
    }
  }
  return joined;
}

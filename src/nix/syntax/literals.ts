import { replaceWith } from "../../diagnostics/diagnostic.ts";
import type { Expr, Range, StringPart } from "../ast.ts";
import { lineEnd, opensInterpolation, QUOTE, SLASH } from "./characters.ts";
import { type Cursor, Stuck } from "./cursor.ts";
import { parseEnclosed, parseSelect, startsValue } from "./expressions.ts";
import { pathTextEnd } from "./scanner.ts";
import {
  type IndentedPiece,
  indentedTextAt,
  indentedTextStart,
  joinText,
  quotedTextEnd,
  stripIndentation,
  unescapeQuoted,
} from "./string-text.ts";
import { unclosed, unclosedString, unexpected } from "./unexpected.ts";

const LARGEST_INT = 9223372036854775807n;
const SMALLEST_NORMAL_FLOAT = 2.2250738585072014e-308;

export function parseNumber(cursor: Cursor): Expr {
  const { start, end } = cursor;
  const digits = cursor.text.slice(start, end);
  let number: Expr;
  if (cursor.at("int")) {
    // Converting a very long run of digits is slow, and it is too large anyway.
    const value = digits.length > 19 && digits.replace(/^0+/, "").length > 19 ? LARGEST_INT + 1n : BigInt(digits);
    if (value > LARGEST_INT) {
      const help = `the largest is ${LARGEST_INT}; put it in double quotes if it is meant as text`;
      cursor.report("syntax/number-out-of-range", cursor, "this integer is too large for Nix", help);
    }
    number = { kind: "int", start, end, value };
  } else {
    const value = Number(digits);
    if (value === Infinity || (value < SMALLEST_NORMAL_FLOAT && /^[0.]*[1-9]/.test(digits))) {
      const message = `this number is too ${value > 1 ? "large" : "close to zero"} for Nix`;
      cursor.report("syntax/number-out-of-range", cursor, message, "keep it within the range of a `Double`");
    }
    number = { kind: "float", start, end, value };
  }
  cursor.advance();
  return number;
}

function parseInterpolation(cursor: Cursor, start: number): Extract<StringPart, { kind: "interpolation" }> {
  cursor.scan(start);
  const expr = parseEnclosed(cursor, "}");
  return { kind: "interpolation", start, end: cursor.end, expr };
}

function refuseNul(cursor: Cursor, raw: string, offset: number): void {
  const index = raw.indexOf("\0");
  if (index < 0) return;
  const range = { start: offset + index, end: offset + index + 1 };
  cursor.report("syntax/invisible-character", range, "a Nix string cannot hold a NUL character", "remove it");
}

export function parseQuoted(cursor: Cursor): Expr {
  const { text, start } = cursor;
  let parts: StringPart[] | undefined;
  let at = start + 1;
  for (;;) {
    const end = quotedTextEnd(text, at);
    if (end === text.length) throw new Stuck(unclosedString(cursor.span({ start, end: start + 1 })), false);
    if (end > at) {
      const raw = text.slice(at, end);
      refuseNul(cursor, raw, at);
      parts = appended(parts, { kind: "text", start: at, end, text: unescapeQuoted(raw) });
    }
    if (text.charCodeAt(end) === QUOTE) {
      cursor.resumeAt(end + 1);
      return { kind: "string", start, end: end + 1, style: "quoted", parts: parts ?? [] };
    }
    parts = appended(parts, parseInterpolation(cursor, end));
    at = cursor.end;
  }
}

/** Most strings have one part, and pushing onto an empty array would reserve room for seventeen. */
function appended(parts: StringPart[] | undefined, part: StringPart): StringPart[] {
  if (!parts) return [part];
  parts.push(part);
  return parts;
}

export function parseIndented(cursor: Cursor): Expr {
  const { text, start } = cursor;
  const pieces: IndentedPiece[] = [];
  let at = indentedTextStart(text, start + 2);
  for (;;) {
    const piece =
      indentedTextAt(text, at) ?? (opensInterpolation(text, at) ? parseInterpolation(cursor, at) : undefined);
    if (!piece) break;
    if (piece.kind !== "interpolation") refuseNul(cursor, piece.text, piece.end - piece.text.length);
    pieces.push(piece);
    at = piece.end;
  }
  if (at >= text.length) throw new Stuck(unclosedString(cursor.span({ start, end: start + 2 })), false);
  const parts = stripIndentation(pieces);
  const string: Expr = { kind: "string", start, end: at + 2, style: "indented", parts: joinText(parts) };
  if (parts.length > 1) cursor.pieced.add(string);
  cursor.resumeAt(at + 2);
  return string;
}

/** A string in single or typographic quotes, which is reported and then read past. */
export function parseMisquoted(cursor: Cursor): Expr {
  const { text, start } = cursor;
  const line = text.slice(start + 1, lineEnd(text, start));
  const length = line.search(/['‘’]/.test(text.charAt(start)) ? /['‘’]/ : /["“”]/);
  const help = 'put a string between plain double quotes: `"…"`';
  if (length < 0) throw unexpected(cursor, "a value", help);
  const end = start + length + 2;
  const content = line.slice(0, length);
  const fix = /["\\]/.test(content)
    ? undefined
    : replaceWith(cursor.span({ start, end }), `"${content}"`, "use plain double quotes", false);
  const message = `Nix has no strings in ${text[start] === "'" ? "single" : "typographic"} quotes`;
  cursor.report("syntax/wrong-quotes", { start, end }, message, help, fix);
  cursor.resumeAt(end);
  return { kind: "string", start, end, style: "quoted", parts: [] };
}

export function parsePath(cursor: Cursor): Expr {
  const { text, start } = cursor;
  let end = cursor.end;
  const first = text.slice(start, end);
  const parts: StringPart[] = [{ kind: "text", start, end, text: first }];
  while (opensInterpolation(text, end)) {
    parts.push(parseInterpolation(cursor, end));
    const from = cursor.end;
    end = pathTextEnd(text, from);
    if (end > from) parts.push({ kind: "text", start: from, end, text: text.slice(from, end) });
  }
  // Nix's lexer splits a path at each `//`, and its grammar takes one such split, before an interpolation.
  const doubled = first.indexOf("//", parts.length > 1 ? first.indexOf("//") + 1 : 0);
  if (text.charCodeAt(end - 1) === SLASH) {
    const slash = cursor.span({ start: end - 1, end });
    const fix = replaceWith(slash, "", "remove the slash", text.charCodeAt(end - 2) !== SLASH);
    cursor.report("syntax/path-slash", slash, "a path cannot end with a slash", "remove the slash", fix);
  } else if (doubled >= 0) {
    const slashes = { start: start + doubled, end: start + doubled + 2 };
    const help = "write one slash, or put spaces around `//` if it is meant to merge sets";
    cursor.report("syntax/path-slash", slashes, "a path cannot hold two slashes in a row", help);
  }
  cursor.resumeAt(end);
  return { kind: "path", start, end, parts };
}

export function parseList(cursor: Cursor): Expr {
  const { start } = cursor;
  const items: Expr[] = [];
  let commas: Range[] | undefined;
  cursor.descend(2);
  cursor.advance();
  while (!cursor.at("]")) {
    if (startsValue(cursor)) {
      items.push(parseSelect(cursor));
    } else if (cursor.at(",")) {
      commas ??= [];
      commas.push({ start: cursor.start, end: cursor.end });
      cursor.advance();
    } else if (cursor.at("//") && isComment(cursor)) {
      cursor.resumeAt(cursor.reportForeignComment());
    } else {
      throw unclosed(cursor, { start, end: start + 1 }, "]");
    }
  }
  if (commas) reportCommas(cursor, commas, items);
  cursor.depth -= 2;
  cursor.advance();
  return { kind: "list", start, end: cursor.previousEnd, items: items.slice() };
}

/** Tells `[ a // a remark` from `[ a // { … } ]`, which lacks parentheses. */
function isComment(cursor: Cursor): boolean {
  return !/[[\]{}]/.test(cursor.text.slice(cursor.end, lineEnd(cursor.text, cursor.end)));
}

/** One error for the whole list. The fix is not certain for `[ f x, g y ]`, where parentheses are missing too. */
function reportCommas(cursor: Cursor, commas: readonly Range[], items: readonly Expr[]): void {
  const { text } = cursor;
  const edits = commas.map((comma) => {
    const isSpaced = /\s/.test(text.charAt(comma.start - 1)) || /\s|\]/.test(text.charAt(comma.end));
    return { span: cursor.span(comma), text: isSpaced ? "" : " " };
  });
  const certain = items.every(
    (item, index) => index === 0 || text.slice(items[index - 1]?.end, item.start).includes(","),
  );
  const help = `separate them with spaces${certain ? ": `[ a b c ]`" : ", and put a function call in parentheses: `[ a (f x) ]`"}`;
  const fix = { kind: "edit", title: "remove the commas", certain, edits } as const;
  cursor.report(
    "syntax/list-comma",
    commas[0] ?? cursor,
    "the items of a Nix list have no commas between them",
    help,
    fix,
  );
}

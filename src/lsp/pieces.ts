import type { Range } from "../nix/ast.ts";
import { indentationAt } from "../nix/syntax/characters.ts";
import { keywordOf } from "../nix/syntax/scanner.ts";
import { type Token, type TokenKind, tokens } from "../nix/syntax/tokens.ts";

/** A token of a file that is being typed. A whole string is one piece, and comments are left out. */
export interface Piece extends Range {
  readonly kind: TokenKind | "string" | "unclosedString";
}

export interface Pieces {
  readonly all: readonly Piece[];
  /** The name or string at the cursor. Between tokens, that is an empty name. */
  readonly atCursor: Piece | undefined;
}

export function piecesAround(text: string, cursor: number): Pieces {
  const found = piecesOf(text);
  const index = found.findIndex((piece) => holds(text, piece, cursor));
  const held = found[index];
  let atCursor: Piece | undefined;
  if (!held) {
    const next = found.findIndex(({ start }) => start >= cursor);
    atCursor = { kind: "name", start: cursor, end: cursor };
    found.splice(next < 0 ? found.length : next, 0, atCursor);
  } else if (isWord(held)) {
    // `in` may be the start of `inputs`.
    atCursor = { ...held, kind: "name" };
    found[index] = atCursor;
  } else if (held.kind === "unclosedString" || (held.kind === "string" && cursor < held.end)) atCursor = held;
  return { all: found.filter(({ kind }) => kind !== "comment"), atCursor };
}

function isWord({ kind }: Piece): boolean {
  return kind === "name" || keywordOf(kind) !== undefined;
}

/** Whether what is typed at `cursor` would run into this piece. */
function holds(text: string, piece: Piece, cursor: number): boolean {
  const { kind, start, end } = piece;
  if (cursor === start) return isWord(piece);
  if (cursor !== end) return start < cursor && cursor < end;
  if (kind === "comment") return text[start] === "#" || !text.endsWith("*/", end);
  return isWord(piece) || ["string", "unclosedString", "int", "float", "path", "uri"].includes(kind);
}

function piecesOf(text: string): Piece[] {
  const found: Piece[] = [];
  const lacksQuote = endsInString(text);
  let stream = tokens(text);
  for (let next = stream.next(); !next.done; next = stream.next()) {
    const { kind, start } = next.value;
    if (kind !== '"' && kind !== "''") {
      found.push(next.value);
      continue;
    }
    const closer = closingQuote(stream);
    if (closer && (!lacksQuote || isMeantToClose(text, start, closer))) {
      found.push({ kind: "string", start, end: closer.end });
    } else {
      const end = likelyEnd(text, next.value);
      found.push({ kind: "unclosedString", start, end });
      stream = tokens(text, end);
    }
  }
  return found;
}

function endsInString(text: string): boolean {
  let depth = 0;
  for (const { kind } of tokens(text)) {
    if (kind === '"' || kind === "''") depth++;
    else if (kind === "stringEnd") depth--;
  }
  return depth > 0;
}

function closingQuote(stream: Generator<Token, void>): Token | undefined {
  let depth = 1;
  for (let next = stream.next(); !next.done; next = stream.next()) {
    const { kind } = next.value;
    if (kind === '"' || kind === "''") depth++;
    else if (kind === "stringEnd" && --depth === 0) return next.value;
  }
  return undefined;
}

/** A quote on a later line may well be the one that opens the next string. */
function isMeantToClose(text: string, start: number, closer: Token): boolean {
  if (!/[\r\n]/.test(text.slice(start, closer.start))) return true;
  const after = text.slice(closer.end, closer.end + 80);
  if (/^[ \t]*([;\])}+]|else\b)/.test(after)) return true;
  return /^[ \t]*([\r\n]|$)/.test(after) && !/= ?$/.test(text.slice(closer.start - 2, closer.start));
}

/** An unclosed `"` string ends with its line, and a `''` string with the lines that are indented under it. */
function likelyEnd(text: string, { kind, start, end }: Token): number {
  const depth = indentationAt(text, start).length;
  const lineEnd = kind === '"' ? /[\r\n]/g : new RegExp(`\\r?\\n[ \\t]{0,${depth}}\\S`, "g");
  lineEnd.lastIndex = end;
  return lineEnd.exec(text)?.index ?? text.length;
}

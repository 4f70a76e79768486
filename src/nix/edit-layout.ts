import type { TextEdit } from "../diagnostics/diagnostic.ts";
import type { NixFile, Range } from "./ast.ts";
import { pastComment } from "./print.ts";
import { indentationAt, lineEnd, lineStart, startsLine } from "./syntax/characters.ts";
import { fixedText, tokens } from "./syntax/tokens.ts";

/** Applies edits of one text that do not overlap. Insertions at one place keep their order. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let result = "";
  let at = 0;
  for (const edit of edits.toSorted((a, b) => a.span.start - b.span.start || a.span.end - b.span.end)) {
    if (edit.span.start < at) throw new RangeError(`two edits of ${edit.span.source.path} overlap`);
    result += text.slice(at, edit.span.start) + edit.text;
    at = edit.span.end;
  }
  return result + text.slice(at);
}

export function replace(file: NixFile, { start, end }: Range, text: string): TextEdit {
  return { span: { source: file.source, start, end }, text };
}

export function insert(file: NixFile, offset: number, text: string): TextEdit {
  return replace(file, { start: offset, end: offset }, text);
}

export function newlineOf(file: NixFile): string {
  return /\r?\n/.exec(file.source.text)?.[0] ?? "\n";
}

/** One level of the file's indentation. */
function indentUnit(file: NixFile): string {
  return /[{[]\r?\n(\t| {1,4})\S/.exec(file.source.text)?.[1] ?? "  ";
}

/**
 * Fits code that was written at the left margin, with two spaces a level, to a line with this indentation.
 * Strings keep their value: the lines of a `''` string move by spaces alone and keep LF, as Nix would keep a CR.
 */
export function fitted(file: NixFile, code: string, indentation: string): string {
  const unit = indentUnit(file);
  const newline = newlineOf(file);
  const fitGap = (gap: string) =>
    gap.replace(/\r?\n((?: {2})*)(?=(\r?\n)?)/g, (_, levels: string, blank?: string) =>
      blank ? newline : newline + indentation + unit.repeat(levels.length / 2),
    );
  const margin = " ".repeat(indentation.length);
  const fixed = new Set(Array.from(fixedText(code), ({ start }) => start));
  let result = "";
  let at = 0;
  for (const { kind, start, end } of tokens(code)) {
    const piece = code.slice(start, end);
    const moves = kind === "text" && !fixed.has(start);
    result += fitGap(code.slice(at, start)) + (moves ? piece.replace(/(?<!''\\)\n(?!\n)/g, `\n${margin}`) : piece);
    at = end;
  }
  return pastComment(result);
}

/** The end of the line at `offset` if only comments follow on it, or else `offset` itself. */
export function pastLineComment(file: NixFile, offset: number): number {
  const { text } = file.source;
  const end = lineEnd(text, offset);
  return /^[ \t]*(?:\/\*(?:(?!\*\/).)*\*\/[ \t]*)?(?:#.*)?$/.test(text.slice(offset, end)) ? end : offset;
}

/** Adds a binding or an item at the end of a set or list, in the layout of those that are there. */
export function appendMember(file: NixFile, brackets: Range, members: readonly Range[], code: string): TextEdit[] {
  const { text } = file.source;
  const newline = newlineOf(file);
  const close = brackets.end - 1;
  const outer = indentationAt(text, brackets.start);
  const leader = members.findLast((member) => startsLine(text, member.start));
  const indentation = leader ? indentationAt(text, leader.start) : outer + indentUnit(file);
  const line = indentation + fitted(file, code, indentation).trimEnd() + newline;
  if (startsLine(text, close)) return [insert(file, lineStart(text, close), line)];
  const contentEnd = brackets.start + text.slice(brackets.start, close).trimEnd().length;
  const gap = { start: contentEnd, end: close };
  const staysInline = members.length > 0 ? !leader : text[close] === "]";
  if (staysInline && !code.includes("\n") && !code.includes("#")) return [replace(file, gap, ` ${code} `)];
  return [replace(file, gap, newline + line + outer)];
}

/** Removes a stretch, with its lines if nothing else is on them. Comments around it stay. */
export function removal(file: NixFile, range: Range): TextEdit {
  const { text } = file.source;
  const end = range.end + (/^[ \t]*/.exec(text.slice(range.end, lineEnd(text, range.end)))?.[0].length ?? 0);
  const endsLine = end === lineEnd(text, end);
  if (!endsLine) {
    const isSpaced = /\s/.test(text.charAt(range.start - 1));
    return replace(file, { start: range.start, end: isSpaced ? end : range.end }, "");
  }
  if (!startsLine(text, range.start))
    return replace(file, { start: text.slice(0, range.start).trimEnd().length, end }, "");
  const next = Math.min(text.length, end + (text.startsWith("\r\n", end) ? 2 : 1));
  return replace(file, { start: lineStart(text, range.start), end: next }, "");
}

import { lineStarts, positionAt, type Span } from "../source.ts";
import { displayWidth, printable } from "./printable.ts";

/** A line of source, ready to print, and the terminal cells to underline in it. */
export interface SnippetLine {
  readonly number: number;
  readonly text: string;
  readonly indent: number;
  readonly width: number;
}

/** A longer line is cut to a window around the start of the span. */
const MAX_CHARACTERS = 120;
const LEAD_CHARACTERS = 40;
const MAX_LINES = 4;

/** The lines that a span covers: all of a short span, and the first two and the last of a long one. */
export function snippetLines({ source, ...offsets }: Span): SnippetLine[] {
  if (source.text === "") return [];
  const start = Math.min(offsets.start, source.text.length);
  const end = Math.min(Math.max(start, offsets.end), source.text.length);
  const first = positionAt(source, start).line;
  // A span that ends with a line end covers nothing of the next line.
  const last = positionAt(source, Math.max(start, end - 1)).line;
  const count = last - first + 1;
  const numbers = count > MAX_LINES ? [first, first + 1, last] : Array.from({ length: count }, (_, n) => first + n);

  const starts = lineStarts(source);
  return numbers.map((number) => {
    const offset = starts[number - 1] ?? 0;
    const line = source.text.slice(offset, starts[number]).replace(/\r?\n$|\r$/, "");
    const to = Math.min(end - offset, line.length);
    const from = Math.min(number === first ? start - offset : line.length - line.trimStart().length, to);
    const shown = excerpt(line, from, to);
    return { number, ...shown, width: number === first ? Math.max(1, shown.width) : shown.width };
  });
}

function excerpt(line: string, from: number, to: number): Omit<SnippetLine, "number"> {
  const fitsFromStart = line.length <= MAX_CHARACTERS || from < MAX_CHARACTERS - LEAD_CHARACTERS;
  const left = fitsFromStart ? 0 : characterStart(line, from - LEAD_CHARACTERS);
  const right = characterStart(line, Math.min(line.length, left + MAX_CHARACTERS));
  const before = (left > 0 ? "…" : "") + printable(line.slice(left, from));
  const marked = printable(line.slice(from, Math.min(to, right)));
  const after = printable(line.slice(Math.min(to, right), right)) + (right < line.length ? "…" : "");
  return { text: before + marked + after, indent: displayWidth(before), width: displayWidth(marked) };
}

/** Steps back from the middle of a surrogate pair. */
function characterStart(line: string, offset: number): number {
  return (line.charCodeAt(offset) & 0xfc00) === 0xdc00 ? offset - 1 : offset;
}

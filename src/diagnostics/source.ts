/** A file's decoded text. `path` is relative to the project, with forward slashes. */
export interface Source {
  readonly path: string;
  readonly text: string;
}

/** A stretch of a source, as UTF-16 offsets into its text. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** Both numbers start at 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** The place for a problem with a file as a whole, such as one that is missing or untracked. */
export function wholeFile(path: string): Span {
  return { source: { path, text: "" }, start: 0, end: 0 };
}

export function textOf(span: Span): string {
  return span.source.text.slice(span.start, span.end);
}

const lineStartsBySource = new WeakMap<Source, number[]>();

/** The offset at which each line starts. A line ends with LF, CRLF or a lone CR. */
export function lineStarts(source: Source): readonly number[] {
  let starts = lineStartsBySource.get(source);
  if (!starts) {
    starts = [0];
    for (const end of source.text.matchAll(/\r\n?|\n/g)) starts.push(end.index + end[0].length);
    lineStartsBySource.set(source, starts);
  }
  return starts;
}

export function positionAt(source: Source, offset: number): Position {
  const starts = lineStarts(source);
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
}

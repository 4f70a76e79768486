import { positionAt, type Span } from "../source.ts";

/** Lines and columns start at 1, and the end is just past the last character. */
export interface Region {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export function regionOf({ source, start, end }: Span): Region {
  const from = positionAt(source, Math.min(start, source.text.length));
  const to = positionAt(source, Math.min(Math.max(start, end), source.text.length));
  return { line: from.line, column: from.column, endLine: to.line, endColumn: to.column };
}

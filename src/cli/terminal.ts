import { fstatSync, writeSync } from "node:fs";
import { isatty } from "node:tty";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { renderText } from "../diagnostics/render/text.ts";

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

/** Writes to the descriptor itself: setting up `process.stdout` costs more than a whole check. */
function write(descriptor: number, text: string): void {
  let rest = Buffer.from(text);
  while (rest.length > 0) {
    try {
      rest = rest.subarray(writeSync(descriptor, rest));
    } catch (failure) {
      const { code } = failure as NodeJS.ErrnoException;
      if (code === "EPIPE") return;
      if (code !== "EAGAIN") throw failure;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

const asLines = (text: string) => (text === "" || text.endsWith("\n") ? text : `${text}\n`);

/** A result. */
export function print(text: string): void {
  write(STDOUT, asLines(text));
}

/** Progress, or why there is no result. */
export function inform(text: string): void {
  write(STDERR, asLines(text));
}

export function isTerminal(descriptor: number): boolean {
  try {
    return fstatSync(descriptor).isCharacterDevice() && isatty(descriptor);
  } catch {
    return false;
  }
}

export function hasColour(descriptor: number): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== "0" : TERM !== "dumb" && isTerminal(descriptor);
}

/** Diagnostics that are not the command's result. */
export function informOf(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length > 0) inform(renderText(diagnostics, { colour: hasColour(STDERR) }));
}

/** Rows of two columns, indented, with the second aligned. */
export function columns(rows: readonly (readonly [string, string])[]): string {
  const width = Math.min(52, Math.max(0, ...rows.map(([left]) => left.length)));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`.trimEnd()).join("\n");
}

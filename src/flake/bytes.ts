import { closeSync, constants, openSync, readvSync } from "node:fs";

/** The size of a buffer for a generated file. The build refuses a skeleton that would fill it. */
export const MOST_BYTES = 1 << 16;

/** Gives the number of bytes read. A pipe fails at once: it is opened without waiting, and has no position to read from. */
export function readInto(buffer: Buffer, path: string): number {
  const file = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    return readvSync(file, [buffer], 0);
  } finally {
    closeSync(file);
  }
}

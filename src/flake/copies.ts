import { closeSync, constants, openSync, readSync } from "node:fs";
import { HEADER_LENGTH, startsWithCurrentHeader } from "./header.ts";

/** A heading, which may be empty, and then the text of a file that ships with the tool. */
export interface Copy {
  readonly heading: string;
  readonly copyOf: string;
}

/** More than any skeleton. A larger one would only be compared the slow way. */
const MOST_BYTES = 1 << 16;

const saved = Buffer.allocUnsafeSlow(MOST_BYTES);
const wanted = Buffer.allocUnsafeSlow(MOST_BYTES);

/**
 * Whether a file is today's header and then the very bytes of a copy. Nearly all generated files are, and this
 * tells without making a string of either. False says nothing more, so the caller then reads the file properly.
 */
export function isStampedCopy(path: string, { heading, copyOf }: Copy): boolean {
  try {
    const size = readInto(saved, path);
    const start = HEADER_LENGTH + heading.length;
    if (size === MOST_BYTES || size !== start + readInto(wanted, copyOf)) return false;
    const top = saved.toString("utf8", 0, start);
    return (
      startsWithCurrentHeader(top) && top.endsWith(heading) && saved.compare(wanted, 0, size - start, start, size) === 0
    );
  } catch {
    return false;
  }
}

/** A pipe fails at once: it is opened without waiting, and has no position to read from. */
function readInto(buffer: Buffer, path: string): number {
  const file = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    return readSync(file, buffer, 0, buffer.length, 0);
  } finally {
    closeSync(file);
  }
}

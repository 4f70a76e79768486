import { closeSync, constants, openSync, readSync } from "node:fs";
import { HEADER_LENGTH, isCurrentHeader } from "./header.ts";

/** More than any skeleton. A larger one would only be compared the slow way. */
const MOST_BYTES = 1 << 16;

const saved = Buffer.allocUnsafeSlow(MOST_BYTES);
const wanted = Buffer.allocUnsafeSlow(MOST_BYTES);

/**
 * Whether a file is today's header and then the very bytes of a skeleton. Nearly all generated files are, and this
 * tells without making a string of either. False says nothing more, so the caller then reads the file properly.
 */
export function isStampedCopy(path: string, skeleton: string): boolean {
  try {
    const size = readInto(saved, path);
    if (size === MOST_BYTES || size !== HEADER_LENGTH + readInto(wanted, skeleton)) return false;
    return (
      saved.compare(wanted, 0, size - HEADER_LENGTH, HEADER_LENGTH, size) === 0 &&
      isCurrentHeader(saved.toString("latin1", 0, HEADER_LENGTH))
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

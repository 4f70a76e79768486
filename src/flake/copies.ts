import { MOST_BYTES, readInto } from "./bytes.ts";
import { HEADER_LENGTH, startsWithCurrentHeader } from "./header.ts";
import { readSkeleton } from "./skeletons.ts";

/** Text that ships with the tool: a skeleton, or a heading and then the guards of a file's options. */
export type Copy = { readonly skeleton: string } | { readonly heading: string; readonly guardsFile: string };

const saved = Buffer.allocUnsafeSlow(MOST_BYTES);
const wanted = Buffer.allocUnsafeSlow(MOST_BYTES);

const headingOf = (copy: Copy) => ("heading" in copy ? copy.heading : "");

/** The bytes below the heading. They last until the next call. */
function bytesOf(copy: Copy): Buffer {
  if ("skeleton" in copy) return readSkeleton(wanted, copy.skeleton);
  return wanted.subarray(0, readInto(wanted, copy.guardsFile));
}

export function textOfCopy(copy: Copy): string {
  return headingOf(copy) + bytesOf(copy).toString();
}

/**
 * Whether a file is today's header and then the very bytes of a copy. Nearly all generated files are, and this
 * tells without making a string of either. False says nothing more, so the caller then reads the file properly.
 */
export function isStampedCopy(path: string, copy: Copy): boolean {
  try {
    const size = readInto(saved, path);
    const heading = headingOf(copy);
    const start = HEADER_LENGTH + heading.length;
    if (size === MOST_BYTES || size < start || !bytesOf(copy).equals(saved.subarray(start, size))) return false;
    const top = saved.toString("utf8", 0, start);
    return startsWithCurrentHeader(top) && top.endsWith(heading);
  } catch {
    return false;
  }
}

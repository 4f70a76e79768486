/** skeletons.ts for the built tool, which has them all in one file: opening each would take longer than comparing it. */
import { openSync, readvSync } from "node:fs";
import { installedPath } from "../installation.ts";

/** Given by the build: the skeletons in order, and the offset at which each ends. */
declare const PACKED_NAMES: readonly string[];
declare const PACKED_ENDS: readonly number[];

let pack: number | undefined;

export function skeletonFiles(skeleton: string): string[] {
  const start = `${skeleton}/`;
  return skeleton.includes(".") ? [skeleton] : PACKED_NAMES.filter((name) => name.startsWith(start));
}

export function readSkeleton(buffer: Buffer, name: string): Buffer {
  const index = PACKED_NAMES.indexOf(name);
  const start = PACKED_ENDS[index - 1] ?? 0;
  const bytes = buffer.subarray(0, (PACKED_ENDS[index] ?? 0) - start);
  pack ??= openSync(installedPath("dist", "skeletons.txt"), "r");
  if (index < 0 || readvSync(pack, [bytes], start) < bytes.length) throw new Error(`the skeleton ${name} is missing`);
  return bytes;
}

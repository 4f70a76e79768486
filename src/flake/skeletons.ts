import { readdirSync } from "node:fs";
import { installedPath } from "../installation.ts";
import { readInto } from "./bytes.ts";

// The build puts packed-skeletons.ts in this module's place.

const folder = installedPath("skeletons", "components");

/** A skeleton with an ending is a file, and one without is a folder of them. */
export function skeletonFiles(skeleton: string): string[] {
  if (skeleton.includes(".")) return [skeleton];
  const names = readdirSync(`${folder}/${skeleton}`).sort();
  return names.flatMap((name) => skeletonFiles(skeleton === "" ? name : `${skeleton}/${name}`));
}

/** Gives the part of `buffer` that was filled. */
export function readSkeleton(buffer: Buffer, name: string): Buffer {
  return buffer.subarray(0, readInto(buffer, `${folder}/${name}`));
}

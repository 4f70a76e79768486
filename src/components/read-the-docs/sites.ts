import { posix } from "node:path";
import type { Disk } from "../../project/disk.ts";
import { member, scalar } from "../../project/haskell/yaml-tree.ts";
import { readHostingFile } from "./hosting/file.ts";

/** The folder of the conf.py that .readthedocs.yaml names. */
export function hostedSite(disk: Disk): string | undefined {
  const hosting = readHostingFile(disk);
  const file = hosting && scalar(member(member(hosting.root, "sphinx"), "configuration"))?.value;
  return file === undefined ? undefined : posix.dirname(posix.join(".", file));
}

export function isSite(disk: Disk, folder: string): boolean {
  return disk.kind(posix.join(folder, "conf.py")) === "file";
}

/** The folder of a Sphinx site that the project has: the hosted one, or else one in a usual place. */
export function findSite(disk: Disk): string | undefined {
  const hosted = hostedSite(disk);
  if (hosted !== undefined && !hosted.startsWith("..") && isSite(disk, hosted)) return hosted;
  const usual = ["docs", "doc", "documentation", "manual", "site"].filter((folder) => disk.kind(folder) === "folder");
  const inner = usual.flatMap((folder) => disk.list(folder).map((name) => `${folder}/${name}`));
  return [...usual, ...inner].find((folder) => isSite(disk, folder));
}

import { statSync } from "node:fs";
import { join } from "node:path";
import type { Disk, Overlay } from "../project/disk.ts";
import { normalPath } from "../project/open-disk.ts";
import type { Change, Plan } from "./plan.ts";

/** The changes that would make a difference. Of several changes to one path, the last holds. */
export function effectiveChanges(disk: Disk, plan: Plan): Change[] {
  const last = new Map(plan.map((change) => [normalPath(change.path), change]));
  return [...last.values()].filter((change) => makesDifference(disk, change));
}

/** The project as it will be after a plan, for `openDisk`. */
export function overlayOf(plan: Plan): Overlay {
  return new Map(plan.map((change) => [normalPath(change.path), change.kind === "write" ? change.text : null]));
}

function makesDifference(disk: Disk, change: Change): boolean {
  if (change.kind === "remove") return disk.kind(change.path) !== undefined || disk.link(change.path) !== undefined;
  const file = disk.text(change.path);
  // Text is written as UTF-8, so the same text over a file in another encoding is a change.
  if (file?.encoding !== "utf-8" && file?.encoding !== "utf-8-bom") return true;
  const saved = file.encoding === "utf-8-bom" ? `\ufeff${file.text}` : file.text;
  return saved !== change.text || changesMode(disk, change);
}

/** Whether a write turns the executable bit of an existing file on or off. */
export function changesMode(disk: Disk, change: Change): boolean {
  if (change.kind !== "write" || change.executable === undefined || !disk.text(change.path)) return false;
  const status = statSync(join(disk.root, change.path), { throwIfNoEntry: false });
  return status !== undefined && change.executable !== ((status.mode & 0o100) !== 0);
}

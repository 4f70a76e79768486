import { structuredPatch } from "diff";
import { encodingName } from "../project/decode.ts";
import type { Disk } from "../project/disk.ts";
import { changesMode, effectiveChanges } from "./changes.ts";
import type { Change, Plan } from "./plan.ts";

/** Finding the shortest diff takes time by the square of its length. Past this, the whole file is shown replaced. */
const MAX_EDITS = 2000;

/** What a plan would change, as a unified diff that `patch -p1` takes. Empty when it would change nothing. */
export function diffPlan(disk: Disk, plan: Plan): string {
  return effectiveChanges(disk, plan)
    .flatMap((change) => diffLines(disk, change))
    .map((line) => `${line}\n`)
    .join("");
}

function diffLines(disk: Disk, change: Change): string[] {
  const { path } = change;
  const saved = disk.read(path);
  if (change.kind === "remove" && disk.link(path) !== undefined) return [`# ${path}: the symlink is removed`];

  const notes: string[] = [];
  const before = saved.kind === "text" ? saved.file.text : "";
  const after = change.kind === "write" ? change.text.replace(/^\ufeff/, "") : "";
  const action = change.kind === "remove" ? "removed" : saved.kind === "missing" ? "created" : "replaced";
  if (saved.kind === "unreadable") notes.push(`${action}; what it holds now cannot be shown`);
  else if (before === "" && after === "" && action !== "replaced") notes.push(`an empty file is ${action}`);
  if (change.kind === "write") {
    if (saved.kind === "text" && saved.file.encoding !== "utf-8" && after === change.text) {
      notes.push(`saved as UTF-8 instead of ${encodingName(saved.file.encoding)}`);
    }
    if (changesMode(disk, change)) notes.push(change.executable ? "made executable" : "no longer executable");
  }

  const lines = notes.map((note) => `# ${path}: ${note}`);
  if (before === after) return lines;
  // A tab ends a name that has a space in it, as in git's diffs.
  const name = path.includes(" ") ? `${path}\t` : path;
  return lines.concat(
    `--- ${action === "created" ? "/dev/null" : `a/${name}`}`,
    `+++ ${action === "removed" ? "/dev/null" : `b/${name}`}`,
    hunks(before, after),
  );
}

function hunks(before: string, after: string): string[] {
  const options = { context: 3, maxEditLength: MAX_EDITS };
  const patch = before && after ? structuredPatch("", "", before, after, "", "", options) : undefined;
  if (patch) {
    return patch.hunks.flatMap((hunk) => [
      `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
      ...hunk.lines,
    ]);
  }
  const removed = everyLine("-", before);
  const added = everyLine("+", after);
  return [`@@ -${range(1, removed.count)} +${range(1, added.count)} @@`, ...removed.lines, ...added.lines];
}

/** An empty range is numbered by the line before it. */
function range(start: number, count: number): string {
  return `${count === 0 ? start - 1 : start},${count}`;
}

function everyLine(sign: string, text: string): { count: number; lines: string[] } {
  if (text === "") return { count: 0, lines: [] };
  const lines = text
    .replace(/\n$/, "")
    .split("\n")
    .map((line) => sign + line);
  return { count: lines.length, lines: text.endsWith("\n") ? lines : [...lines, "\\ No newline at end of file"] };
}

import {
  chmodSync,
  chownSync,
  existsSync,
  linkSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmdirSync,
  type Stats,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import fse from "fs-extra";
import { error, Refusal } from "../diagnostics/diagnostic.ts";
import { wholeFile } from "../diagnostics/source.ts";
import type { Disk, ReadResult } from "../project/disk.ts";
import { openDisk } from "../project/open-disk.ts";
import { effectiveChanges } from "./changes.ts";
import { beginJournal, clearRun, commitJournal, newFile, oldFile, type Step, settleRun } from "./journal.ts";
import type { Change, Plan } from "./plan.ts";
import { changing, refusal } from "./refusals.ts";
import { lockProject, runFolders } from "./run-folder.ts";
import { requireInside, resolveTarget, type Target } from "./target.ts";

interface Placed {
  readonly change: Change;
  readonly target: Target;
}

/**
 * Applies a plan whole, or throws a `Refusal` and leaves the project as it was. Returns the changes that made a
 * difference. Give the `disk` that the plan was made from, without an overlay, to refuse if a file has changed since.
 */
export function applyPlan(root: string, plan: Plan, disk?: Disk): Change[] {
  for (const change of plan) requireInside(change.path);
  // With nothing to do, even a read-only project will serve.
  if (runFolders(root).length === 0 && effectiveChanges(openDisk(root), plan).length === 0) return [];

  const created = missingFolders(resolve(root));
  try {
    changing(".", () => mkdirSync(root, { recursive: true }));
    return applyUnderLock(realpathSync.native(root), plan, disk);
  } catch (cause) {
    for (const folder of created) tolerating(() => rmdirSync(folder));
    throw cause;
  }
}

function applyUnderLock(top: string, plan: Plan, disk: Disk | undefined): Change[] {
  const { own, abandoned } = lockProject(top);
  let changes: Change[];
  let steps: Step[];
  try {
    for (const run of abandoned) settleRun(top, run);
    const now = openDisk(top);
    changes = effectiveChanges(now, plan);
    const placed = place(top, changes);
    if (disk) requireUnchanged(disk, now, changes);
    steps = carryOut(top, own, placed);
  } catch (cause) {
    rollBack(top, own, cause);
    throw cause;
  }
  // The plan has been applied, whatever happens now. What cannot be cleared away, the next run clears.
  tolerating(() => clearRun(top, own, steps));
  return changes;
}

function rollBack(top: string, run: string, cause: unknown): void {
  try {
    settleRun(top, run);
  } catch (second) {
    if (!(cause instanceof Refusal && second instanceof Refusal)) throw cause;
    const message = "the changes made so far could not be undone";
    const help = "nothing is lost: mend the cause, and the next command that writes will undo them";
    throw new Refusal(...cause.diagnostics, error("files/interrupted", wholeFile("."), message, help));
  }
}

/** Finds the file behind each change. Writes come first, so that moved text is in its new place before it leaves the old. */
function place(top: string, changes: readonly Change[]): Placed[] {
  const writes = changes.filter((change) => change.kind === "write");
  const removals = changes.filter((change) => change.kind === "remove");
  const placed = new Map<string, Placed>();
  for (const change of [...writes, ...removals]) {
    const { path } = change;
    const target = resolveTarget(top, path, change.kind === "write" ? "follow" : "keep");
    if (target.status && !target.status.isFile() && !target.status.isSymbolicLink()) {
      const what = target.status.isDirectory() ? "a folder" : "a pipe, socket or device";
      throw refusal("files/in-the-way", path, `\`${path}\` is ${what}, where a file is needed`, "move it away");
    }
    const earlier = placed.get(target.path)?.change;
    if (!earlier) placed.set(target.path, { change, target });
    else if (earlier.kind === "write" && (change.kind === "remove" || change.text !== earlier.text)) {
      const message = `\`${earlier.path}\` and \`${path}\` are one file, and need different changes`;
      throw refusal("files/in-the-way", path, message, "replace the symlink between them with a real file");
    }
  }
  return [...placed.values()];
}

function requireUnchanged(then: Disk, now: Disk, changes: readonly Change[]): void {
  const problems = changes
    .filter(({ path }) => !isSame(then.read(path), now.read(path)))
    .map(({ path }) => {
      const message = `\`${path}\` changed while this command was running`;
      return error("files/changed", wholeFile(path), message, "nothing was written; run the command again");
    });
  if (problems.length > 0) throw new Refusal(...problems);
}

function isSame(a: ReadResult, b: ReadResult): boolean {
  return a.kind === "text" && b.kind === "text" ? a.file.text === b.file.text : a.kind === b.kind;
}

/** Everything that needs room on the disk is done in the run's folder first. The project then changes by renames. */
function carryOut(top: string, run: string, placed: readonly Placed[]): Step[] {
  // Keeps the folder of a killed run out of `git add --all`.
  changing(".", () => writeFileSync(join(run, ".gitignore"), "*\n"));
  for (const [index, { change, target }] of placed.entries()) {
    if (change.kind !== "write") continue;
    changing(change.path, () => {
      stage(newFile(run, index), change.text, change.executable, target.status);
      if (target.status) keepCopy(join(top, target.path), oldFile(run, index));
    });
  }

  const folders = [...new Set(placed.flatMap(({ target }) => target.missingFolders))];
  const steps = placed.map(({ change, target }) => ({
    path: target.path,
    text: change.kind === "write" ? change.text : null,
    existed: target.status !== undefined,
  }));
  changing(".", () => beginJournal(run, { steps, folders }));

  for (const folder of folders) changing(folder, () => mkdirSync(join(top, folder)));
  for (const [index, { change, target }] of placed.entries()) {
    const path = `${top}${sep}${target.path}`;
    const [from, to] = change.kind === "write" ? [newFile(run, index), path] : [path, oldFile(run, index)];
    changing(change.path, () => renameSync(from, to));
  }
  changing(".", () => commitJournal(run));
  return steps;
}

function stage(path: string, text: string, executable: boolean | undefined, replaced: Stats | undefined): void {
  if (!replaced) {
    writeFileSync(path, text, { mode: executable ? 0o777 : 0o666 });
    return;
  }
  writeFileSync(path, text, { mode: 0o600, flush: true });
  // Only root may give a file away, and it is under `sudo` that keeping the owner matters.
  tolerating(() => chownSync(path, replaced.uid, replaced.gid));
  const mode = replaced.mode & 0o777;
  const executableByReaders = mode | 0o100 | ((mode & 0o044) >> 2);
  chmodSync(path, executable === undefined ? mode : executable ? executableByReaders : mode & ~0o111);
}

/** A hard link costs no space and brings back the very same file; not every file system has them. */
function keepCopy(path: string, copy: string): void {
  try {
    linkSync(path, copy);
  } catch {
    fse.copySync(path, copy, { preserveTimestamps: true });
  }
}

/** `folder` and those above it that do not exist, innermost first. */
function missingFolders(folder: string): string[] {
  return existsSync(folder) || dirname(folder) === folder ? [] : [folder, ...missingFolders(dirname(folder))];
}

/** For a step whose failure changes nothing that the user asked for. */
function tolerating(action: () => unknown): void {
  try {
    action();
  } catch {}
}

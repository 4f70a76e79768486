import { lstatSync, mkdirSync, readFileSync, renameSync, rmdirSync, rmSync, unlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { type Diagnostic, Refusal, warning } from "../diagnostics/diagnostic.ts";
import { wholeFile } from "../diagnostics/source.ts";
import { isRecord, parseJson } from "../project/json-outline.ts";
import { errorCode } from "../project/open-disk.ts";
import { changing, refusal } from "./refusals.ts";
import { resolveTarget } from "./target.ts";

// A run's folder holds, for step N, the text to be put in place (`N.new`) and the file that it replaces or removes
// (`N.old`). Each step is one rename, so which of these exist says how far a run, or the undoing of one, has come.
// The journal is called `pending` from before the first step, and `done` from after the last.

export interface Step {
  /** Relative to the project, with no symlink on the way. */
  readonly path: string;
  /** What is written; null for a removal. */
  readonly text: string | null;
  /** Whether there was a file before. */
  readonly existed: boolean;
}

export interface Journal {
  readonly steps: readonly Step[];
  /** The folders that the run makes, outermost first. */
  readonly folders: readonly string[];
}

export const newFile = (run: string, step: number) => `${run}${sep}${step}.new`;
export const oldFile = (run: string, step: number) => `${run}${sep}${step}.old`;

export function beginJournal(run: string, journal: Journal): void {
  // Flushing guards against a power cut. It is slow, and needless when there is no file to lose.
  const flush = journal.steps.some((step) => step.existed);
  writeFileSync(join(run, "draft"), JSON.stringify(journal), { flush, mode: 0o600 });
  renameSync(join(run, "draft"), join(run, "pending"));
}

export function commitJournal(run: string): void {
  renameSync(join(run, "pending"), join(run, "done"));
}

/**
 * Ends a run, ours or a dead one's, wherever it stopped: undoes it unless it was committed, then removes its folder.
 * This can itself be stopped anywhere and repeated. Returns warnings about what was undone.
 */
export function settleRun(top: string, run: string): Diagnostic[] {
  const notes: Diagnostic[] = [];
  const pending = readJournal(run, "pending");
  if (pending) {
    const message = "an earlier run stopped half way, and its changes have been undone";
    notes.push(warning("files/interrupted", wholeFile("."), message, "run that command again if you still want them"));
    for (const [index, step] of [...pending.steps.entries()].reverse()) {
      notes.push(...changing(step.path, () => undo(top, run, step, index)));
    }
    for (const folder of pending.folders.toReversed()) removeIfEmpty(top, folder);
    // First, since without their `N.new` files the steps that were never taken would look taken.
    changing(".", () => unlinkSync(join(run, "pending")));
  }
  clearRun(top, run, readJournal(run, "done")?.steps ?? []);
  return notes;
}

/** After a commit: removes the folders that the steps left empty, and the run's own. */
export function clearRun(top: string, run: string, done: readonly Step[]): void {
  for (const { path, text } of done) {
    let folder = dirname(path);
    while (text === null && folder !== "." && removeIfEmpty(top, folder)) folder = dirname(folder);
  }
  changing(".", () => rmSync(run, { recursive: true, force: true }));
}

function undo(top: string, run: string, step: Step, index: number): Diagnostic[] {
  const old = oldFile(run, index);
  const neverTaken = step.text !== null && exists(newFile(run, index));
  if (neverTaken || (step.existed && !exists(old))) return [];

  // Resolved again, since the project may have changed and the journal is only a file in it.
  const path = join(top, resolveTarget(top, step.path, "keep").path);
  const status = lstatSync(path, { throwIfNoEntry: false });
  const isAsWritten =
    step.text !== null &&
    status?.isFile() &&
    status.size === Buffer.byteLength(step.text) &&
    readFileSync(path).equals(Buffer.from(step.text));

  if (!step.existed) {
    if (isAsWritten) unlinkSync(path);
    return [];
  }
  if (!status || isAsWritten) {
    mkdirSync(dirname(path), { recursive: true });
    renameSync(old, path);
    return [];
  }
  let suffix = ".before-iog-flake";
  for (let attempt = 2; exists(path + suffix); attempt++) suffix = `.before-iog-flake-${attempt}`;
  renameSync(old, path + suffix);
  const message = `\`${step.path}\` was edited after a run that stopped half way, so it is left as it is`;
  const help = `what it held before that run is in \`${step.path}${suffix}\`; delete that when you have compared them`;
  return [warning("files/edited-since", wholeFile(step.path), message, help)];
}

/** It holds something, is no longer a folder, or is not ours to remove: trying again later would not help. */
const FOLDER_STAYS = ["ENOTEMPTY", "EEXIST", "ENOTDIR", "EACCES", "EPERM", "EBUSY"];

/** True when the folder is gone. */
function removeIfEmpty(top: string, folder: string): boolean {
  return changing(folder, () => {
    try {
      const { path, status } = resolveTarget(top, folder, "keep");
      if (status) rmdirSync(join(top, path));
      return true;
    } catch (cause) {
      if (cause instanceof Refusal || FOLDER_STAYS.includes(errorCode(cause) ?? "")) return false;
      throw cause;
    }
  });
}

function exists(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

function readJournal(run: string, state: "pending" | "done"): Journal | undefined {
  const path = join(run, state);
  const status = changing(".", () => lstatSync(path, { throwIfNoEntry: false }));
  if (!status) return undefined;
  const journal = status.isFile() ? parseJson(changing(".", () => readFileSync(path, "utf8"))) : undefined;
  if (isJournal(journal)) return journal;
  const folder = basename(run);
  throw refusal(
    "files/damaged-journal",
    folder,
    "an earlier run stopped half way, and its journal cannot be read",
    `the files that it replaced are in \`${folder}\` as \`*.old\`: take what you need, then delete that folder`,
  );
}

function isJournal(value: unknown): value is Journal {
  const isStep = (step: unknown) =>
    isRecord(step) &&
    typeof step.path === "string" &&
    (typeof step.text === "string" || step.text === null) &&
    typeof step.existed === "boolean";
  return (
    isRecord(value) &&
    Array.isArray(value.steps) &&
    value.steps.every(isStep) &&
    Array.isArray(value.folders) &&
    value.folders.every((folder) => typeof folder === "string")
  );
}

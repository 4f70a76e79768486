import { realpathSync } from "node:fs";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { settleRun } from "./journal.ts";
import { lockProject, runFolders } from "./run-folder.ts";

/**
 * Undoes what a killed run left half done, and waits for a live one to end. A command that writes calls this before
 * it reads anything. Returns warnings for the user; with nothing to do it costs one listing of `root`.
 */
export function recoverInterrupted(root: string): Diagnostic[] {
  if (runFolders(root).length === 0) return [];
  const top = realpathSync.native(root);
  const { own, abandoned } = lockProject(top);
  try {
    return abandoned.flatMap((run) => settleRun(top, run));
  } finally {
    settleRun(top, own);
  }
}

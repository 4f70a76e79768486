import { statSync } from "node:fs";
import type { Plan } from "../files/plan.ts";
import { recoverInterrupted } from "../files/recover.ts";
import { openDisk } from "../project/open-disk.ts";
import { type OpenWorkspace, openWorkspace } from "../workspace/open.ts";
import { findProjectRoot } from "../workspace/root.ts";
import { type Operand, UsageError } from "./command.ts";
import { informOf } from "./terminal.ts";

export const folderOperand: Operand = { name: "DIR" };

/** The root of the project that a `DIR` operand lies in. */
export function projectRoot(folder = "."): string {
  let isFolder = false;
  try {
    isFolder = statSync(folder).isDirectory();
  } catch {
    throw new UsageError(`the folder \`${folder}\` does not exist`, "name the project's folder, or run this inside it");
  }
  if (!isFolder)
    throw new UsageError(`\`${folder}\` is not a folder`, "name the project's folder, not one of its files");
  return findProjectRoot(folder);
}

export function openProject(folder?: string): OpenWorkspace {
  return openWorkspace(openDisk(projectRoot(folder)));
}

/** As `openProject`, after undoing whatever a killed run left half done. */
export function openProjectToWrite(folder?: string): OpenWorkspace {
  const root = projectRoot(folder);
  informOf(recoverInterrupted(root));
  return openWorkspace(openDisk(root));
}

/** A line for each file that was changed. */
export function describeChanges(changes: Plan): string {
  return changes.map(({ kind, path }) => `${kind === "write" ? "wrote" : "removed"} ${path}`).join("\n");
}

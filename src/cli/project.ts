import { statSync } from "node:fs";
import { openDisk } from "../project/open-disk.ts";
import { type OpenWorkspace, openWorkspace } from "../workspace/open.ts";
import { findProjectRoot } from "../workspace/root.ts";
import { type Operand, UsageError } from "./command.ts";

export const folderOperand: Operand = { name: "DIR" };

/** The root of the project that a `DIR` operand lies in. */
export function projectRoot(folder?: string): string {
  if (folder === undefined) return findProjectRoot(".");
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

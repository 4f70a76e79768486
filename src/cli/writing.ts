import type { Plan } from "../files/plan.ts";
import { recoverInterrupted } from "../files/recover.ts";
import { openDisk } from "../project/open-disk.ts";
import { type OpenWorkspace, openWorkspace } from "../workspace/open.ts";
import { projectRoot } from "./project.ts";
import { informOf } from "./terminal.ts";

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

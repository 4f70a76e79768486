import { printable } from "../diagnostics/render/printable.ts";
import { planFixes } from "../fix/fix.ts";
import { writeProject } from "../generate/write.ts";
import { inform, informOf } from "./terminal.ts";
import { openProjectToWrite } from "./writing.ts";

/** `check --fix`. It is apart from `check` so that a plain check loads none of the code that writes. */
export function applyFixes(folder: string | undefined): void {
  const workspace = openProjectToWrite(folder);
  const { plan, untracked, mended } = planFixes(workspace);
  if (mended.length === 0) return;
  informOf(writeProject(workspace.disk, plan, untracked).warnings);
  for (const { code, span } of mended) inform(printable(`fixed ${code} in ${span.source.path}`));
}

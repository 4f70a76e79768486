import { keepsEdits } from "../check/levels.ts";
import { Refusal } from "../diagnostics/diagnostic.ts";
import type { Change } from "../files/plan.ts";
import { stamp } from "../flake/header.ts";
import { obstacles } from "../flake/problems.ts";
import { type GeneratedFile, generatedStatus, isEditOfCurrent } from "../flake/status.ts";
import { generatedFolder, type OpenWorkspace } from "../workspace/open.ts";

/** The changes that bring the generated files up to date. It refuses to lose anybody's text unless forced. */
export function planGenerated(workspace: OpenWorkspace, { force = false } = {}): Change[] {
  const { disk } = workspace;
  const isKept = (file: GeneratedFile) => !force && keepsEdits(workspace.tool) && isEditOfCurrent(disk, file);
  const due = generatedStatus(workspace).filter((file) => file.state !== "current" && !isKept(file));
  // A file with no header may be ours with the header cut off, but only where we have generated before.
  const wasGenerated = disk.kind(generatedFolder(workspace.tool)) !== undefined;
  const isForced = ({ state }: GeneratedFile) => force && (state === "edited" || (state === "foreign" && wasGenerated));
  const refused = obstacles(
    disk,
    due.filter((file) => !isForced(file)),
  );
  if (refused.length > 0) throw new Refusal(...refused);
  return due.map(({ path, body }) =>
    body === undefined ? { kind: "remove", path } : { kind: "write", path, text: stamp(body) },
  );
}

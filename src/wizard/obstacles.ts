import { error, Refusal } from "../diagnostics/diagnostic.ts";
import { wholeFile } from "../diagnostics/source.ts";
import type { Change } from "../files/plan.ts";
import type { Disk } from "../project/disk.ts";
import { refuseIogx, requireAdopted } from "../workspace/adopted.ts";
import { generatedFolder, type OpenWorkspace } from "../workspace/open.ts";

/** A symlink that leads nowhere is somebody's too. */
export function isTaken(disk: Disk, path: string): boolean {
  return disk.kind(path) !== undefined || disk.link(path) !== undefined;
}

/** `init` makes a flake, so it needs a folder that has none. */
export function requireNoFlake(workspace: OpenWorkspace): void {
  const { disk, tool } = workspace;
  refuseIogx(workspace);
  if (disk.kind(generatedFolder(tool))) {
    const help = "use `iog-flake add COMPONENT` to add to it, or `iog-flake generate` to write its flake again";
    throw new Refusal(
      error("wizard/already-set-up", wholeFile(generatedFolder(tool)), "this project already uses iog-flake", help),
    );
  }
  if (!isTaken(disk, "flake.nix")) return;
  const help =
    "move it aside, as with `mv flake.nix flake.nix.old`, and run this again;\n" +
    `its own outputs can then go in ${workspace.pathOf("per-system-outputs")}`;
  throw new Refusal(error("wizard/file-exists", wholeFile("flake.nix"), "there is a flake.nix here already", help));
}

/** `add` and `remove` change a flake of ours. */
export function requireProject(workspace: OpenWorkspace): void {
  requireAdopted(workspace);
  if (workspace.disk.kind("flake.nix") || workspace.components.some(({ name }) => workspace.hasFile(name))) return;
  const message = "there is no flake here to change";
  throw new Refusal(error("project/not-found", wholeFile("flake.nix"), message, "run `iog-flake init` to make one"));
}

/** Refuses to put a component's new files where something else is. */
export function requireFree(disk: Disk, changes: readonly Change[], component: string): void {
  const problems = changes
    .filter((change) => change.kind === "write" && isTaken(disk, change.path))
    .filter((change) => change.kind === "write" && disk.text(change.path)?.text !== change.text)
    .map(({ path }) => {
      const message = `${component} starts with a file ${path}, and there is one already`;
      return error("wizard/file-exists", wholeFile(path), message, `move it aside, or do without ${component}`);
    });
  if (problems.length > 0) throw new Refusal(...problems);
}

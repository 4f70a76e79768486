import type { Workspace } from "../components/workspace.ts";
import { type Diagnostic, error, Refusal, warning } from "../diagnostics/diagnostic.ts";
import { wholeFile } from "../diagnostics/source.ts";
import { detectGeneration, generationName } from "../project/iogx.ts";

/** Refuses a project whose flake.nix is somebody else's. */
export function requireAdopted(workspace: Workspace): void {
  if (workspace.adopted) return;
  refuseIogx(workspace);
  const help = "move it aside and run `iog-flake init`; its own outputs can go in per-system-outputs.nix";
  throw new Refusal(
    error("generated/not-ours", wholeFile("flake.nix"), "flake.nix was not written by iog-flake", help),
  );
}

export function refuseIogx(workspace: Workspace): void {
  const [due] = upgradeDue(workspace);
  if (due) throw new Refusal({ ...due, severity: "error" });
}

/** Says so when the flake is one that `upgrade` can move. */
export function upgradeDue({ disk }: Workspace): Diagnostic[] {
  const found = detectGeneration(disk);
  if (!found) return [];
  const name = generationName(found.generation);
  const message = found.input ? `this flake uses ${name}` : `this flake is a copy of the ${name} template`;
  const help = "run `iog-flake upgrade` to move it to iog-flake; `--dry-run` shows the changes first";
  // The flake works for as long as its lock stays as it is.
  return [warning("upgrade/due", found.span, message, help)];
}

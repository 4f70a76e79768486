import type { Workspace } from "../components/workspace.ts";
import { error, Refusal } from "../diagnostics/diagnostic.ts";
import { wholeFile } from "../diagnostics/source.ts";

/** Refuses a project whose flake.nix is somebody else's. */
export function requireAdopted(workspace: Workspace): void {
  if (workspace.adopted) return;
  const help = "move it aside and run `iog-flake init`; its own outputs can go in per-system-outputs.nix";
  throw new Refusal(
    error("generated/not-ours", wholeFile("flake.nix"), "flake.nix was not written by iog-flake", help),
  );
}

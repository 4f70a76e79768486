import type { Diagnostic } from "../../../diagnostics/diagnostic.ts";
import type { Workspace } from "../../workspace.ts";
import type { ProjectSettings } from "../schema.ts";

/** What every flake with a Haskell project gets for `executables.<name>`, so that adding one needs no `generate`. */
export const executableSkeletons = ["haskell-project/executables.nix"];

/** The rules about what `executables.<name>` holds. Whether the name is an executable is checked in ../rules.ts. */
export function checkExecutables(_settings: ProjectSettings, _workspace: Workspace): Diagnostic[] {
  return [];
}

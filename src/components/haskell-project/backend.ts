import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { Wiring } from "../component.ts";
import type { Workspace } from "../workspace.ts";
import { haskellNixBackend } from "./haskell-nix/index.ts";
import { nixpkgsBackend } from "./nixpkgs/index.ts";
import type { ProjectSettings } from "./schema.ts";

/** What differs between the ways to build a project. The matrix and the names of outputs do not. */
export interface Backend {
  /** Its own rules: which compilers it has, and which options it cannot honour. */
  check(settings: ProjectSettings, workspace: Workspace): Diagnostic[];
  /** Its inputs, caches, overlays and skeletons. `arguments` go to the project's stanza. */
  wire(
    settings: ProjectSettings,
    workspace: Workspace,
  ): Omit<Wiring, "stanzas"> & { readonly arguments?: Readonly<Record<string, string>> };
  /** What each build offers to Hydra alone. */
  readonly extraJobs: readonly { readonly name: string; readonly description: string }[];
  readonly canCross: boolean;
}

export function backendOf(settings: ProjectSettings): Backend {
  return settings.get("backend").value === "nixpkgs" ? nixpkgsBackend : haskellNixBackend;
}

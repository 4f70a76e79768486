import { haskellNixCaches } from "../components/haskell-project/haskell-nix/wiring.ts";
import { wiringsOf } from "../flake/files.ts";
import type { OpenWorkspace } from "../workspace/open.ts";
import type { Needs } from "./diagnose.ts";

/** What a project asks of Nix. Outside an iog-flake project, what a new one would. */
export function needsOf(workspace: OpenWorkspace): Needs {
  if (!workspace.components.some(({ name }) => workspace.hasFile(name))) {
    return { caches: haskellNixCaches, importFromDerivation: true };
  }
  const caches = wiringsOf(workspace).flatMap((wiring) => wiring.caches ?? []);
  return {
    caches: [...new Map(caches.map((cache) => [cache.url, cache])).values()],
    importFromDerivation: workspace.uses("haskell-project"),
  };
}

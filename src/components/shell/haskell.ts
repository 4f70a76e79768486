import type { Workspace } from "../workspace.ts";
import type { ComposedShell } from "./parts.ts";

export function projectShells(workspace: Workspace): { names: readonly string[]; complete: boolean } {
  return { names: [], complete: !workspace.uses("haskell-project") };
}

export function localPackages(_workspace: Workspace): string[] | undefined {
  return undefined;
}

export function compilersOf(_shell: ComposedShell, _workspace: Workspace): string[] {
  return [];
}

export function usesHaskellNix(workspace: Workspace): boolean {
  return workspace.uses("haskell-project");
}

import { projectSettingsOf } from "../haskell-project/facts.ts";
import { type Build, nativeMatrix } from "../haskell-project/matrix.ts";
import type { Workspace } from "../workspace.ts";
import type { ComposedShell } from "./parts.ts";

/** The builds of the Haskell project that have a shell. */
export function buildsOf(workspace: Workspace): readonly Build[] {
  const settings = projectSettingsOf(workspace);
  return settings ? nativeMatrix(settings).builds : [];
}

/** The compilers that a shell's tools are built with, as far as they are known. */
export function compilersOf({ name, settings }: ComposedShell, workspace: Workspace): string[] {
  const builds = buildsOf(workspace);
  if (name === undefined) return [...new Set(builds.flatMap(({ compiler }) => compiler ?? []))];
  const chosen = settings.get("compiler");
  if (!chosen.decided) return [];
  const key = chosen.value ?? "default";
  const build = builds.find(({ name }) => name === key) ?? builds.find(({ compiler }) => compiler === key);
  return build?.compiler ? [build.compiler] : [];
}

export function usesHaskellNix(workspace: Workspace): boolean {
  return projectSettingsOf(workspace)?.get("backend").value === "haskell.nix";
}

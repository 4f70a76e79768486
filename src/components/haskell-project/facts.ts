import type { Disk } from "../../project/disk.ts";
import { componentId } from "../../project/haskell/component.ts";
import type { Component, HaskellPackage, HaskellProject } from "../../project/haskell/model.ts";
import { readHaskellProject } from "../../project/haskell/read.ts";
import type { Workspace } from "../workspace.ts";
import { projectFile } from "./file.ts";
import { compilersOf, nativeMatrix } from "./matrix.ts";
import type { ProjectSettings } from "./schema.ts";

/** The settings of the Haskell project, or undefined when the flake has none. */
export function projectSettingsOf(workspace: Workspace): ProjectSettings | undefined {
  return workspace.settingsOf(projectFile);
}

const projects = new WeakMap<Disk, Map<string, HaskellProject | undefined>>();

/** The project on disk. Undefined when the component is not in use, `src` is undecided, or no project is there. */
export function haskellOf(workspace: Workspace): HaskellProject | undefined {
  const settings = projectSettingsOf(workspace);
  const src = settings?.get("src").value;
  const file = settings?.get("projectFile");
  if (src === undefined || src.startsWith("/") || !file?.decided) return undefined;

  const known = projects.get(workspace.disk) ?? new Map<string, HaskellProject | undefined>();
  projects.set(workspace.disk, known);
  const key = `${src}\0${file.value ?? ""}`;
  if (!known.has(key)) known.set(key, readHaskellProject(workspace.disk, src, file.value));
  return known.get(key);
}

export interface ShellNames {
  /** `default`, each compiler, `profiled` and the variants. None when there is no Haskell project. */
  readonly names: readonly string[];
  /** False when a condition that needs Nix may add to them or take some away. */
  readonly complete: boolean;
}

export function shellNamesOf(workspace: Workspace): ShellNames {
  const settings = projectSettingsOf(workspace);
  if (!settings) return { names: [], complete: true };
  const { builds, complete } = nativeMatrix(settings);
  const names = new Set(["default", ...compilersOf(settings).keys(), ...builds.map(({ name }) => name)]);
  return { names: [...names], complete: complete && builds.every(({ certain }) => certain) };
}

export interface Executable {
  readonly name: string;
  /** `package:exe:name`. */
  readonly id: string;
  readonly package: HaskellPackage;
  readonly component: Component;
}

export interface Executables {
  /** Every executable that a local package declares, whether or not it is buildable. */
  readonly all: readonly Executable[];
  /** The keys of `project.executables`: each `package:exe:name`, and each bare name that only one package has. */
  readonly names: readonly string[];
  /** False when the project may have more. */
  readonly complete: boolean;
}

export function executablesOf(workspace: Workspace): Executables {
  const project = haskellOf(workspace);
  const all = (project?.packages ?? []).flatMap((pkg) =>
    pkg.components
      .filter(({ kind }) => kind === "executable")
      .map((component) => ({ name: component.name, id: componentId(pkg, component), package: pkg, component })),
  );
  const counts = new Map<string, number>();
  for (const { name } of all) counts.set(name, (counts.get(name) ?? 0) + 1);
  const unique = all.filter(({ name }) => counts.get(name) === 1);
  return {
    all,
    names: [...unique.map(({ name }) => name), ...all.map(({ id }) => id)],
    complete: project ? project.complete : projectSettingsOf(workspace) === undefined,
  };
}

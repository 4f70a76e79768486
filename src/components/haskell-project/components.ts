import type { Setting } from "../../options/setting.ts";
import { componentId, flagValues, isBuildable } from "../../project/haskell/component.ts";
import { evaluateCondition } from "../../project/haskell/condition.ts";
import type { Component, ComponentKind, Facts, HaskellPackage, HaskellProject } from "../../project/haskell/model.ts";
import { versionOfCompiler } from "./compilers.ts";
import { type CrossTarget, crossTargets } from "./cross-targets.ts";
import type { Build } from "./matrix.ts";
import { rawModulesOf, solverTextsOf } from "./raw-modules.ts";
import type { ProjectSettings, VariantSettings } from "./schema.ts";

/** Where haskell.nix keeps each kind under `components`. */
export const componentGroups = {
  library: "library",
  sublibrary: "sublibs",
  "foreign-library": "foreignlibs",
  executable: "exes",
  "test-suite": "tests",
  benchmark: "benchmarks",
} as const satisfies Record<ComponentKind, string>;

/** Undefined when it takes Nix or Cabal's solver to tell. */
type Answer = boolean | undefined;

export interface BuiltComponent {
  readonly id: string;
  readonly package: HaskellPackage;
  readonly component: Component;
  readonly certain: boolean;
  /** Whether it is also a check. */
  readonly runs: Answer;
}

/** The components that one build has, or may have, on a system. */
export function componentsOf(
  project: HaskellProject,
  settings: ProjectSettings,
  build: Build,
  system: string,
): BuiltComponent[] {
  const owners = build.variant ? [settings, build.variant] : [settings];
  const structured = owners as Setting[];
  const raw = owners.flatMap(rawModulesOf);
  const facts = factsOf(build, system);
  const replanned = owners.some(changesThePlan);

  return project.packages.flatMap((pkg) => {
    const ownOf = (module: Setting) => module.get("packages").get(pkg.name.value);
    const own = [...structured, ...raw].map(ownOf);
    const flags = flagsOf(project, pkg, facts, structured.map(ownOf), replanned);
    return pkg.components.flatMap((component) => {
      const parts = own.map((setting) => partOf(setting, component));
      const present = allOf([
        evaluateCondition(pkg.conditions, facts),
        isBuildable(component, { ...facts, flags }),
        isPlanned(project, pkg, component, facts, replanned),
        lastWord(raw.map((module) => ownOf(module).get("package").get("buildable"))),
        lastWord(parts.map((part) => part.get("buildable"))),
      ]);
      if (present === false) return [];
      const runs =
        component.kind === "test-suite" && lastWord([...raw, ...own, ...parts].map((one) => one.get("doCheck")));
      return [{ id: componentId(pkg, component), package: pkg, component, certain: present === true, runs }];
    });
  });
}

function factsOf({ compiler, cross }: Build, system: string): Facts {
  const [arch, os] = system.split("-");
  const target: CrossTarget | undefined = cross && crossTargets[cross];
  return { os: target?.os ?? os, arch: target?.arch ?? arch, ghc: compiler && versionOfCompiler(compiler) };
}

function partOf(pkg: Setting, { kind, name }: Component): Setting {
  const group = pkg.get("components").get(componentGroups[kind]);
  return kind === "library" ? group : group.get(name);
}

/** Whether raw text or arguments may set flags, or turn tests and benchmarks off. */
function changesThePlan(owner: ProjectSettings | VariantSettings): boolean {
  const words = /flags|tests|benchmarks|constraint/i;
  return solverTextsOf(owner).some(({ decided, value }) => !decided || words.test(String(value ?? "")));
}

function flagsOf(
  project: HaskellProject,
  pkg: HaskellPackage,
  facts: Facts,
  own: readonly Setting[],
  replanned: boolean,
): Record<string, boolean> {
  let flags = new Map(replanned ? [] : Object.entries(flagValues(project, pkg, facts)));
  for (const setting of own.map((one) => one.get("flags"))) {
    if (!setting.complete && !setting.decided) flags = new Map();
    for (const [name, { value }] of setting.entries()) {
      if (typeof value === "boolean") flags.set(name.toLowerCase(), value);
      else flags.delete(name.toLowerCase());
    }
  }
  return Object.fromEntries(flags);
}

/** haskell.nix turns tests and benchmarks on from the command line, which only a package's own stanza outranks. */
function isPlanned(
  project: HaskellProject,
  pkg: HaskellPackage,
  { kind }: Component,
  facts: Facts,
  replanned: boolean,
): Answer {
  if (kind !== "test-suite" && kind !== "benchmark") return true;
  if (replanned) return undefined;
  let planned: Answer = true;
  for (const stanza of project.cabal.packageStanzas) {
    const wanted = kind === "test-suite" ? stanza.tests : stanza.benchmarks;
    if (stanza.name.value !== pkg.name.value || wanted === undefined || wanted === planned) continue;
    const applies = evaluateCondition(stanza.conditions, facts);
    if (applies !== false) planned = applies ? wanted : undefined;
  }
  return planned;
}

/** A switch that is on until the last of these that is set says otherwise. */
function lastWord(settings: readonly Setting[]): Answer {
  let answer: Answer = true;
  for (const { decided, value, certain } of settings) {
    if (!decided) answer = undefined;
    else if (typeof value === "boolean" && value !== answer) answer = certain ? value : undefined;
  }
  return answer;
}

function allOf(answers: readonly Answer[]): Answer {
  if (answers.includes(false)) return false;
  return answers.includes(undefined) ? undefined : true;
}

import type { ComponentKind } from "../../project/haskell/model.ts";
import type { Output, Prediction, PredictionContext } from "../component.ts";
import type { Workspace } from "../workspace.ts";
import { backendOf } from "./backend.ts";
import { type BuiltComponent, componentsOf } from "./components.ts";
import { type CrossTarget, crossTargets } from "./cross-targets.ts";
import { haskellOf } from "./facts.ts";
import { type Build, matrixFor, nativeMatrix } from "./matrix.ts";
import type { ProjectSettings } from "./schema.ts";

const kindNames: Record<ComponentKind, string> = {
  library: "library",
  sublibrary: "library",
  "foreign-library": "foreign library",
  executable: "executable",
  "test-suite": "test suite",
  benchmark: "benchmark",
};

const programKinds: readonly ComponentKind[] = ["executable", "test-suite", "benchmark"];

export function predict(settings: ProjectSettings, workspace: Workspace, { system }: PredictionContext): Prediction {
  const project = haskellOf(workspace);
  const backend = backendOf(settings);
  const matrix = backend.canCross ? matrixFor(settings, system) : nativeMatrix(settings);
  const outputs = matrix.builds.flatMap((build) => {
    const components = project ? componentsOf(project, settings, build, system) : [];
    const own = [
      ...components.flatMap((component) => componentOutputs(component, build)),
      ...backend.extraJobs.map(({ name, description }) => output("extraJobs", name, description, true)),
    ];
    if (build.name !== "default") return own.map((one) => prefixed(one, build));
    return [...own, ...aliases(components, settings), ...coverageOutputs(components, settings)];
  });

  const materialized = settings.get("materialized");
  if (materialized.given && settings.get("backend").value !== "nixpkgs") {
    outputs.push(output("apps", "update-materialized", "saves the build plans again", materialized.decided));
  }
  const reports = settings.get("coverage").get("reports");
  return { outputs, complete: (project?.complete ?? false) && matrix.complete && reports.complete };
}

function output(group: string, name: string, description: string, certain: boolean): Output {
  return { path: [group, name], description, certain };
}

function prefixed({ path: [group = "", name], description, certain }: Output, build: Build): Output {
  return output(group, `${build.name}:${name}`, `${description} (${build.name})`, certain && build.certain);
}

function describe({ component, package: pkg }: BuiltComponent): string {
  if (component.kind === "library") return `the library of ${pkg.name.value}`;
  const owner = component.name === pkg.name.value ? "" : ` of ${pkg.name.value}`;
  return `the ${kindNames[component.kind]} ${component.name}${owner}`;
}

function componentOutputs(built: BuiltComponent, { cross }: Build): Output[] {
  const { id, certain, runs, component } = built;
  const target: CrossTarget | undefined = cross && crossTargets[cross];
  const outputs = [output("packages", id, describe(built), certain)];
  if (programKinds.includes(component.kind) && (!target || target.runs)) {
    outputs.push(output("apps", id, describe(built), certain));
  }
  if (runs !== false) outputs.push(output("checks", id, `a run of ${describe(built)}`, certain && runs === true));
  return outputs;
}

/** Bare names, and `default`. */
function aliases(components: readonly BuiltComponent[], settings: ProjectSettings): Output[] {
  const executables = components.filter(({ component }) => component.kind === "executable");
  const alias = (name: string, candidates: readonly BuiltComponent[], decided = true): Output[] => {
    const [first] = candidates;
    if (!first || (decided && candidates.filter(({ certain }) => certain).length > 1)) return [];
    const certain = decided && candidates.length === 1 && first.certain;
    return ["packages", "apps"].map((group) => output(group, name, describe(first), certain));
  };
  const byName = new Map<string, BuiltComponent[]>();
  for (const one of executables) {
    for (const name of [one.id, one.component.name]) byName.set(name, [...(byName.get(name) ?? []), one]);
  }
  const named = (name: string) => byName.get(name) ?? [];
  const chosen = settings.get("defaultExecutable");
  const fallback = alias("default", chosen.value === undefined ? executables : named(chosen.value), chosen.decided);
  const bareNames = new Set(executables.map(({ component }) => component.name));
  if (fallback.length > 0) bareNames.delete("default");
  return [...[...bareNames].flatMap((name) => alias(name, named(name))), ...fallback];
}

function coverageOutputs(components: readonly BuiltComponent[], settings: ProjectSettings): Output[] {
  const coverage = settings.get("coverage");
  const custom = coverage
    .get("reports")
    .entries()
    .map(([name, { certain }]) =>
      output("packages", `coverage-report-${name}`, `the coverage report ${name}`, certain),
    );
  const enabled = coverage.get("enable").value;
  if (enabled === false) return custom;

  const packages = new Map<string, boolean>();
  for (const { package: pkg, certain } of components) {
    packages.set(pkg.name.value, certain || (packages.get(pkg.name.value) ?? false));
  }
  return [
    output("packages", "coverage-report", "what all tests cover, as HTML", enabled === true),
    ...[...packages].map(([name, certain]) =>
      output("packages", `${name}:coverage-report`, `what the tests of ${name} cover`, certain && enabled === true),
    ),
    ...custom,
  ];
}

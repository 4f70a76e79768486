import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.ts";
import { nearest } from "../../diagnostics/nearest.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Binding, Expr, NixFile } from "../../nix/ast.ts";
import { children } from "../../nix/syntax/walk.ts";
import type { Setting } from "../../options/setting.ts";
import type { FileKind } from "../component.ts";
import { overrides } from "../outputs-files/outputs.ts";
import type { Workspace } from "../workspace.ts";
import { jobName } from "./filters.ts";
import { deepest, namesAreKnown } from "./known.ts";

/** The rules for `hydraJobs` in per-system-outputs.nix. They hold with or without the hydra-jobs component. */
export function checkOwnJobs(kind: FileKind, settings: Setting, workspace: Workspace): Diagnostic[] {
  const jobs = settings.get("hydraJobs");
  if (!jobs.given) return [];
  const syntax = workspace.parse(workspace.pathOf(kind.name));
  return [
    ...dottedNames(jobs, 0),
    ...(overrides(settings) ? [] : workspace.systems).flatMap((system) => clashes(jobs, workspace, system)),
    ...(syntax ? missingConstituents(syntax, workspace) : []),
  ];
}

function dottedNames(group: Setting, depth: number): Diagnostic[] {
  const entries = group.entries();
  if (depth > deepest || entries.some(([name]) => name === "type")) return [];
  return entries.flatMap(([name, job]) => {
    if (!name.includes(".")) return dottedNames(job, depth + 1);
    const message = `older versions of Hydra silently drop \`${name}\`, because of the dot in its name`;
    return [warning("hydra-jobs/dotted-name", job.key, message, `call it \`${jobName(name)}\``)];
  });
}

function clashes(jobs: Setting, workspace: Workspace, system: string): Diagnostic[] {
  const all = workspace.predict(system).outputs.filter(({ path, certain }) => certain && path[0] === "hydraJobs");
  const madeBy = (name: string) => all.filter(({ component }) => component === name).map(({ path }) => path.slice(1));
  const taken = new Set(madeBy("hydra-jobs").map((path) => path.join(".")));
  return madeBy("per-system-outputs")
    .filter((path) => taken.has(path.join(".")))
    .map((path) => {
      const { key } = path.reduce((setting, name) => setting.get(name), jobs);
      const help = "rename or remove it: the jobs in this file count towards `required` as they are";
      return error("hydra-jobs/name-clash", key, `there is a job \`${path.join(".")}\` already`, help);
    });
}

/** Hydra stops the whole evaluation at an aggregate that names a job which is not there. */
function missingConstituents(file: NixFile, workspace: Workspace): Diagnostic[] {
  const { text } = file.source;
  if (!text.includes("constituents") || text.includes("_hydraGlobConstituents")) return [];
  if (!workspace.systems.every((system) => namesAreKnown(workspace, system))) return [];
  const predictions = workspace.systems.map((system) => ({ system, ...workspace.predict(system) }));
  const jobs = predictions.flatMap(({ system, outputs }) =>
    outputs
      .filter(({ path }) => path[0] === "hydraJobs")
      .map(({ path, systemIndependent }) => [...(systemIndependent ? [] : [system]), ...path.slice(1)].join(".")),
  );
  // A job that only Nix can evaluate may turn out to be a set of jobs.
  const exists = (name: string) => jobs.some((job) => name === job || name.startsWith(`${job}.`));
  return constituentsIn(file.root, file)
    .filter(({ name }) => !name.includes('"') && !exists(name))
    .map(({ name, span }) => {
      const closest = jobs.find((job) => job.endsWith(`.${name}`)) ?? nearest(name, jobs);
      const help = closest ? `the closest job is \`${closest}\`` : "list the derivation itself in place of a name";
      return error("hydra-jobs/unknown-constituent", span, `the aggregate names \`${name}\`, which is no job`, help);
    });
}

function constituentsIn(expr: Expr, file: NixFile): { name: string; span: Span }[] {
  const lists = expr.kind === "set" ? expr.bindings.flatMap(constituentList) : [];
  const named = lists.flatMap((item) => {
    const [part, ...more] = item.kind === "string" ? item.parts : [];
    const span = { source: file.source, start: item.start, end: item.end };
    return part?.kind === "text" && more.length === 0 ? [{ name: part.text, span }] : [];
  });
  return [...named, ...children(expr).flatMap((child) => constituentsIn(child, file))];
}

function constituentList(binding: Binding): readonly Expr[] {
  if (binding.kind !== "assign" || binding.value.kind !== "list") return [];
  const key = binding.path.at(-1);
  return key?.kind === "static" && key.name === "constituents" ? binding.value.items : [];
}

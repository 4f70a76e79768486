/** The outputs of `project.flake`: which jobs they made, and what each is called now. */
import { haskellOf } from "../../components/haskell-project/facts.ts";
import { jobName } from "../../components/hydra-jobs/filters.ts";
import type { Workspace } from "../../components/workspace.ts";
import { listed } from "../../diagnostics/nearest.ts";
import type { RenamedOutput } from "../migration.ts";
import type { Move } from "../move/move.ts";
import { select } from "../move/site.ts";
import { constantOf } from "../old/code.ts";
import type { OutputsFile } from "../settings/outputs.ts";
import { readThroughSelf } from "../settings/renames.ts";
import { seconds } from "../settings/tools.ts";
import { isOn, type Project } from "./project.ts";

interface Made {
  readonly group: string;
  readonly name: string;
}

/** What the components give on any system. */
function madeBy(preview: Workspace): Made[] {
  const all = preview.systems.flatMap((system) => preview.predict(system).outputs);
  const ours = all.filter(({ component }) => !component.endsWith("-outputs") && component !== "hydra-jobs");
  const paths = new Map(ours.map(({ path: [group = "", name = ""] }) => [`${group}.${name}`, { group, name }]));
  return [...paths.values()];
}

/** Writes hydra-jobs.nix so that the same things are built as before. */
export function moveJobs(move: Move, project: Project, own: OutputsFile, preview: Workspace): void {
  const jobs = move.draft("hydra-jobs");
  const systems = preview.systems.filter((system) => system !== "aarch64-linux");
  if (systems.length < preview.systems.length) jobs.write(["systems"], systems);

  const { profiledJobs, variants } = project;
  const wasAlwaysIn = move.pins.iogxDate < seconds("2023-11-03");
  const others = variants.filter((name) => name !== "profiled" && /(^|-)profiled(-|$)/.test(name));
  const isComputed = profiledJobs !== undefined && constantOf(profiledJobs.value) === undefined;
  if (isComputed || isOn(profiledJobs)) jobs.lift(["includeProfiled"], profiledJobs);
  else if (others.length > 0 || (wasAlwaysIn && variants.includes("profiled"))) {
    jobs.write(["includeProfiled"], true);
    if (!wasAlwaysIn && variants.includes("profiled"))
      jobs.write(["exclude"], ["*.profiled:*", "profiled:*", "devShells.profiled"]);
  }

  if (!["packages", "checks", "devShells"].some((group) => own.mayDefine([group]))) return;
  const made = madeBy(preview);
  const isKnown = preview.systems.every((system) =>
    preview.predict(system).outputs.some(({ path }) => path[1]?.includes(":exe:") || path[1]?.includes(":lib:")),
  );
  const filters = made.flatMap(({ group, name }) => {
    if (group === "extraJobs") return [`*${name.split(":").at(-1)}`];
    if (!["packages", "checks", "devShells"].includes(group)) return [];
    if (name.includes(":")) return [`${group}.*:*`];
    const isShell = group === "devShells" && (name === "default" || variants.includes(name));
    const isWanted = name !== "profiled" || jobs.has("includeProfiled");
    return (isShell && isWanted) || /^(pre-commit|read-the-docs-site|combined-haddock)$/.test(name)
      ? [`${group}.${name}`]
      : [];
  });
  const include = [...new Set([...(isKnown ? [] : ["packages.*:*", "checks.*:*"]), ...filters])];
  jobs.write(
    ["include"],
    include,
    undefined,
    `The project's own outputs. Those of ${move.pathOf("per-system-outputs")} were not jobs.`,
  );
}

/** Lists the outputs with new names. One that Nix code reads through `self` keeps its old name instead. */
export function renameOutputs(move: Move, project: Project, own: OutputsFile, preview: Workspace): RenamedOutput[] {
  const made = madeBy(preview);
  const has = (group: string, name: string) => made.some((one) => one.group === group && one.name === name);
  const isRead = readThroughSelf(move);
  const renamed = new Map<string, string>();
  const rename = (from: readonly string[], to: readonly string[], value?: () => string) => {
    const name = from.join(".");
    if (renamed.has(name) || name === to.join(".") || own.paths.some((path) => path.join(".") === name)) return;
    if (value && isRead(name)) own.offer(from, value(), `Other files here read \`self.${name}\`.`);
    else renamed.set(name, to.join("."));
  };

  const shell = () => `${own.draft.need("shell")}.outputs.devShells.default`;
  if (own.mayDefine(["devShells", "default"]) && !own.isOpen) own.offer(["devShell"], shell());
  else rename(["devShell"], ["devShells", "default"], shell);
  if (has("checks", "pre-commit")) {
    rename(
      ["packages", "pre-commit-check"],
      ["checks", "pre-commit"],
      () => `${own.draft.need("inputs'")}.self.checks.pre-commit`,
    );
  }
  // Of two components with one name, the first in the alphabet had it.
  for (const { group, name: id } of made.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
    const [, kind = "", name = "", more] = id.split(":");
    if (more !== undefined || !/^(exe|test|bench)$/.test(kind) || group === "extraJobs" || has(group, name)) continue;
    rename([group, name], [group, id], () => select(own.draft.need("project"), [group, id]));
  }

  if (!haskellOf(preview)?.complete) {
    move.notes.push(
      "Not every package could be read. A test or benchmark NAME is now `PACKAGE:test:NAME` or `PACKAGE:bench:NAME`.",
    );
  }

  const prefixes = [...project.variants, ...(project.hasWindowsJobs ? ["mingwW64"] : [])];
  const jobs = new Set(
    preview.systems.flatMap((system) => preview.predict(system).outputs.map(({ path }) => path.join("."))),
  );
  for (const { group, name } of made) {
    const prefix = prefixes.find((one) => name.startsWith(`${one}:`) || (group === "devShells" && name === one));
    const rest = !prefix ? name : name === prefix ? "default" : name.slice(prefix.length + 1);
    const to = ["hydraJobs", ...(group === "extraJobs" ? [] : [group]), jobName(name)];
    const from = ["hydraJobs", ...(prefix ? [prefix] : [])];
    if (!jobs.has(to.join("."))) continue;
    if (group === "extraJobs") rename([...from, rest], to);
    else if (rest.includes(":") || (group === "devShells" && rest === "default")) rename([...from, group, rest], to);
    else if (/^(pre-commit|read-the-docs-site|combined-haddock)$/.test(name))
      rename([...from, name.replace("pre-commit", "$&-check")], to);
  }
  return Array.from(renamed, ([from, to]) => ({ from, to }));
}

/** iogx had three packages even when there was nothing in them. */
export function retireEmptyOutputs(move: Move, own: OutputsFile, preview: Workspace): void {
  const made = madeBy(preview).map(({ name }) => name.replace("pre-commit", "$&-check"));
  const empty = ["combined-haddock", "read-the-docs-site", "pre-commit-check"].filter(
    (name) => !made.includes(name) && !own.paths.some((path) => path[0] === "packages" && path[1] === name),
  );
  const isRead = readThroughSelf(move);
  const gone = empty.filter((name) => !isRead(`packages.${name}`));
  for (const name of empty.filter((one) => !gone.includes(one))) {
    own.offer(
      ["packages", name],
      `${own.draft.need("pkgs")}.emptyDirectory`,
      "Other files here read this through `self`.",
    );
  }
  if (gone.length > 0) move.notes.push(`These packages and jobs had nothing in them, and are gone: ${listed(gone)}.`);
  for (const name of gone) {
    move.retired.push({
      pattern: new RegExp(`\\S#\\S*${name}`),
      message: `the output \`${name}\` was empty, and is gone`,
    });
  }
}

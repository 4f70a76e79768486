import { type Diagnostic, warning } from "../../diagnostics/diagnostic.ts";
import { listed, nearest } from "../../diagnostics/nearest.ts";
import type { Setting } from "../../options/setting.ts";
import type { Workspace } from "../workspace.ts";
import { jobsFile } from "./file.ts";
import type { JobSource } from "./filters.ts";
import { candidatesOf, chosenAmong, filtersOf, hasJobs, type JobSettings, usualGroups } from "./jobs.ts";
import { namesAreKnown } from "./known.ts";

export function checkJobs(settings: JobSettings, workspace: Workspace): Diagnostic[] {
  const check = (name: "include" | "exclude" | "optional", stage: Stage) =>
    unmatchedFilters(settings.get(name), workspace, stage, "hydra-jobs/unmatched-filter");
  return [
    ...unknownSystems(settings.get("systems"), workspace.systems, "hydra-jobs/unknown-system", "the flake's systems"),
    ...check("include", "candidates"),
    ...check("exclude", "candidates"),
    ...check("optional", "jobs"),
  ];
}

/** The flake's systems that may have jobs. */
export function jobSystems(workspace: Workspace): string[] {
  return workspace.systems.filter((system) => {
    const systems = workspace.settingsOf(jobsFile)?.get("systems");
    if (!systems?.given) return systems !== undefined;
    const settings = workspace.forSystem(system).settingsOf(jobsFile);
    return settings !== undefined && hasJobs(settings, system) !== false;
  });
}

export function unknownSystems(
  list: Setting<readonly string[] | undefined>,
  known: readonly string[],
  code: string,
  what: string,
): Diagnostic[] {
  return list.items().flatMap(({ value, span }) => {
    if (value === undefined || known.includes(value)) return [];
    const help = `remove it, or add it to ${what}, which are ${listed(known)}`;
    return [warning(code, span, `nothing is built for \`${value}\`: it is not among ${what}`, help)];
  });
}

/** What a filter chooses from: the outputs that could be jobs, or those that are. */
type Stage = "candidates" | "jobs";

/** Every source at a stage, on any system. Undefined when Nix may find more. */
function sourcesAt(stage: Stage, workspace: Workspace): JobSource[] | undefined {
  const sources: JobSource[][] = [];
  for (const system of jobSystems(workspace)) {
    const settings = workspace.forSystem(system).settingsOf(jobsFile);
    if (!settings || !namesAreKnown(workspace, system)) return undefined;
    const { outputs } = workspace.predict(system);
    const candidates = candidatesOf(settings, outputs);
    const kept = stage === "jobs" ? chosenAmong(candidates, settings, filtersOf(workspace)) : candidates;
    sources.push(kept.map(({ source }) => source));
    if (stage === "candidates") continue;
    const own = outputs.filter(({ path, component }) => path[0] === "hydraJobs" && component === "per-system-outputs");
    sources.push(own.map(({ path }) => path.slice(1)));
  }
  return sources.length > 0 ? sources.flat() : undefined;
}

export function unmatchedFilters(
  list: Setting<readonly string[] | undefined>,
  workspace: Workspace,
  stage: Stage,
  code: string,
): Diagnostic[] {
  const written = list.items();
  const sources = written.length > 0 ? sourcesAt(stage, workspace) : undefined;
  if (!sources) return [];
  const filters = filtersOf(workspace);
  return written.flatMap(({ value, span }) => {
    if (value === undefined || sources.some(filters.anyOf([value])) || mayMatchInside(value, workspace)) return [];
    const names = new Set(sources.flatMap((source) => filters.spellings(source)));
    return [warning(code, span, `\`${value}\` matches no job`, helpForFilter(value, [...names]))];
  });
}

/** An output of the user's own, whose value needs Nix, may be a set that holds what the filter names. */
function mayMatchInside(filter: string, workspace: Workspace): boolean {
  const [start = ""] = filter.split("*");
  return workspace.systems.some((system) => {
    const { outputs, complete } = workspace.predict(system);
    if (complete) return false;
    return outputs.some(({ path, component }) => {
      if (component !== "per-system-outputs" || usualGroups.includes(path[0] ?? "")) return false;
      const name = `${path.slice(path[0] === "hydraJobs" ? 1 : 0).join(".")}.`;
      return start.startsWith(name) || (start !== filter && name.startsWith(start));
    });
  });
}

function helpForFilter(filter: string, names: readonly string[]): string {
  const bare = filter.replace(/^(hydraJobs\.)?((x86_64|aarch64)-(linux|darwin)\.)?/, "");
  if (bare !== filter) return `a filter starts at the group: write \`${bare}\``;
  const closest = names.find((name) => name.endsWith(`.${filter}`)) ?? nearest(filter, names);
  return closest ? `the closest name is \`${closest}\`` : "correct or remove it; `iog-flake outputs` lists the names";
}

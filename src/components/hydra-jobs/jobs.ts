import type { Setting } from "../../options/setting.ts";
import type { Output, Prediction, PredictionContext } from "../component.ts";
import { config } from "../config/index.ts";
import type { Workspace } from "../workspace.ts";
import { Filters, type JobSource, jobName } from "./filters.ts";
import type { HydraJobsSettings } from "./schema.ts";

export type JobSettings = Setting<HydraJobsSettings>;

export interface Candidate {
  readonly source: JobSource;
  readonly output: Output;
}

export const usualGroups = ["packages", "checks", "devShells"];

export function filtersOf(workspace: Workspace): Filters {
  return new Filters(workspace.settingsOf(config)?.get("outputsPrefix").value);
}

/** The strings of a list, from every branch. */
function knownStrings(list: Setting<readonly string[] | undefined>): string[] {
  return list.items().flatMap((item) => item.value ?? []);
}

/** Whether a system has jobs; undefined when only Nix can tell. `settings` is decided for that system. */
export function hasJobs(settings: JobSettings, system: string): boolean | undefined {
  const systems = settings.get("systems");
  if (systems.value && !(systems.value as readonly string[]).includes(system)) return false;
  return (systems.decided && settings.get("enable").decided) || undefined;
}

/** The outputs that `include` can choose from: the usual groups, the extra jobs, and any group that it names. */
export function candidatesOf(settings: JobSettings, outputs: readonly Output[]): Candidate[] {
  const include = knownStrings(settings.get("include"));
  const isNamed = (group: string) =>
    include.some((filter) => [group, jobName(group)].some((name) => `${filter}.`.startsWith(`${name}.`)));
  return outputs.flatMap((output) => {
    const [group = "", ...rest] = output.path;
    if (output.systemIndependent || group === "hydraJobs") return [];
    if (group === "extraJobs") return [{ source: rest, output }];
    return usualGroups.includes(group) || isNamed(group) ? [{ source: output.path, output }] : [];
  });
}

/** The candidates that become jobs, as skeletons/components/hydra-jobs/choice.nix decides it. */
export function chosenAmong(candidates: readonly Candidate[], settings: JobSettings, filters: Filters): Candidate[] {
  const include = settings.get("include").value;
  const isIncluded = include ? filters.anyOf(include) : () => true;
  const isAskedForAsProfiled = filters.anyOf(include?.filter((filter) => filter.includes("profiled")) ?? []);
  const excluded = settings.get("exclude").items();
  const isExcluded = filters.anyOf(excluded.flatMap(({ certain, value }) => (certain && value) || []));
  const keepsProfiled = settings.get("includeProfiled").value !== false;
  const keepsPreCommit = settings.get("includePreCommit").value !== false;
  return candidates.filter(({ source }) => {
    const plain = source.map((name) => filters.unprefixed(name));
    return (
      isIncluded(source) &&
      !isExcluded(source) &&
      (keepsPreCommit || plain.join(".") !== "checks.pre-commit") &&
      (keepsProfiled || !isProfiled(plain) || isAskedForAsProfiled(source))
    );
  });
}

function isProfiled(source: JobSource): boolean {
  const parts = source.at(-1)?.split(":") ?? [];
  const hasVariant = source.length === 1 || source[0] === "devShells" || parts.length === 4;
  return hasVariant && /(^|-)profiled(-|$)/.test(parts[0] ?? "");
}

export function predictJobs(settings: JobSettings, workspace: Workspace, context: PredictionContext): Prediction {
  const present = hasJobs(settings, context.system);
  if (present === false) return { outputs: [], complete: true };

  const choices = ["include", "exclude", "includeProfiled", "includePreCommit"] as const;
  const decided = present === true && choices.every((name) => settings.get(name).decided);
  const jobs = chosenAmong(candidatesOf(settings, context.earlier.outputs), settings, filtersOf(workspace)).map(
    ({ source, output }): Output => ({
      path: ["hydraJobs", ...source.map(jobName)],
      description: output.description,
      certain: decided && output.certain,
    }),
  );
  const required = { path: ["hydraJobs", "required"], description: "all jobs that have to pass", certain: !!present };
  return { outputs: [...jobs, required], complete: settings.get("include").decided };
}

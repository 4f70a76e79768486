import { type Diagnostic, warning } from "../../../diagnostics/diagnostic.ts";
import { listed, nearest } from "../../../diagnostics/nearest.ts";
import { wholeFile } from "../../../diagnostics/source.ts";
import type { Disk } from "../../../project/disk.ts";
import { joinPath } from "../../../project/haskell/glob.ts";
import type { HaskellProject } from "../../../project/haskell/model.ts";
import { type PlanUnit, parsePlan } from "../../../project/haskell/plan.ts";
import { checkEncoding } from "../../../project/saved-form.ts";
import { checkFlagNames, type Override } from "../overrides.ts";
import type { ProjectSettings } from "../schema.ts";

export interface SavedPlan {
  readonly path: string;
  /** By each key that haskell.nix takes for them: the package's name, and the unit's id. */
  readonly units: ReadonlyMap<string, readonly PlanUnit[]>;
}

/** The saved plans, or else the one that cabal last made. What is wrong with a saved one goes into `problems`. */
export function readPlans(
  settings: ProjectSettings,
  project: HaskellProject,
  disk: Disk,
  problems: Diagnostic[],
): SavedPlan[] {
  const below = (folder: string) => disk.list(folder).map((name) => joinPath(folder, name));
  const saved = settings.get("materialized").value;
  const folders = saved === undefined ? [] : [saved, ...below(saved).flatMap(below)];
  const plans = folders.flatMap((folder) => readPlan(disk, folder));
  for (const file of folders.flatMap((folder) => disk.text(joinPath(folder, "plan.json")) ?? [])) {
    problems.push(...checkEncoding(file, "Nix", ["utf-8-bom"]));
    if (plans.some(({ path }) => path === file.path)) continue;
    const message = `\`${file.path}\` is not a plan in JSON, so it was not checked`;
    problems.push(warning("check/unread-file", wholeFile(file.path), message, "save the plan again"));
  }
  return plans.length > 0 ? plans : readPlan(disk, joinPath(project.folder, "dist-newstyle/cache"));
}

function readPlan(disk: Disk, folder: string): SavedPlan[] {
  const path = joinPath(folder, "plan.json");
  const plan = parsePlan(disk.text(path)?.text ?? "");
  if (!plan) return [];
  const units = new Map<string, PlanUnit[]>();
  for (const unit of plan.units) {
    for (const key of new Set([unit.name, unit.id])) units.set(key, [...(units.get(key) ?? []), unit]);
  }
  return [{ path, units }];
}

/** An override of a package that is not local. `isDeclared` is whether a local one depends on it, on any platform. */
export function checkAgainstPlans(override: Override, plans: readonly SavedPlan[], isDeclared: boolean): Diagnostic[] {
  const { name, settings } = override;
  const matches = plans.flatMap(({ path, units }) => (units.has(name) ? [{ path, units: units.get(name) ?? [] }] : []));
  const [plan] = plans;
  if (plan && matches.length === 0) {
    const closest = nearest(name, plan.units.keys(), Math.min(2, Math.ceil(name.length / 5)));
    // What only some platforms define is rightly missing from the plan of another.
    if (isDeclared || (!settings.certain && closest === undefined)) return [];
    const message = `the override of \`${name}\` matches no package in ${plans.length > 1 ? "any saved plan" : plan.path}`;
    const help = closest
      ? `the closest package is \`${closest}\``
      : "remove it, unless the plan is out of date or another platform needs it";
    return [warning("haskell-project/unmatched-override", settings.key, message, help)];
  }

  const flags = new Set(matches.flatMap(({ units }) => units.flatMap((unit) => Object.keys(unit.flags))));
  const isBuilt = matches.some(({ units }) => units.some((unit) => !unit.preExisting));
  const found = isBuilt ? checkFlagNames(override, [...flags]) : [];
  for (const { path, units } of matches) {
    const versions = new Set(units.filter((unit) => !unit.preExisting).map(({ version }) => version));
    if (versions.size < 2) continue;
    const message = `the override of \`${name}\` applies to each of ${listed(versions)} in ${path}`;
    const help = "if it suits only one, constrain the package in cabal.project, or name a unit's id in `modules`";
    return [...found, warning("haskell-project/several-versions", settings.key, message, help)];
  }
  return found;
}

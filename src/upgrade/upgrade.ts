import { checkWorkspace } from "../check/check.ts";
import { type Diagnostic, error, Refusal } from "../diagnostics/diagnostic.ts";
import { listed } from "../diagnostics/nearest.ts";
import { wholeFile } from "../diagnostics/source.ts";
import { effectiveChanges, overlayOf } from "../files/changes.ts";
import type { Change } from "../files/plan.ts";
import { writeProject } from "../generate/write.ts";
import { parseNix } from "../nix/parse.ts";
import type { Disk } from "../project/disk.ts";
import { trackIgnored, uncommittedPaths } from "../project/git/commands.ts";
import { detectGeneration, type Generation, generationName } from "../project/iogx.ts";
import { openDisk } from "../project/open-disk.ts";
import { openWorkspace } from "../workspace/open.ts";
import type { Migrate, Migration } from "./migration.ts";
import { migrateOwnFormat } from "./own-format/migrate.ts";
import { migrateV1 } from "./v1/index.ts";
import { migrateV2 } from "./v2/index.ts";
import { migrateV3 } from "./v3/index.ts";
import { migrateV4 } from "./v4/index.ts";
import { migrateV5 } from "./v5/index.ts";

export const generations: Partial<Record<Generation, Migrate>> = {
  "iogx-v1": migrateV1,
  "iogx-v2": migrateV2,
  "iogx-v3": migrateV3,
  "iogx-v4": migrateV4,
  "iogx-v5": migrateV5,
};

export interface Upgrade extends Migration {
  /** The writes and removals that make a difference. */
  readonly plan: readonly Change[];
}

/** Plans the upgrade of the flake at the disk's root, in memory. Undefined when it is not one that can be upgraded. */
export function planUpgrade(disk: Disk): Upgrade | undefined {
  const migration = migrationOf(disk);
  if (!migration) return undefined;
  const writes = [...migration.writes].map(([path, text]): Change => ({ kind: "write", path, text }));
  const removals = migration.removals.map((path): Change => ({ kind: "remove", path }));
  return {
    ...migration,
    plan: effectiveChanges(disk, [...writes, ...removals]).sort((a, b) => (a.path < b.path ? -1 : 1)),
  };
}

function migrationOf(disk: Disk): Migration | undefined {
  const found = detectGeneration(disk);
  if (!found) {
    const workspace = openWorkspace(disk);
    return workspace.adopted && disk.kind("flake.nix") ? migrateOwnFormat(workspace) : undefined;
  }
  const migrate = generations[found.generation];
  if (!migrate) {
    const message = `${generationName(found.generation)} cannot be upgraded by this version`;
    throw new Refusal(error("upgrade/not-understood", found.span, message, "update iog-flake"));
  }
  const migration = migrate(disk, found);
  requireValidNix(disk, migration);
  return migration;
}

/** A fault in moving code must never reach the user's files. */
function requireValidNix(disk: Disk, { writes }: Migration): void {
  const faultsOf = (path: string, text: string) =>
    parseNix({ path, text }).diagnostics.filter(({ severity }) => severity === "error");
  for (const [path, text] of writes) {
    const before = disk.text(path)?.text;
    const [fault] =
      path.endsWith(".nix") && (before === undefined || faultsOf(path, before).length === 0)
        ? faultsOf(path, text)
        : [];
    if (!fault) continue;
    const message = `the upgraded ${path} would not be valid Nix: ${fault.message}`;
    const help = "nothing was written; if Nix accepts the old files, this is a fault in iog-flake, so please report it";
    throw new Refusal(error("upgrade/not-understood", fault.span, message, help));
  }
}

/** Git is the way back from an upgrade, so it must hold every file that is about to change. */
export function requireCommitted(disk: Disk, plan: readonly Change[]): void {
  const result = uncommittedPaths(
    disk.root,
    plan.map(({ path }) => path).filter((path) => disk.kind(path)),
  );
  const help = "commit or stash your edits, or pass `--force`";
  if (result.kind === "no-repository") return;
  if (result.kind !== "done") {
    const message = `git could not say whether the files have uncommitted edits: ${result.message}`;
    throw new Refusal(error("upgrade/uncommitted", wholeFile("flake.nix"), message, "mend that, or pass `--force`"));
  }
  const [first] = result.paths;
  if (first === undefined) return;
  const message = `the upgrade would change files that have uncommitted edits: ${listed(result.paths)}`;
  throw new Refusal(error("upgrade/uncommitted", wholeFile(first), message, help));
}

/** Writes the plan. Nix cannot see a new file that git ignores, so those are tracked all the same. */
export function applyUpgrade(disk: Disk, plan: readonly Change[]): readonly Diagnostic[] {
  const { warnings } = writeProject(disk, plan);
  if (!warnings.some(({ code }) => code === "git/ignored")) return warnings;
  const written = plan.filter(({ kind }) => kind === "write").map(({ path }) => path);
  return trackIgnored(disk.root, written).kind === "done" ? [] : warnings;
}

/** What `check` will find afterwards, leaving out files that git does not track yet. */
export function faultsAfter(disk: Disk, plan: readonly Change[]): Diagnostic[] {
  const { diagnostics } = checkWorkspace(openWorkspace(openDisk(disk.root, overlayOf(plan))), { generated: false });
  return diagnostics.filter(({ fix }) => fix?.kind !== "track");
}

/** The last steps that v1, v2 and v3 share: the free-form outputs, nixpkgs, the names and the jobs. */
import { posix } from "node:path";
import type { Generation } from "../../project/iogx.ts";
import type { OldFlake } from "../begin.ts";
import { concludeMove, previewOf } from "../conclude.ts";
import type { Migration, RenamedOutput } from "../migration.ts";
import type { Move } from "../move/move.ts";
import { Site } from "../move/site.ts";
import { type Code, meaning, stringOf, writtenText } from "../old/code.ts";
import type { Field } from "../old/fields.ts";
import { moveOutputsAround } from "../settings/config.ts";
import { moveNixpkgs, type OldNixpkgs } from "../settings/nixpkgs.ts";
import { OutputsFile } from "../settings/outputs.ts";
import { moveJobs, type OldJobs } from "./jobs.ts";
import { keepUsedNames, type Naming, pairsOf, renamesOf } from "./names.ts";
import { leaveField, type Source, writtenCode } from "./sections.ts";
import { PROJECTS } from "./terms.ts";

export interface Ending {
  readonly generation: Generation;
  readonly naming: Naming;
  readonly perSystem: Source | undefined;
  readonly topLevel?: Source | undefined;
  readonly nixpkgs?: OldNixpkgs;
  readonly prefix?: Field | undefined;
  /** Undefined when there were no jobs. */
  readonly jobs: (own: OutputsFile) => OldJobs | undefined;
  /** Adds outputs of the generation's own, and gives any further renames. */
  readonly more?: (own: OutputsFile) => readonly RenamedOutput[];
}

export function moveSystems(move: Move, field: Field | undefined, usual: readonly string[]): void {
  if (field) move.draft("config").lift(["systems"], field);
  else move.draft("config").write(["systems"], usual);
}

/** `mkFlake` may have been given something else than the flake's inputs. */
export function checkInputs(move: Move, code: Code | undefined): void {
  const found = code && move.old.meaningOf(code, true);
  if (!code || (found?.root === "inputs" && found.path.length === 0)) return;
  const message = "the other files now get the flake's inputs unchanged; move what this added to where it is used";
  move.draft("config").leave(writtenText(move.old.peek(code)), message);
}

/** Nix text for the scripts that prepare a release, where the project keeps changelogs with scriv. */
export function changelogScripts(move: Move, root: string, packages: Field | undefined): string[] {
  const { disk } = move.old;
  const folders = [root, ...disk.list(root).map((name) => posix.join(root, name))];
  if (!packages && !folders.some((folder) => disk.kind(folder) === "folder" && disk.kind(`${folder}/changelog.d`)))
    return [];
  const shell = move.draft("shell");
  if (packages) shell.bind("releasedPackages", shell.valueText(packages), packages);
  return [`(${move.useCompat(shell, "changelog-scripts")} ${packages ? "releasedPackages" : "[ ]"})`];
}

export function finishMove(flake: OldFlake, ending: Ending): Migration {
  const { move } = flake;
  const config = move.draft("config");
  const own = new OutputsFile(move, "per-system-outputs");
  const around = new OutputsFile(move, "system-independent-outputs");
  for (const [outputs, source] of [
    [own, ending.perSystem],
    [around, ending.topLevel],
  ] as const) {
    if (source) outputs.add(move.old.open(source.body));
    if (source && move.has(outputs.component)) move.setHome(source.body.file, outputs.draft);
  }
  moveOutputsAround(flake, around);
  const prefix = stringOf(ending.prefix?.literal);
  if (prefix) config.lift(["outputsPrefix"], ending.prefix);
  else if (ending.prefix && prefix === undefined) leaveField(config, ending.prefix, "write this as `outputsPrefix`");
  const unprefixed = own.paths
    .filter(() => prefix)
    .map(([group, ...rest]) => ({ from: [group, prefix, ...rest].join("."), to: [group, ...rest].join(".") }));
  const more = ending.more?.(own) ?? [];
  move.settle();
  moveNixpkgs(move, ending.nixpkgs ?? { config: undefined, overlays: undefined });

  const jobs = ending.jobs(own);
  const first = previewOf(move);
  const pairs = pairsOf(first, ending.naming, prefix || undefined);
  const kept = keepUsedNames(move, pairs, own);
  if (jobs) moveJobs(move, jobs, pairs, kept, first);
  const namesComponents = move.mentions(/(packages|apps|checks)\.[\w-]*-(exe|lib|test|bench)-/);
  if (move.has("haskell-project") && !pairs.some(({ name }) => /:.*:/.test(name))) {
    const problem = "no package of the project could be read, so its outputs' new names are not listed";
    if (namesComponents)
      move
        .draft("haskell-project")
        .leave("", `${problem}; write \`package:exe:name\` wherever code reads one from \`self\``);
    else move.notes.push(`Note that ${problem}. They have the form \`package:exe:name\`.`);
  }
  if (!move.has("pre-commit")) move.notes.push("The package and job `pre-commit-check` had no hooks, and is gone.");
  if (pairs.some(({ from, group }) => group === "extraJobs" && from[0] === "packages")) {
    move.notes.push("The project's roots and plans are no longer packages. Each build that has jobs has them as jobs.");
  }
  const last = previewOf(move);
  own.finish(last);
  return concludeMove(flake, ending.generation, [...renamesOf(pairs, kept, own, last, prefix), ...unprefixed, ...more]);
}

/** Offers the set of all projects as an output, if code here reads it. */
export function offerProjects(move: Move, own: OutputsFile, name: string): void {
  const text = () =>
    move.translate(meaning(PROJECTS), new Site(move, own.draft, writtenCode("flake.nix", "null"), new Set()));
  if (move.mentions(new RegExp(`(self\\.|self\\)\\s[^;]*)${name}\\b`))) own.offer([name], text());
  else move.notes.push(`The output \`${name}\` is gone. In the files of ${move.folder}, \`project\` has the builds.`);
}

/** What each output was called, and which old names have to go on working. */
import { projectSettingsOf } from "../../components/haskell-project/facts.ts";
import { jobName } from "../../components/hydra-jobs/filters.ts";
import type { Workspace } from "../../components/workspace.ts";
import { tokens } from "../../nix/syntax/tokens.ts";
import type { RenamedOutput } from "../migration.ts";
import type { Move } from "../move/move.ts";
import { select } from "../move/site.ts";
import type { OutputsFile } from "../settings/outputs.ts";
import { usesOfOldNames } from "../uses.ts";

type Path = readonly string[];

export interface Build {
  readonly compiler: string;
  readonly isDefault: boolean;
  /** Whether the project has no other compiler. */
  readonly isOnly: boolean;
  readonly isProfiled: boolean;
  readonly isCross: boolean;
}

/** A generation's names. Each method gives every path that a thing had. */
export interface Naming {
  /** `id` is `package:kind:name`. */
  component(build: Build, group: string, id: string): Path[];
  shell(build: Build): Path[];
  /** For `roots` and `plan-nix`. */
  extra(build: Build, name: string): Path[];
  preCommit(compilers: readonly string[]): Path[];
  site(compilers: readonly string[]): Path[];
}

export interface Pair {
  /** One that starts with `hydraJobs` was only a job. */
  readonly from: Path;
  /** The output's group and name. The group of `roots` and `plan-nix` is `extraJobs`. */
  readonly group: string;
  readonly name: string;
}

export const dashed = (id: string): string => id.replaceAll(":", "-");

/** Every old name beside what it stood for, changed or not. */
export function pairsOf(preview: Workspace, naming: Naming, prefix: string | undefined): Pair[] {
  const settings = projectSettingsOf(preview);
  const compilers =
    settings
      ?.get("compilers")
      .items()
      .flatMap(({ value }) => value ?? []) ?? [];
  const chosen = settings?.get("defaultCompiler").value ?? compilers[0] ?? "";
  const buildOf = (variant: string): Build => {
    const compiler = /^ghc\d+/.exec(variant)?.[0] ?? chosen;
    const [isProfiled, isCross] = [variant.endsWith("profiled"), variant.endsWith("mingwW64")];
    return { compiler, isDefault: compiler === chosen, isOnly: compilers.length < 2, isProfiled, isCross };
  };
  const oldPaths = (group: string, name: string): Path[] => {
    const parts = name.split(":");
    if (name === "pre-commit") return naming.preCommit(compilers);
    if (name === "read-the-docs-site") return naming.site(compilers);
    if (group === "devShells") return name === "default" ? [[group, name]] : naming.shell(buildOf(name));
    if (group === "extraJobs") return naming.extra(buildOf(parts.at(-2) ?? ""), parts.at(-1) ?? "");
    return parts.length < 3 ? [] : naming.component(buildOf(parts.at(-4) ?? ""), group, parts.slice(-3).join(":"));
  };
  const pairs = new Map<string, Pair>();
  const outputs = preview.systems.flatMap((system) => preview.predict(system).outputs);
  for (const { path, component } of outputs) {
    const [group = "", name = ""] = path;
    if (component.endsWith("-outputs") || component === "hydra-jobs") continue;
    for (const [first = "", ...rest] of oldPaths(group, prefix ? name.replace(`${prefix}:`, "") : name)) {
      const from = [first, ...(prefix ? [prefix] : []), ...rest];
      const isThere =
        group !== "extraJobs" &&
        outputs.some((one) => one.path.join(".") === from.join(".") && !one.component.endsWith("-outputs"));
      if (!pairs.has(from.join(".")))
        pairs.set(from.join("."), { from, group, name: isThere ? (rest[0] ?? name) : name });
    }
  }
  return [...pairs.values()];
}

export function jobOf({ group, name }: Pick<Pair, "group" | "name">): string[] {
  return [...(group === "extraJobs" ? [] : [group]), jobName(name)];
}

const newPath = (pair: Pair) => (pair.group === "extraJobs" ? ["hydraJobs", ...jobOf(pair)] : [pair.group, pair.name]);

export function renameOf(pair: Pair): RenamedOutput {
  return { from: pair.from.join("."), to: newPath(pair).join(".") };
}

/** Writes the old names that the repository's own Nix code, CI files or scripts use. Gives those. */
export function keepUsedNames(move: Move, pairs: readonly Pair[], own: OutputsFile): Pair[] {
  const changed = pairs.filter((pair) => {
    const { from, to } = renameOf(pair);
    return from !== to && pair.from[0] !== "hydraJobs" && !own.paths.some((path) => path.join(".") === from);
  });
  const reads = readersOfSelf(move);
  const kept = new Set(changed.filter(({ from }) => reads.some((read) => read(from))));
  const isNoted = new Set<string>();
  // A use is reported for the first group that has the name, so each group is asked about alone.
  for (const group of new Set(changed.map(({ from }) => from[0]))) {
    const some = changed.filter(({ from }) => from[0] === group);
    for (const { file, line, message } of usesOfOldNames(move.old.disk, some.map(renameOf), [])) {
      const pair = some.find(({ from }) => message.includes(`\`${from.join(".")}\` is now`));
      if (pair) kept.add(pair);
      if (pair && !isNoted.has(`${file}:${line}`))
        move.notes.push(`${file}:${line}: ${message}. The old name still works.`);
      isNoted.add(`${file}:${line}`);
    }
  }
  for (const [index, pair] of [...kept].entries()) {
    const { draft } = own;
    const isProjects =
      pair.group === "extraJobs" || (/:.*:/.test(pair.name) && !move.draft("config").has("outputsPrefix"));
    const subject = isProjects ? draft.need("project") : `${draft.need("inputs'")}.self`;
    const comment = index === 0 ? "Earlier names, which this repository's own code or scripts use." : undefined;
    own.offer(pair.from, select(subject, [pair.group, pair.name]), comment);
  }
  return [...kept];
}

/** For each file that knows `self`: whether it may read an output. It does if it has the group's name and the output's. */
function readersOfSelf(move: Move): ((path: Path) => boolean)[] {
  return [...move.reached].flatMap(({ text }) => {
    const code = Array.from(tokens(text)).filter(({ kind }) => kind !== "comment");
    const words = new Set(code.map(({ start, end }) => text.slice(start, end).replaceAll('"', "")));
    if (!words.has("self")) return [];
    const isComputed = (group: string) =>
      new RegExp(`self\\.${group}(\\.\\$\\{[\\w.]*system\\})?\\.(?!"?\\$\\{[\\w.]*system\\})("[^"]*)?\\$\\{`).test(
        text,
      );
    return ([group = "", ...rest]: Path) =>
      words.has(group) &&
      (rest.every((step) => words.has(step)) || (isComputed(group) && !rest.join().includes("profiled")));
  });
}

/** The outputs and jobs whose old names are gone. */
export function renamesOf(
  pairs: readonly Pair[],
  kept: readonly Pair[],
  own: OutputsFile,
  preview: Workspace,
  prefix: string | undefined,
) {
  const outputs = preview.systems.flatMap((system) => preview.predict(system).outputs);
  const known = new Set([...outputs.map(({ path }) => path), ...own.paths].map((path) => path.join(".")));
  const renamed = pairs.flatMap((pair): RenamedOutput[] => {
    const isJob = pair.from[0] === "hydraJobs";
    const from = isJob ? pair.from : ["hydraJobs", ...pair.from];
    const job = { from: from.join("."), to: ["hydraJobs", ...(prefix ? [prefix] : []), ...jobOf(pair)].join(".") };
    // `roots` and `plan-nix` are only jobs now, and a build with no jobs has neither.
    const isListed = !isJob && !kept.includes(pair) && (pair.group !== "extraJobs" || known.has(job.to));
    return [...(isListed ? [renameOf(pair)] : []), ...(known.has(job.to) ? [job] : [])];
  });
  return renamed.filter(({ from, to }) => from !== to && !known.has(from));
}

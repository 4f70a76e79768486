/** Which outputs were jobs. iogx's lists of paths become filters, with each output under its new name. */
import { jobName } from "../../components/hydra-jobs/filters.ts";
import type { Workspace } from "../../components/workspace.ts";
import type { TextEdit } from "../../diagnostics/diagnostic.ts";
import { replace } from "../../nix/edit-layout.ts";
import { asOneTerm, nixString, printNix } from "../../nix/print.ts";
import type { Draft } from "../move/draft.ts";
import type { Move } from "../move/move.ts";
import { type Code, contains, fixedTextOf, meaning, stringOf } from "../old/code.ts";
import type { Field } from "../old/fields.ts";
import { walkCode } from "../old/references.ts";
import { jobOf, type Pair } from "./names.ts";
import { switchOf } from "./sections.ts";
import { TEXT } from "./terms.ts";

export interface OldJobs {
  readonly enable?: Field | undefined;
  readonly systems?: Field | undefined;
  readonly included?: Field | undefined;
  readonly excluded?: Field | undefined;
  /** Whether all packages, checks and shells were jobs, besides `included`. */
  readonly hasUsual?: Field | boolean | undefined;
  /** Filters for what were jobs in their place. */
  readonly usual?: readonly string[] | undefined;
  /** Filters for what is made now, and was no job. */
  readonly others?: readonly string[];
  readonly includeProfiled?: Field | boolean | undefined;
  readonly excludeProfiled?: Field | undefined;
  readonly includePreCommit?: Field | undefined;
}

const groups = ["packages", "checks", "devShells"];

/** `kept` are the old names that still work. */
export function moveJobs(move: Move, old: OldJobs, pairs: readonly Pair[], kept: readonly Pair[], preview: Workspace) {
  const jobs = move.draft("hydra-jobs");
  if (switchOf(old.enable, true) !== true) jobs.lift(["enable"], old.enable);
  const systems = preview.systems.filter((system) => system !== "aarch64-linux");
  if (old.systems) jobs.lift(["systems"], old.systems);
  else if (systems.length < preview.systems.length) jobs.write(["systems"], systems);

  const outputs = preview.systems.flatMap((system) =>
    preview.predict(system).outputs.map(({ path }) => path.join(".")),
  );
  const extras = move.has("haskell-project") ? ["*roots", "*plan-nix"] : [];
  const filtersFor = (path: string, isExcluded: boolean): string[] => {
    if (groups.includes(path)) return [path, ...(path === "packages" ? extras : [])];
    if (path === "x-jobs") return ["*mingwW64:*"];
    const inside = pairs.filter(({ from }) => `${from.join(".").replace(/^hydraJobs\./, "")}.`.startsWith(`${path}.`));
    if (inside.length === 0 || path === "apps") return [path];
    // Our own short names, and the old ones that were kept, would build the same thing again.
    const aliases = inside.flatMap((pair) => {
      const short = `${pair.group}.${/^[^:]+:exe:([^:]+)$/.exec(pair.name)?.[1]}`;
      const isNew = outputs.includes(short) && !pairs.some(({ from }) => from.join(".") === short);
      const isOnly =
        isNew && outputs.filter((one) => /^packages\.[^:]+:exe:/.test(one)).every((one) => one.endsWith(pair.name));
      const own = kept.includes(pair) ? [pair.from.map(jobName).join(".")] : [];
      return [...(isNew ? [short] : []), ...(isOnly ? [`${pair.group}.default`] : []), ...own];
    });
    return [...new Set([...inside.map((pair) => jobOf(pair).join(".")), ...(isExcluded ? aliases : [])])];
  };

  const switched = typeof old.hasUsual === "object" ? old.hasUsual : undefined;
  const hasUsual = switchOf(switched, old.hasUsual !== false);
  const usual = printNix(
    old.usual ?? [...groups.filter((group) => outputs.some((one) => one.startsWith(`${group}.`))), ...extras],
  );
  const condition = hasUsual === undefined && switched?.value && asOneTerm(jobs.text(switched.value));
  const first = condition ? `${jobs.need("lib")}.optionals ${condition} ${usual}` : hasUsual ? usual : undefined;
  if (old.included) liftPaths(move, jobs, "include", old.included, first, (path) => filtersFor(path, false));
  else if (hasUsual !== true || old.usual) jobs.set(["include"], first ?? "[ ]", switched);
  const others = old.others?.length ? printNix(old.others) : undefined;
  if (old.excluded) liftPaths(move, jobs, "exclude", old.excluded, others, (path) => filtersFor(path, true));
  else if (others) jobs.set(["exclude"], others);

  const { includeProfiled, excludeProfiled, includePreCommit } = old;
  const isExcluded = switchOf(excludeProfiled, true);
  if (includeProfiled === true || isExcluded === false) jobs.write(["includeProfiled"], true, excludeProfiled);
  else if (isExcluded === undefined)
    jobs.lift(["includeProfiled"], excludeProfiled, { wrap: (text) => `!${asOneTerm(text)}` });
  else if (includeProfiled && switchOf(includeProfiled, false) !== false)
    jobs.lift(["includeProfiled"], includeProfiled);
  if (switchOf(includePreCommit, true) !== true) jobs.lift(["includePreCommit"], includePreCommit);
}

const OF_A_BUILD = /ghc|-(exe|lib|test|bench)-|profiled|project-|pre-commit|x-jobs/;

/** Lifts a list of paths after the filters `first`, and renames the strings that it is made of. */
function liftPaths(
  move: Move,
  jobs: Draft,
  option: string,
  field: Field,
  first: string | undefined,
  filtersFor: (path: string) => string[],
) {
  const { old } = move;
  const { value } = field.entries[0];
  const edits: TextEdit[] = [];
  let isNested = false;
  const seen = new Set<unknown>();
  const visit = (start: Code): void =>
    walkCode(start, (code) => {
      const { file, expr } = code;
      if (seen.has(expr)) return false;
      seen.add(expr);
      if (expr.kind === "variable" || expr.kind === "select") visit(old.peek(code));
      if (expr.kind !== "string") return true;
      const path = stringOf(code);
      if (path === undefined) {
        const text = fixedTextOf(expr);
        if (OF_A_BUILD.test(text) || /^(packages|checks|devShells)\./.test(text)) {
          const written = file.text.slice(expr.start, expr.end);
          jobs.leave(
            written,
            `\`${option}\` builds a name that may have changed; \`iog-flake outputs\` lists the new ones`,
          );
        }
        return false;
      }
      const filters = filtersFor(path).map(nixString);
      if (filters.join() === nixString(path)) return false;
      const isItem = file === value.file && contains(value.expr, expr) && file.names.parentOf(expr)?.kind === "list";
      if (isItem) edits.push(replace(file.syntax, expr, filters.join(" ")));
      else old.claim(code, meaning(TEXT, filters.length > 1 ? `[ ${filters.join(" ")} ]` : filters.join()));
      isNested ||= !isItem && filters.length > 1;
      return false;
    });
  visit(value);
  const flat = (text: string) => (isNested ? `${jobs.need("lib")}.flatten ${asOneTerm(text)}` : text);
  const joined = (text: string) =>
    first ? `${first}\n++ ${/^(if|let|with|assert)\b/.test(text) ? asOneTerm(text) : text}` : text;
  jobs.lift([option], field, { edits, wrap: (text) => joined(flat(text)) });
}

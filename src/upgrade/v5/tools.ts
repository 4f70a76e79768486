/** The template's table of Haskell tools, which has a row for each variant. */
import { versionOfCompiler } from "../../components/haskell-project/compilers.ts";
import { nixString } from "../../nix/print.ts";
import type { Move } from "../move/move.ts";
import { select } from "../move/site.ts";
import { type Code, callOf, lastName, placeOf, stringOf, writtenText } from "../old/code.ts";
import { type Field, type Fields, fieldsOfSet } from "../old/fields.ts";
import type { OldProject } from "../old/project.ts";
import { walkCode } from "../old/references.ts";
import { BASE, type Build, calleeBuild, isDefault, isOwnKey, OWN } from "./builds.ts";
import type { Project } from "./project.ts";
import { usesOf } from "./search.ts";
import type { ShellCall } from "./shell-call.ts";

export interface Tools {
  /** By name: the item `tools.<name>` of the shell's packages. */
  readonly items: ReadonlyMap<string, Code>;
  /** The variable `tools` in each item that has left the list. */
  readonly taken: readonly Code[];
}

const SERVER = "haskell-language-server";

/** Takes the items `tools.<name>` out of the shell's packages. `asked` is the `tools` of `shellFor` itself. */
export function takeTools(move: Move, packages: readonly Code[], asked: Field | undefined): Tools {
  const items = new Map<string, Code>();
  const taken: Code[] = [];
  if (asked && !asked.members) return { items, taken };
  const take = (code: Code, set: Code) => {
    move.omitted.set(code.expr, code.expr);
    taken.push(set);
  };
  for (const code of packages) {
    const [set, name] = [setOf(code), lastName(code)];
    const isOneStep = code.expr.kind === "select" && code.expr.path.length === 1;
    if (!set || !name || !isOneStep || items.has(name) || asked?.members?.get(name) || !makesTools(move.old, set))
      continue;
    items.set(name, code);
    take(code, set);
  }
  // The shell brings the wrapper along with the server.
  const server = items.get(SERVER);
  const wrapper = server && `${writtenText(server)}.package.components.exes.${SERVER}-wrapper`;
  for (const code of packages) if (writtenText(code) === wrapper) take(code, setOf(code) as Code);
  return { items, taken };
}

/** The variable in `variable.name`. */
export function setOf({ file, expr }: Code): Code | undefined {
  return expr.kind === "select" && !expr.fallback && expr.subject.kind === "variable"
    ? { file, expr: expr.subject }
    : undefined;
}

/** Whether a name of this file is defined with haskell.nix's `tool` or `tools`, however indirectly. */
function makesTools(old: OldProject, start: Code): boolean {
  const seen = new Set([start.expr]);
  let found = false;
  for (const expr of seen) {
    const definition = expr.kind === "variable" ? start.file.names.lookUp(expr.name, expr) : undefined;
    if (definition?.kind !== "binding" || old.meaningOf({ file: start.file, expr }, true)) continue;
    for (const binding of definition.bindings.filter((one) => one.kind === "assign")) {
      walkCode({ file: start.file, expr: binding.value }, (code) => {
        if (code.expr.kind === "variable" && !start.file.names.isInherited(code.expr)) seen.add(code.expr);
        found ||= code.expr.kind === "select" && /^tools?$/.test(lastName(code) ?? "");
      });
    }
  }
  return found;
}

/** Writes `tools`: versions if the table says no more than that, and else the table's own packages. */
export function moveTools(
  move: Move,
  tools: Tools,
  inHooks: readonly Code[],
  shell: ShellCall,
  project: Project,
): void {
  const draft = move.draft("shell");
  const versions = versionsOf(move.old, tools, inHooks, shell, project);
  for (const [name, code] of tools.items) {
    const known = versions?.get(name);
    const text = known ? nixString(known.version) : wholeText(move, code);
    draft.set(["tools", name], text, { place: placeOf(code) });
    draft.alsoFrom(known?.cells ?? []);
  }
}

function wholeText(move: Move, code: Code): string {
  return select(move.draft("shell").text(setOf(code) as Code), [lastName(code) as string]);
}

function versionsOf(
  old: OldProject,
  { items, taken }: Tools,
  inHooks: readonly Code[],
  shell: ShellCall,
  project: Project,
) {
  const [set] = taken;
  const gone = new Set([...taken, ...inHooks].map(({ expr }) => expr));
  const uses = set ? usesOf(set) : [];
  if (!set || uses.length !== gone.size || uses.some(({ expr }) => !gone.has(expr))) return undefined;
  const rows = rowsOf(old, old.peek(set), shell);
  const versions = new Map<string, { version: string; cells: Field[] }>();
  for (const [build, row] of rows ?? []) {
    if (row?.rest.length !== items.size) return undefined;
    for (const name of items.keys()) {
      const version = versionOf(old, row.get(name)?.literal, name, build, project);
      if (version === undefined || (versions.get(name)?.version ?? version) !== version) return undefined;
      versions.set(name, { version, cells: [...(versions.get(name)?.cells ?? []), row.get(name) as Field] });
    }
  }
  return versions;
}

/** The tools of each build, for `table.${ghc}` or for a set that serves every shell. */
function rowsOf(old: OldProject, { file, expr }: Code, shell: ShellCall): [Build, Fields | undefined][] | undefined {
  if (expr.kind !== "select") return [[shell.names.length > 0 ? OWN : BASE, fieldsOfSet(old, { file, expr })]];
  const table = { file, expr: expr.subject };
  if (expr.fallback || expr.path.length > 1 || !isOwnKey(old, file, expr.path[0]) || usesOf(table).length > 1)
    return undefined;
  return fieldsOfSet(old, old.peek(table))?.rest.map((row) => [row.name, row.members]);
}

/** The version in `<build>.tool "<name>" "<version>"`, if the shell would build the tool in the same way. */
function versionOf(
  old: OldProject,
  call: Code | undefined,
  name: string,
  row: Build,
  project: Project,
): string | undefined {
  if (!call) return undefined;
  const { callee, given } = callOf(call);
  const [tool, version, more] = given.map((code) => stringOf(code) ?? "");
  if (lastName(callee) !== "tool" || tool !== name || !version || more !== undefined) return undefined;
  const build = calleeBuild(old, call);
  if (build === row || build === OWN || (isDefault(build, project) && isDefault(row, project))) return version;
  const series = (one: Build | undefined) => {
    const compiler =
      one === BASE ? project.compiler : project.variants.find((variant) => variant.name === one)?.compiler;
    const [major = 0, minor = 0] = versionOfCompiler(compiler ?? "") ?? [];
    return major * 100 + minor;
  };
  // shell.nix does this for cabal-fmt by itself.
  return name === "cabal-fmt" && series(build) === 906 && series(row) >= 910 ? version : undefined;
}

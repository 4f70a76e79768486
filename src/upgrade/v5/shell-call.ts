/** Finds the call of `shellFor`, and the shells that are made with it. */
import { nixString } from "../../nix/print.ts";
import { enclosing } from "../../nix/syntax/walk.ts";
import type { Move } from "../move/move.ts";
import { type Code, callOf, lastName, meaning, type OldFile, stringOf, stringsOf } from "../old/code.ts";
import { fieldsOfSet } from "../old/fields.ts";
import type { OldProject } from "../old/project.ts";
import { BASE, buildOf, calleeBuild, isDefault, OWN } from "./builds.ts";
import { StaysCode } from "./parts.ts";
import type { Project } from "./project.ts";
import { behindImport, calledFile, onlyArgument, outermostIn, runsOnce, usesOfValue } from "./search.ts";
import { type Found, OWN_BUILD, SHELL, SHELL_BY_NAME, VARIANT } from "./terms.ts";

export interface ShellCall {
  readonly call: Code;
  /** The variants that it was called for by name. */
  readonly names: readonly string[];
  /** The one of them that is the default build. */
  readonly usual?: string | undefined;
  /** Whether the shell of each variant had the default compiler, as the template's do. */
  readonly ignoresVariant: boolean;
}

/** Undefined when the flake makes no shell with haskell.nix. */
export function openShellCall(move: Move, outputs: OldFile, project: Project, found: Found): ShellCall | undefined {
  const { old } = move;
  const candidates = outermostIn(outputs);
  for (const start of candidates) {
    const maker = behindImport(old, start);
    const { file, expr } = maker;
    if (expr.kind !== "function" || expr.formals) continue;
    const body = { file, expr: expr.body };
    const call = shellFor(old, body, maker, (code) => old.resolve(code));
    const uses = usesOfValue(start);
    if (!call || !uses?.length) continue;
    old.open(start);
    shellFor(old, body, maker, (code) => old.open(code));
    return claimShells(move, { start, maker, call, uses }, project, found);
  }
  for (const start of candidates.filter(({ expr }) => expr.kind === "apply")) {
    const call = shellFor(old, start, undefined, (code) => old.resolve(code));
    if (!call || !isDefault(calleeBuild(old, call), project)) continue;
    shellFor(old, start, undefined, (code) => old.open(code));
    old.claim(start, meaning(SHELL, "default"));
    found.hasOneShell = true;
    return { call, names: [], ignoresVariant: false };
  }
  if (!move.mentions(/\bshellFor\b/)) return undefined;
  throw new StaysCode("shell", "they do not come from one call of `shellFor` for each variant");
}

/** The call that some code comes to. In `{ a = x; b = x; }.${ghc}`, every choice has to come to the same. */
function shellFor(old: OldProject, code: Code, maker: Code | undefined, enter: (code: Code) => Code): Code | undefined {
  const near = old.peek(code);
  const value = calledFile(old, near) ? enter(near) : near;
  const { file, expr } = value;
  const isChoice =
    expr.kind === "select" && !expr.fallback && expr.path.length === 1 && expr.path[0]?.kind === "dynamic";
  const choices = isChoice
    ? (fieldsOfSet(old, old.peek({ file, expr: expr.subject }))?.rest.map(({ literal }) => literal) ?? [])
    : [value];
  const [call] = choices;
  if (!call || choices.some((one) => one?.expr !== call.expr) || !runsOnce(call, maker)) return undefined;
  const { callee } = callOf(call);
  return callee.expr.kind === "select" && lastName(callee) === "shellFor" && onlyArgument(call) ? call : undefined;
}

interface Maker {
  /** The value of the binding that the template calls `mkShell`. */
  readonly start: Code;
  /** The function that it comes to. */
  readonly maker: Code;
  readonly call: Code;
  readonly uses: readonly Code[];
}

/** The function takes a variant's name, as in the template, or the variant itself. */
function claimShells(move: Move, { start, maker, call, uses }: Maker, project: Project, found: Found): ShellCall {
  const { old } = move;
  const all = project.variants.map(({ name }) => name);
  const calls = uses.map((use) => callAround(use));
  const builds = calls.map((one) => one && buildOf(old, onlyArgument(one)));
  const takesProject = builds.every((build) => build === BASE || (typeof build === "string" && all.includes(build)));
  old.give(maker, takesProject ? meaning(OWN_BUILD) : meaning(VARIANT, "name"));
  const build = calleeBuild(old, call);
  if (build !== OWN && (takesProject || !isDefault(build, project)))
    throw new StaysCode("shell", "`shellFor` is not called on the project or on the shell's own variant");

  const chosen = calls.map((one, index) => {
    const given = one && onlyArgument(one);
    return takesProject ? builds[index] : given && stringOf(old.peek(given));
  });
  const namesOf = (use: Code, index: number): string[] => {
    const one = chosen[index];
    const listed = typeof one === "string" ? [one] : (namesAround(old, use, all) ?? (build === OWN ? all : []));
    if (listed.length > 0 && listed.every((name) => all.includes(name))) return listed;
    throw new StaysCode("shell", "they are not named after the project's variants");
  };
  const names = takesProject ? [] : [...new Set(uses.flatMap(namesOf))];
  const usual = names.find((name) => isDefault(name, project));
  const ignoresVariant = build !== OWN && names.some((name) => !isDefault(name, project));
  if (ignoresVariant && usual === undefined)
    throw new StaysCode("shell", "none of them is for the default build, whose compiler they all have");

  for (const [index, one] of calls.entries()) {
    const name = chosen[index];
    if (one && name) old.claim(one, meaning(SHELL, typeof name === "string" && name !== usual ? name : "default"));
  }
  old.claim(start, meaning(SHELL_BY_NAME));
  found.variantText = variantText(project, names, usual ?? names[0] ?? "");
  return { call, names, usual, ignoresVariant };
}

function callAround({ file, expr }: Code): Code | undefined {
  const parent = file.names.parentOf(expr);
  return parent?.kind === "apply" && parent.callee === expr ? { file, expr: parent } : undefined;
}

/** The names that the function gets in `genAttrs names mkShell`, or in a `mapAttrs` over the variants. */
function namesAround(old: OldProject, { file, expr }: Code, all: string[]): string[] | undefined {
  for (const outer of enclosing(file.syntax.root, expr.start).toReversed()) {
    const { callee, given } = callOf({ file, expr: outer });
    const [first, second, more] = given;
    if (!first || !second || more) continue;
    if (lastName(callee) === "genAttrs") return stringsOf(old.peek(first));
    if (lastName(callee) === "mapAttrs")
      return /^cabalProject\.(projectVariants|args\.flake\.variants)$/.test(
        old.meaningOf(second, true)?.path.join(".") ?? "",
      )
        ? all
        : undefined;
  }
  return undefined;
}

/** shell.nix is read for every build. One that had no shell gets the settings of the default one. */
function variantText(
  { compiler, variants }: Project,
  names: readonly string[],
  usual: string,
): NonNullable<Found["variantText"]> {
  const isCompiler =
    usual === compiler && variants.every((one) => one.name === one.compiler && names.includes(one.name));
  const others = names.filter((name) => name !== usual);
  return (site, isInShell) => {
    if (!isInShell || (others.length === 0 && !isCompiler)) return nixString(usual);
    if (isCompiler) return site.need("compiler");
    const own = site.need("project", "variant");
    return `if builtins.elem ${own} [ ${others.map(nixString).join(" ")} ] then ${own} else ${nixString(usual)}`;
  };
}

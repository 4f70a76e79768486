/** The compilers and the settings that iogx made its haskell.nix projects from. */
import { posix } from "node:path";
import { asOneTerm } from "../../nix/print.ts";
import type { Move } from "../move/move.ts";
import { type Code, constantOf, lastName, meaning, placeOf, stringOf, stringsOf } from "../old/code.ts";
import type { Field, Fields } from "../old/fields.ts";
import { usesArgumentsOf, walkCode, wholeOf } from "../old/references.ts";
import { moveCabalProject } from "../v4/cabal-project.ts";
import {
  fieldsOf,
  given,
  keepInComment,
  leaveField,
  leaveRest,
  renamedFields,
  type Source,
  take,
  writtenCode,
} from "./sections.ts";
import type { Facts } from "./terms.ts";

export interface Matrix {
  readonly compilers: Field | undefined;
  readonly defaultCompiler: Field | undefined;
  /** Whether to build for Windows: an option that is false or null when not, or else the default. */
  readonly cross: Field | boolean;
  /** The project's folder in the root, as a string. */
  readonly folder?: Field | undefined;
}

/** Call it before anything that may name a build. */
export function moveMatrix(move: Move, facts: Facts, matrix: Matrix): void {
  const draft = move.draft("haskell-project");
  const { compilers, defaultCompiler, cross, folder } = matrix;
  facts.compilers = compilers ? stringsOf(compilers.literal) : ["ghc8107"];
  facts.defaultCompiler = defaultCompiler ? stringOf(defaultCompiler.literal) : facts.compilers?.[0];

  const known = folder ? stringOf(folder.literal) : ".";
  const src = posix.normalize(`${facts.root}/${known ?? "."}/.`);
  if (known === undefined) {
    draft.lift(["src"], folder, { wrap: (text) => `${draft.pathTo(src)} + "/\${${text}}"` });
  } else if (src !== ".") draft.set(["src"], draft.pathTo(src), folder);

  if (compilers) draft.lift(["compilers"], compilers);
  else draft.write(["compilers"], ["ghc8107"]);
  if (facts.compilers?.length !== 1 || !facts.defaultCompiler) draft.lift(["defaultCompiler"], defaultCompiler);

  const targets = '[ "mingwW64" ]';
  const field = typeof cross === "boolean" ? undefined : cross;
  const isOn = field ? (stringOf(field.literal) ? true : constantOf(field.literal)) : cross;
  if (isOn === true) draft.set(["crossTargets"], targets, field);
  else if (isOn === undefined) {
    const test = (text: string) =>
      /System$/.test(field?.name ?? "") ? `(${asOneTerm(text)} != null)` : asOneTerm(text);
    draft.lift(["crossTargets"], field, { wrap: (text) => `${draft.need("lib")}.optionals ${test(text)} ${targets}` });
  }
  if (move.draft("haskell-project").has("crossTargets"))
    move.notes.push("The tests for Windows are built on x86_64-linux, but no job runs them under Wine any more.");

  draft.write(["profiling"], true);
  for (const name of profiledVariants(facts).slice(1)) {
    draft.write(["variants", name], { compiler: name.replace("-profiled", ""), profiling: true });
  }
  if (!facts.compilers || !facts.defaultCompiler)
    move.notes.push(
      "Only the default compiler has a profiled build now. `variants` in haskell-project.nix adds others.",
    );
}

function profiledVariants({ compilers, defaultCompiler }: Facts): string[] {
  const others = defaultCompiler ? (compilers ?? []).filter((name) => name !== defaultCompiler) : [];
  return ["profiled", ...others.map((name) => `${name}-profiled`)];
}

/** What differs between builds, as a haskell.nix project module can tell it. */
export const perBuild = {
  haskellCompiler: { text: "config.compiler-nix-name", uses: ["config"] },
  enableProfiling: { text: "config._module.args.profiled or false", uses: ["config"] },
  enableCross: { text: "pkgs.stdenv.hostPlatform != pkgs.stdenv.buildPlatform", uses: ["pkgs"] },
};

/** Makes `perBuild.enableProfiling` true where it should be. */
export function markProfiled(move: Move, facts: Facts): void {
  const draft = move.draft("haskell-project");
  for (const name of profiledVariants(facts))
    draft.set(["variants", name, "extraArgs"], "{ _module.args.profiled = true; }");
}

/** The uses of one of a function's arguments. */
export function usesOf({ file, expr: fn }: Code, name: string, within: Code = { file, expr: fn }): Code[] {
  const uses: Code[] = [];
  walkCode(within, (code) => {
    const definition = code.expr.kind === "variable" && code.expr.name === name && file.names.lookUp(name, code.expr);
    if (definition && definition.kind === "argument" && definition.owner === fn) uses.push(code);
  });
  return uses;
}

/** The keys of `meta` that a file may read. */
function metaKeys(fn: Code): string[] {
  const keys = usesOf(fn, "meta").flatMap(({ file, expr }) => {
    const parent = file.names.parentOf(expr);
    const [key] = parent?.kind === "select" && parent.subject === expr ? parent.path : [];
    return key?.kind === "static" ? [key.name] : ["enableHaddock", ...Object.keys(perBuild)];
  });
  return [...new Set(keys)].sort();
}

function supplyMeta(move: Move, facts: Facts, fn: Code): void {
  const keys = metaKeys(fn);
  const [only, another] = facts.compilers ?? [];
  const values = keys.map((key) => {
    if (key === "haskellCompiler" && only && !another) return { text: `"${only}"`, uses: [] };
    return Object.hasOwn(perBuild, key) ? perBuild[key as keyof typeof perBuild] : { text: "false", uses: [] };
  });
  const lines = keys.map((key, index) => `${key} = ${values[index]?.text};`);
  const text = lines.length > 1 ? `{\n  ${lines.join("\n  ")}\n}` : `{ ${lines.join("")} }`;
  const uses = values.flatMap((value) => value.uses);
  if (uses.length === 0) move.old.pass(fn.expr, "meta", writtenCode(fn.file.path, text));
  else move.draft("haskell-project").supplied = { meta: { text, uses } };
  if (keys.includes("enableProfiling")) markProfiled(move, facts);
}

/** `lib` is the same for every build, so a name for `pkgs.lib` need not keep code inside a function. */
function claimLib(move: Move, fn: Code): void {
  walkCode(wholeOf(fn.file), (code) => {
    const { file, expr } = code;
    const isLib = expr.kind === "select" && expr.path.length === 1 && lastName(code) === "lib";
    const isNamed = isLib && file.names.parentOf(expr)?.kind === "let";
    if (isNamed && usesOf(fn, "pkgs", code).some((use) => use.expr === expr.subject))
      move.old.claim(code, meaning("lib"));
  });
}

const defaults = {
  cabalProjectLocal: '""',
  cabalConfig: '""',
  sha256map: "{ }",
  shaMap: "{ }",
  shellWithHoogle: "false",
  modules: "[ ]",
  overlays: "[ ]",
};

/** Options of a haskell.nix module, which tell one from a set of packages. */
const MODULE_KEY =
  /^(packages|imports|config|reinstallableLibGhc|nonReinstallablePkgs|ghcOptions|(enable|do|dont)[A-Z]\w+)$/;

/**
 * v2's haskell-project.nix and v3's cabal-project.nix. iogx called them inside `cabalProject'`, so their `pkgs` knows
 * the cross target; for `overlays` alone it did not. Gives `shellWithHoogle`.
 */
export function moveProjectFile(move: Move, facts: Facts, source: Source | undefined, isDraft = false) {
  const { old } = move;
  const draft = move.draft("haskell-project");
  const fn = source?.fn;
  if (source) move.setHome(source.body.file, draft);
  if (fn) claimLib(move, fn);
  if (fn) supplyMeta(move, facts, fn);
  const fields = fieldsOf(move, source, defaults);
  const [hoogle, overlays] = [fields.take("shellWithHoogle"), given(fields, "overlays")];
  const unread = given(fields, "shellBuildInputs");
  const sets = [given(fields, "packages"), isDraft ? given(fields, "modules") : undefined].flatMap((one) => one ?? []);
  const known: Fields = renamedFields(move, {
    sha256map: given(fields, "sha256map", "shaMap"),
    cabalProjectLocal: given(fields, "cabalProjectLocal", "cabalConfig"),
    modules: take(fields, "modules"),
  });
  const place = placeOf(source?.body ?? writtenCode("flake.nix", "null"));
  moveCabalProject(move, { fields: known, fn, place, overlays: () => undefined }, true);

  // Before `modules` was a list, it and `packages` were one set.
  for (const field of sets) {
    const isInner = fn && field.entries.some(({ value }) => usesArgumentsOf(old, value, fn.expr));
    const target = isInner ? draft.module(["extraArgs"], fn) : draft;
    const isModule =
      field.name === "modules" && (field.members?.rest.some(({ name }) => MODULE_KEY.test(name)) ?? true);
    const text = target.valueText(field);
    const module = isModule
      ? asOneTerm(text)
      : text === "packages"
        ? "{ inherit packages; }"
        : `{ packages = ${text}; }`;
    if (target.has("modules")) leaveField(draft, field, "add this to `modules`");
    else target.set(["modules"], `[ ${module} ]`, field);
  }
  if (fn && (overlays || (hoogle && constantOf(hoogle.literal) === undefined))) {
    old.pass(fn.expr, "pkgs", meaning("pkgs"));
    old.pass(fn.expr, "config", writtenCode(fn.file.path, "{ }"));
  }
  draft.lift(["overlays"], overlays);
  if (unread) keepInComment(draft, unread, "Nothing read this. `packages` in shell.nix adds to the shell:");
  leaveRest(move, "haskell-project", fields);
  return hoogle;
}

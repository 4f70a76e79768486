/** The user's own call of haskell.nix's `cabalProject'`, as haskell-project.nix. */
import { posix } from "node:path";
import { asOneTerm, printNix, rawNix } from "../../nix/print.ts";
import type { Draft } from "../move/draft.ts";
import type { Move } from "../move/move.ts";
import { type Code, callOf, itemsOf, lastName, pathOf, stringOf, writtenText } from "../old/code.ts";
import { type Field, type Fields, fieldsOfSet } from "../old/fields.ts";
import { usesArgumentsOf, walkCode } from "../old/references.ts";
import { isEmpty } from "../settings/shell.ts";
import type { CabalCall } from "./cabal-call.ts";

const CHAP = /^https:\/\/(chap\.intersectmbo\.org|input-output-hk\.github\.io\/cardano-haskell-packages)\/?$/;

export interface Builds {
  /** The default compiler, if it is written out. */
  readonly compiler: string | undefined;
  readonly variants: readonly string[];
  readonly hasOtherCompilers: boolean;
  /** `shell.withHoogle`, for shell.nix. Null when haskell.nix is still told directly. */
  readonly withHoogle: Field | null | undefined;
}

export interface Surroundings {
  /** Whether nixpkgs had iohk-nix's overlays. */
  readonly cardano?: boolean;
  /** Whether code that stays reads haskell.nix's own shell and variants. */
  readonly isReadRaw?: boolean;
}

export function moveCabalProject(move: Move, found: CabalCall, hasCross: boolean, around: Surroundings = {}): Builds {
  const { cardano = true, isReadRaw = false } = around;
  const draft = move.draft("haskell-project");
  const { fields, fn } = found;
  // The function's `pkgs` is that of the build, which knows the cross target. What uses it has to stay in a function.
  const isInner = ({ entries }: Field) =>
    !!fn && entries.some(({ value }) => usesArgumentsOf(move.old, value, fn.expr));
  const needsFunction = fields.rest.some(isInner);
  const raw = (path: readonly string[], field: Field) => {
    if (fn && needsFunction) draft.module(["extraArgs"], fn).lift(path, field);
    else draft.lift(["extraArgs", ...path], field);
  };
  const take = (name: string) => {
    const field = fields.get(name);
    return field && !isInner(field) ? fields.take(name) : undefined;
  };

  draft.lift(["name"], take("name"));
  moveSource(move, fields, isInner);
  const named = take("compiler-nix-name");
  const chosen = named?.value && withoutPriority(named.value);
  const compiler = stringOf(chosen && move.old.peek(chosen));
  const variants = fields.get("flake")?.members?.get("variants");
  const each = variants?.members?.rest ?? [];
  const plain = each.filter((one) => !hasCross && compilerAlone(one) === one.name && one.name !== compiler);
  if (chosen) {
    const compilers = [rawNix(asOneTerm(draft.text(chosen))), ...plain.map(({ name }) => name)];
    draft.set(["compilers"], printNix(compilers), named);
  }
  if (cardano) draft.write(["cardano"], true);

  const inputMap = take("inputMap");
  const isChap = ({ name, value }: Field) =>
    cardano && CHAP.test(name) && !!value && draft.peekText(value) === "inputs.CHaP";
  if (inputMap && !inputMap.members) draft.lift(["inputMap"], inputMap);
  for (const entry of inputMap?.members?.rest ?? []) if (!isChap(entry)) draft.lift(["inputMap", entry.name], entry);
  for (const name of ["sha256map", "cabalProjectLocal", "modules"]) {
    const field = take(name);
    if (field && !isEmpty(field) && !saysNothing(move, field)) draft.lift([name], field);
  }
  if (stringOf(fields.get("index-state")?.literal)) draft.lift(["indexState"], take("index-state"));
  if (stringOf(fields.get("cabalProjectFileName")?.literal)) draft.lift(["projectFile"], take("cabalProjectFileName"));

  for (const variant of each) {
    if (!chosen || !plain.includes(variant)) moveVariant(draft, variant, isInner(variant) ? fn : undefined);
  }
  if (variants && !variants.members && !isReadRaw)
    draft.leave("", "the variants under `extraArgs` have no outputs until you list them under `variants`");

  let withHoogle: Field | null | undefined;
  for (const field of fields.rest) {
    const members = field.name === "shell" || field.name === "flake" ? field.members : undefined;
    if (field.name === "shell" && !isReadRaw) {
      const given = members?.get("withHoogle");
      withHoogle = members && given && !isInner(given) ? members.take("withHoogle") : given ? null : undefined;
    }
    if (field.name === "flake" && variants?.members) members?.take("variants");
    if (members) for (const member of members.rest) raw([field.name, member.name], member);
    else raw([field.name], field);
  }
  const overlays = found.overlays(draft);
  if (overlays) draft.set(["overlays"], overlays, found);
  const hasOtherCompilers = each.some((one) => one.members?.get("compiler-nix-name") !== undefined);
  return { compiler, variants: each.map(({ name }) => name), hasOtherCompilers, withHoogle };
}

/** `check` needs the folder. A source that is filtered as well stays as haskell.nix's own `src`. */
function moveSource(move: Move, fields: Fields, isInner: (field: Field) => boolean): void {
  const draft = move.draft("haskell-project");
  const field = fields.get("src");
  const source = field?.literal;
  if (!field || !source) return;
  const isSelf = move.old.meaningOf(source, true)?.path.join(".") === "self";
  const folders: string[] = [];
  walkCode(source, (code) => {
    const path = pathOf(code);
    if (path !== undefined && move.old.disk.kind(path) === "folder") folders.push(posix.normalize(`${path}/.`));
  });
  const [folder] = folders;
  if (folder !== undefined && folder !== ".") draft.set(["src"], draft.pathTo(folder), field);
  if (isSelf || (folder !== undefined && pathOf(source) !== undefined)) fields.take("src");
  else if (folder === undefined && !isInner(field)) draft.lift(["src"], fields.take("src"));
}

/** `x` for `lib.mkDefault x`. Variants outrank the project's compiler anyway. */
function withoutPriority(code: Code): Code {
  const { callee, given } = callOf(code);
  return /^mk(Default|Force)$/.test(lastName(callee) ?? "") && given.length === 1 ? (given[0] as Code) : code;
}

function compilerAlone(variant: Field): string | undefined {
  const [only, another] = variant.members?.rest ?? [];
  return only?.name === "compiler-nix-name" && only.value && !another
    ? stringOf(withoutPriority(only.value))
    : undefined;
}

/** The template's `[ { packages = { }; } ]`. */
function saysNothing(move: Move, field: Field): boolean {
  const modules = itemsOf(field.value)?.map((module) => fieldsOfSet(move.old, module)?.rest);
  return modules?.every((module) => module?.every((one) => one.name === "packages" && isEmpty(one))) ?? false;
}

function isProfiling(modules: Field): boolean {
  const [only, another] = itemsOf(modules.value) ?? [];
  const lines =
    only && !another
      ? writtenText(only)
          .replace(/[\s{}]/g, "")
          .split(";")
          .sort()
      : [];
  return lines.join(" ") === " enableLibraryProfiling=true enableProfiling=true";
}

function moveVariant(draft: Draft, variant: Field, fn: Code | undefined): void {
  const at = (...path: string[]) => ["variants", variant.name, ...path];
  const members = variant.members;
  const compiler = members?.get("compiler-nix-name")?.value;
  const written = compiler && withoutPriority(compiler);
  if (written && (!fn || stringOf(written)))
    draft.set(at("compiler"), draft.text(written), members?.take("compiler-nix-name"));
  const modules = members?.get("modules");
  if (modules && isProfiling(modules)) draft.write(at("profiling"), true, members?.take("modules"));

  // haskell.nix merges what the project's own module says about a variant with ours.
  if (fn && members)
    for (const one of members.rest) draft.module(["extraArgs"], fn).lift(["flake", ...at(one.name)], one);
  else if (fn) draft.module(["extraArgs"], fn).lift(["flake", ...at()], variant);
  else if (!members) draft.lift(at("extraArgs"), variant);
  for (const one of fn ? [] : (members?.rest ?? [])) {
    draft.lift(["modules", "cabalProjectLocal"].includes(one.name) ? at(one.name) : at("extraArgs", one.name), one);
  }
  if (!draft.has(...at())) draft.write(at(), {}, variant);
}

/** The call of haskell.nix, which the template has in project.nix. */
import type { Move } from "../move/move.ts";
import { type Code, callOf, lastName, meaning, type OldFile, pathOf, stringOf } from "../old/code.ts";
import type { Field, Fields } from "../old/fields.ts";
import { isEmpty } from "../settings/shell.ts";
import { isCabalCall, openCabalCall } from "../v4/cabal-call.ts";
import { moveCabalProject } from "../v4/cabal-project.ts";
import { PROJECT } from "../v4/terms.ts";
import { StaysCode } from "./parts.ts";
import { behindImport, onlyArgument, outermostIn, runsOnce } from "./search.ts";
import type { Found } from "./terms.ts";

export interface Variant {
  readonly name: string;
  /** Undefined when it is not written out. */
  readonly compiler: string | undefined;
  /** Whether it is the default build under another name. */
  readonly isAlias: boolean;
}

export interface Project {
  /** The default compiler, if it is written out. */
  readonly compiler: string | undefined;
  /** Those that are builds of haskell-project.nix. */
  readonly variants: readonly Variant[];
}

export function moveProject(move: Move, outputs: OldFile, cardano: boolean, found: Found): Project {
  const { old } = move;
  const isProject = (code: Code) => {
    const call = behindImport(old, code);
    const named = call.expr.kind === "if" ? "extend" : lastName(callOf(call).callee);
    return /^(cabalProject'?|appendOverlays|extend)$/.test(named ?? "") && runsOnce(call) && isCabalCall(old, call);
  };
  const start = outermostIn(outputs).find(isProject);
  if (!start) throw new StaysCode("project", "no call of `cabalProject'` has its arguments written out");
  const call = old.open(start);
  if (call.file !== outputs) move.setHome(call.file, move.draft("haskell-project"));
  found.holdsPackages = lastName(callOf(call).callee) === "cabalProject";
  const cabal = openCabalCall(old, call);
  old.claim(start, meaning(PROJECT, "cabalProject"));

  const { fields } = cabal;
  found.variants = fields.get("flake")?.members?.get("variants");
  const compiler = compilerIn(move, fields);
  const variants = (found.variants?.members?.rest ?? []).map((variant) => describe(move, variant, compiler));
  if (isWholeFlake(move, fields.get("src"))) fields.take("src");
  moveCabalProject(move, cabal, false, { cardano, isReadRaw: true });
  found.hasOneBuild = variants.every(({ isAlias }) => isAlias);
  return { compiler, variants };
}

/**
 * The template's `lib.cleanSource ../.`, which has nothing to take out of the files that git tracks. It matters for a
 * package in the flake's own folder, whose components haskell.nix gives only their own files if the source is cleaned.
 */
function isWholeFlake({ old }: Move, field: Field | undefined): boolean {
  if (old.disk.list(".").some((name) => /\.cabal$|^package\.yaml$/.test(name))) return false;
  const source = field?.literal;
  const named = source && old.meaningOf(callOf(source).callee, true);
  const isCleaned = named?.root === "lib" && named.path.at(-1) === "cleanSource";
  return !!source && isCleaned && /^\.\/?$/.test(pathOf(onlyArgument(source)) ?? "");
}

function compilerIn({ old }: Move, fields: Fields | undefined): string | undefined {
  const value = fields?.get("compiler-nix-name")?.literal;
  const ranked = value && /^mk(Default|Force)$/.test(lastName(callOf(value).callee) ?? "") && onlyArgument(value);
  return stringOf(ranked ? old.peek(ranked) : value);
}

function describe(move: Move, variant: Field, base: string | undefined): Variant {
  const members = variant.members;
  const compiler = members && !members.get("compiler-nix-name") ? base : compilerIn(move, members);
  const namesOnlyBase = members?.rest.length === 1 && !!members.get("compiler-nix-name") && !!base && compiler === base;
  return { name: variant.name, compiler, isAlias: isEmpty(variant) || namesOnlyBase };
}

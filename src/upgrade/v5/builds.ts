/** Which of the project's builds an expression such as `project.projectVariants.${ghc}` is. */
import type { AttrKey } from "../../nix/ast.ts";
import { type Code, callOf, type OldFile } from "../old/code.ts";
import type { OldProject } from "../old/project.ts";
import { PROJECT } from "../v4/terms.ts";
import type { Project } from "./project.ts";
import { OWN_BUILD, VARIANT } from "./terms.ts";

export const BASE = Symbol("the default build");
export const OWN = Symbol("the build that the shell is for");

/** A string is a variant's name. */
export type Build = string | typeof BASE | typeof OWN;

type Step = string | typeof OWN | undefined;

/** The furthest that names are followed, so that a circle of them ends. */
const FURTHEST = 16;

export function buildOf(
  old: OldProject,
  code: Code | undefined,
  more: readonly Step[] = [],
  depth = 0,
): Build | undefined {
  if (!code || depth > FURTHEST) return undefined;
  const named = old.meaningOf(code, true);
  if (!named) {
    const { file, expr } = old.peek(code);
    if (expr.kind !== "select" || expr.fallback) return undefined;
    return buildOf(old, { file, expr: expr.subject }, [...stepsOf(old, file, expr.path), ...more], depth + 1);
  }
  const steps = [...named.path, ...more];
  if (named.root === OWN_BUILD) return steps.length === 0 ? OWN : undefined;
  if (named.root !== PROJECT) return undefined;
  return steps.length === 1 ? BASE : steps.length === 3 && steps[1] === "projectVariants" ? steps[2] : undefined;
}

/** The build in `<build>.shellFor { … }` or `<build>.tool …`. */
export function calleeBuild(old: OldProject, call: Code): Build | undefined {
  const { file, expr } = callOf(call).callee;
  if (expr.kind !== "select") return undefined;
  return buildOf(old, { file, expr: expr.subject }, stepsOf(old, file, expr.path.slice(0, -1)));
}

export function isDefault(build: Build | undefined, { variants }: Project): boolean {
  return build === BASE || variants.some(({ name, isAlias }) => isAlias && name === build);
}

/** Whether a key is `${ghc}` or `"${ghc}"`. */
export function isOwnKey(old: OldProject, file: OldFile, key: AttrKey | undefined): boolean {
  if (key?.kind !== "dynamic") return false;
  const [only, another] = key.expr.kind === "string" ? key.expr.parts : [];
  const expr = only?.kind === "interpolation" && !another ? only.expr : key.expr;
  return old.meaningOf({ file, expr }, true)?.root === VARIANT;
}

function stepsOf(old: OldProject, file: OldFile, path: readonly AttrKey[]): Step[] {
  return path.map((key) => (key.kind === "static" ? key.name : isOwnKey(old, file, key) ? OWN : undefined));
}

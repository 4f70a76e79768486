/** Reads `(pkgs.haskell-nix.cabalProject' …).appendOverlays […]`, however it is spread over names and files. */
import type { Expr } from "../../nix/ast.ts";
import { asOneTerm } from "../../nix/print.ts";
import type { Draft } from "../move/draft.ts";
import { type Code, callOf, itemsOf, lastName, meaning, type Place, placeOf } from "../old/code.ts";
import { type Fields, openFields } from "../old/fields.ts";
import type { OldProject } from "../old/project.ts";
import { PROJECT } from "./terms.ts";

export interface CabalCall {
  readonly fields: Fields;
  /** The function that gives the fields, if they are in one. */
  readonly fn: Code | undefined;
  /** The place of the whole. */
  readonly place: Place;
  /** Its overlays as Nix text, if it has any. */
  overlays(draft: Draft): string | undefined;
}

interface Chain {
  readonly base: Code;
  /** Every expression on the way, each of which is a project. */
  readonly steps: readonly Code[];
  overlays(draft: Draft): string | undefined;
}

type Find = (code: Code) => Code;

/** Whether `openCabalCall` will succeed. It moves nothing. */
export function isCabalCall(old: OldProject, code: Code): boolean {
  const chain = chainOf(old, code, (part) => old.resolve(part));
  const argument = chain && old.resolve(callOf(chain.base).given[0] as Code);
  const body = argument?.expr.kind === "function" ? { file: argument.file, expr: argument.expr.body } : argument;
  return body !== undefined && openFields(old, body, false) !== undefined;
}

export function openCabalCall(old: OldProject, code: Code): CabalCall {
  const chain = chainOf(old, code, (part) => old.open(part)) as Chain;
  const argument = old.open(callOf(chain.base).given[0] as Code);
  const { file, expr } = argument;
  if (expr.kind === "function") old.pass(expr, "lib", meaning("lib"));
  const fields = openFields(old, expr.kind === "function" ? { file, expr: expr.body } : argument) as Fields;
  for (const step of chain.steps) old.claim(step, meaning(PROJECT, "cabalProject"));
  const place = placeOf(chain.steps[0] as Code);
  return { fields, fn: expr.kind === "function" ? argument : undefined, place, overlays: chain.overlays };
}

function chainOf(old: OldProject, start: Code, find: Find, seen = new Set<Expr>()): Chain | undefined {
  const code = find(start);
  const { file, expr } = code;
  if (seen.has(expr)) return undefined;
  const inner = (part: Expr) => chainOf(old, { file, expr: part }, find, new Set([...seen, expr]));
  if (expr.kind === "if") {
    const [yes, no] = [inner(expr.whenTrue), inner(expr.whenFalse)];
    if (!yes || !no || yes.base.expr !== no.base.expr) return undefined;
    const overlays = (draft: Draft) =>
      `if ${draft.text({ file, expr: expr.condition })} then ${yes.overlays(draft) ?? "[ ]"} else ${no.overlays(draft) ?? "[ ]"}`;
    return { base: yes.base, steps: [code, ...yes.steps, ...no.steps], overlays };
  }
  const { callee, given } = callOf(code);
  const [argument, another] = given;
  const name = lastName(callee);
  if (!argument || another) return undefined;
  if (/^cabalProject'?$/.test(name ?? "")) {
    const owner = old.meaningOf(callee, true);
    return owner?.root === "pkgs" && owner.path.length === 2
      ? { base: code, steps: [code], overlays: () => undefined }
      : undefined;
  }
  const isStep =
    callee.expr.kind === "select" && callee.expr.path.length === 1 && /^(appendOverlays|extend)$/.test(name ?? "");
  const before = isStep && callee.expr.kind === "select" ? inner(callee.expr.subject) : undefined;
  if (!before) return undefined;
  const overlays = (draft: Draft) => {
    const earlier = before.overlays(draft);
    if (itemsOf(argument)?.length === 0) return earlier;
    const own = name === "extend" ? `[ ${asOneTerm(draft.text(argument))} ]` : draft.text(argument);
    return earlier ? `${asOneTerm(earlier)} ++ ${asOneTerm(own)}` : own;
  };
  return { base: before.base, steps: [code, ...before.steps], overlays };
}

/** The call of flake-utils in flake.nix, which makes the outputs for each system. */
import type { Expr } from "../../nix/ast.ts";
import { enclosing, walk } from "../../nix/syntax/walk.ts";
import type { OldFlake } from "../begin.ts";
import { select } from "../move/site.ts";
import { type Code, callOf, contains, lastName, meaning, placeOf } from "../old/code.ts";
import { isInput } from "./inputs.ts";
import { StaysCode } from "./parts.ts";
import { inputPath } from "./search.ts";

export interface EachSystem {
  readonly call: Code;
  /** The outputs of one system. */
  readonly body: Code;
}

/** flake-utils' default, which is not iog-flake's. */
export const fourSystems = ["x86_64-linux", "x86_64-darwin", "aarch64-linux", "aarch64-darwin"];

/** Writes `systems`, and gives the function's argument its meaning. */
export function moveSystems({ move, file, call: imported }: OldFlake): EachSystem {
  const { old, pins } = move;
  const functions = enclosing(file.syntax.root, imported.expr.start).filter(({ kind }) => kind === "function");
  for (const expr of callsIn(file.syntax.root)) {
    const call = { file, expr };
    const { callee, given } = callOf(call);
    const name = lastName(callee);
    const fn = given.length === (name === "eachSystem" ? 2 : 1) ? old.peek(given.at(-1) as Code).expr : undefined;
    if (!/^each(Default)?System$/.test(name ?? "") || fn?.kind !== "function" || fn.formals) continue;
    const [input] = inputPath(old, callee) ?? [];
    if (!isInput(pins, input, "flake-utils") || functions.length !== 2 || !contains(fn, imported.expr)) continue;

    const config = move.draft("config");
    const [chosen] = given;
    const hasOwnDefault = pins.declared[input as string]?.inputs?.systems !== undefined;
    if (chosen && given.length === 2) config.set(["systems"], config.text(chosen), { place: placeOf(chosen) });
    else if (hasOwnDefault)
      config.set(["systems"], select(config.need("inputs"), [input as string, "lib", "defaultSystems"]));
    else config.write(["systems"], fourSystems);
    old.give({ file, expr: fn }, meaning("system"));
    return { call, body: { file, expr: fn.body } };
  }
  throw new StaysCode("systems", "they are not made by flake-utils' `eachDefaultSystem` or `eachSystem`");
}

function callsIn(root: Expr): Expr[] {
  const calls: Expr[] = [];
  walk(root, (expr) => {
    if (expr.kind === "apply") calls.push(expr);
  });
  return calls;
}

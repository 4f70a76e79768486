/** Finds the calls of iogx's library that become declarative files. Any other call goes through skeletons/compat. */
import { enclosing } from "../../nix/syntax/walk.ts";
import type { Move } from "../move/move.ts";
import { type Code, callOf } from "../old/code.ts";
import { resultOf } from "../old/project.ts";
import { walkCode, wholeOf } from "../old/references.ts";

export interface LibraryCall {
  readonly call: Code;
  readonly argument: Code;
}

/** The calls of `lib.iogx.<name>` that happen once: those in no function but the one that iogx itself called. */
export function callsOf(move: Move, name: string, outputs: Code): LibraryCall[] {
  const found: LibraryCall[] = [];
  for (const file of move.reached) {
    walkCode(wholeOf(file), (call) => {
      const { callee, given } = callOf(call);
      const [argument, another] = given;
      if (call.expr.kind !== "apply" || !argument || another) return;
      const named = move.old.meaningOf(callee, true);
      if (named?.root !== "lib" || named.path.join(".") !== `iogx.${name}`) return;
      const around = enclosing(file.syntax.root, call.expr.start).filter(({ kind }) => kind === "function");
      const top = resultOf(file.syntax.root);
      const isOnce = around.every(
        (fn) =>
          fn === outputs.expr ||
          fn === top ||
          (file.path === "flake.nix" && fn.start <= outputs.expr.start && outputs.expr.end <= fn.end),
      );
      if (isOnce) found.push({ call, argument });
    });
  }
  return found;
}

/** The parts of a list that is written with `++`. A part that is not written out stays a list. */
export function listParts(move: Move, code: Code): { code: Code; isList: boolean }[] {
  const { file, expr } = move.old.peek(code);
  if (expr.kind === "list") return expr.items.map((item) => ({ code: { file, expr: item }, isList: false }));
  if (expr.kind !== "binary" || expr.operator !== "++") return [{ code, isList: true }];
  return [expr.left, expr.right].flatMap((side) => listParts(move, { file, expr: side }));
}

/** What any generation's flake.nix holds besides its call of iogx. */
import { haskellNixCaches } from "../../components/haskell-project/haskell-nix/wiring.ts";
import type { Workspace } from "../../components/workspace.ts";
import { notUnderstood, type OldFlake } from "../begin.ts";
import type { Move } from "../move/move.ts";
import { type Code, callOf, constantOf, lastName, meaning, stringsOf } from "../old/code.ts";
import type { Field } from "../old/fields.ts";
import type { OutputsFile } from "./outputs.ts";

/** Caches and settings that the Haskell project asks for by itself are left out. */
export function moveNixConfig(move: Move, field: Field | undefined, preview: Workspace): void {
  const config = move.draft("config");
  const members = field?.members;
  if (!members) config.lift(["nixConfig"], field);
  const hasHaskellNix = preview.uses("haskell-project");
  const ours = hasHaskellNix ? haskellNixCaches.flatMap(({ url, publicKey }) => [url, publicKey]) : [];
  for (const one of members?.rest ?? []) {
    const isOurs =
      one.name === "allow-import-from-derivation"
        ? hasHaskellNix && constantOf(one.value) === true
        : one.name.startsWith("extra-") && stringsOf(one.value)?.every((text) => ours.includes(text));
    if (!isOurs) config.lift(["nixConfig", one.name], one);
  }
}

/** Moves what the flake merges with the result of the call, as in `mkFlake { … } // { overlays = …; }`. */
export function moveOutputsAround({ move, call, body }: OldFlake, outputs: OutputsFile): void {
  const parts = (code: Code): Code[] => {
    const { file, expr } = move.old.peek(code);
    const { callee, given } = callOf({ file, expr });
    if (expr.kind === "binary" && expr.operator === "//")
      return [expr.left, expr.right].flatMap((side) => parts({ file, expr: side }));
    return lastName(callee) === "recursiveUpdate" && given.length === 2 ? given.flatMap(parts) : [{ file, expr }];
  };
  const all = parts(body);
  if (!all.some(({ expr }) => expr === call.expr)) {
    const help = "make that call the flake's result, alone or joined to other outputs with `//`";
    throw notUnderstood(call, "the flake does more with this call's result than add outputs to it", help);
  }
  move.old.claim(call, meaning("inputs", "self"));
  for (const part of all) if (part.expr !== call.expr) outputs.add(part);
}

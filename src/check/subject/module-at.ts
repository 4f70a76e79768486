import type { Expr, NixFile } from "../../nix/ast.ts";
import { setOf } from "../../nix/evaluate/values.ts";
import { createEvaluator } from "../../nix/evaluate.ts";
import { enclosing } from "../../nix/syntax/walk.ts";
import type { Value } from "../../nix/value.ts";
import { possibilities } from "../../options/match.ts";
import { Setting } from "../../options/setting.ts";
import type { Disk } from "../../project/disk.ts";
import { NixFiles } from "../../workspace/nix-files.ts";
import { spanIn } from "./flake.ts";

/** No Nix text can spell this variable. */
const GIVEN = "<given>";

/**
 * The haskell.nix module, or list of them, that an expression deep inside a file stands for. Every argument of the
 * functions around it is taken for unknown, but for the usual `lib`, `pkgs` and `inputs`. That is a guess, so nothing
 * that fails here is reported.
 */
export function moduleAt(disk: Disk, { source, root }: NixFile, target: Expr): Setting[] {
  const files = new NixFiles(disk);
  const evaluator = createEvaluator({
    load: (path) => files.load(path),
    readText: (path) => disk.text(path)?.text,
    exists: (path) => disk.kind(path) !== undefined,
    report: () => {},
  });
  const at = spanIn(source, target);
  const range = { start: target.start, end: target.end };
  const usual = [...evaluator.standardArguments(undefined, at)];
  const called = (value: Value) => {
    if (value.kind !== "function") return value;
    const named = usual.filter(([name]) => value.formals?.some((formal) => formal.name === name) ?? true);
    return value.call(() => ({ ...setOf(named, at), open: true, reference: [] }), at);
  };

  const chain = enclosing(root, target.start + 1);
  const body = chain.slice(0, Math.max(0, chain.indexOf(target))).reduceRight((inner, outer, index) => {
    return inScopeOf(outer, chain[index + 1], inner);
  }, target);
  const whole: Expr = { kind: "function", ...range, parameter: { name: GIVEN, ...range }, formals: undefined, body };
  const value = called(evaluator.evaluate({ source, root: whole, comments: [] }));
  const modules = value.kind === "list" && !value.open ? value.items.map((item) => item.value()) : [value];
  return modules.map((module) => new Setting({ type: { kind: "any" } }, possibilities(called(module)), at));
}

/** `body`, with the names that `outer` gives to its child `child`. */
function inScopeOf(outer: Expr, child: Expr | undefined, body: Expr): Expr {
  const range = { start: outer.start, end: outer.end };
  if (outer.kind === "with") return child === outer.body ? { ...outer, body } : body;
  if (outer.kind === "let" || outer.kind === "legacyLet" || (outer.kind === "set" && outer.recursive)) {
    return { kind: "let", ...range, bindings: outer.bindings, body };
  }
  if (outer.kind !== "function") return body;
  const names = [outer.parameter ?? [], outer.formals?.entries.map(({ name }) => name) ?? []].flat();
  const from: Expr = { kind: "variable", ...range, name: GIVEN };
  return { kind: "let", ...range, bindings: [{ kind: "inherit", ...range, from, names }], body };
}

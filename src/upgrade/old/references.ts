/** Walks over the names that old code uses, and the files that it reaches. */
import type { Expr } from "../../nix/ast.ts";
import { type Definition, staticSteps } from "../../nix/names.ts";
import { walk } from "../../nix/syntax/walk.ts";
import { bindingsOf, type Code, contains, type Meaning, type OldFile, pathOf } from "./code.ts";
import type { Arguments, OldProject } from "./project.ts";

/** Visits every expression, and also the value of each name of an `inherit`. */
export function walkCode({ file, expr: root }: Code, visit: (code: Code) => unknown): void {
  walk(root, (expr) => {
    if (visit({ file, expr }) === false) return false;
    for (const binding of bindingsOf(expr)) {
      if (binding.kind !== "inherit" || (expr.kind !== "set" && expr.kind !== "let")) continue;
      for (const name of binding.names) visit({ file, expr: file.names.inherited(expr, binding.from, name) });
    }
    return true;
  });
}

export function wholeOf(file: OldFile): Code {
  return { file, expr: file.syntax.root };
}

/** Whether some code uses a function's arguments, itself or through names that are defined outside it. */
export function usesArgumentsOf(old: OldProject, code: Code, fn: Expr, seen = new Set<Expr>()): boolean {
  if (seen.has(code.expr)) return false;
  seen.add(code.expr);
  let found = false;
  const inner = (expr: Expr) => usesArgumentsOf(old, { file: code.file, expr }, fn, seen);
  walkCode(code, ({ file, expr }) => {
    if (found || expr.kind !== "variable" || old.meaningOf({ file, expr })?.root === "lib") return;
    const definition = file.names.lookUp(expr.name, expr);
    if (definition.kind === "with") found = definition.scopes.some(({ scope }) => inner(scope));
    else if (definition.kind === "argument") {
      const passed = old.passedTo(definition);
      found = passed ? "expr" in passed && usesArgumentsOf(old, passed, fn, seen) : definition.owner === fn;
    } else if (definition.kind === "binding" && !contains(code.expr, definition.owner)) {
      found = partsOf(old, file, definition).some(inner);
    }
  });
  return found;
}

function partsOf(old: OldProject, file: OldFile, definition: Extract<Definition, { kind: "binding" }>): Expr[] {
  const value = old.valueOf(file, definition);
  if (value && "expr" in value) return [value.expr];
  return definition.bindings.flatMap((binding) => (binding.kind === "assign" ? [binding.value] : []));
}

/** A direct import that hands iogx's arguments on: `import ./a.nix { inherit pkgs inputs; }`. */
export interface Handover {
  readonly file: OldFile;
  /** The arguments that are iogx's own, under their own names. */
  readonly given: Arguments;
}

export function handoverIn(old: OldProject, { file, expr }: Code): Handover | undefined {
  const target = expr.kind === "apply" ? old.importedBy({ file, expr: expr.callee }) : undefined;
  if (expr.kind !== "apply" || !target || target.syntax.root.kind !== "function") return undefined;
  const { argument } = expr;
  const whole = old.terms.argumentSets[old.meaningOf({ file, expr: argument })?.root ?? ""];
  if (whole) return { file: target, given: whole };
  // What is also passed on as a whole, by `args@{ … }`, has to stay as it is.
  if (argument.kind !== "set" || argument.recursive || target.syntax.root.parameter) return undefined;
  const given: Record<string, Meaning> = {};
  for (const binding of argument.bindings) {
    for (const name of binding.kind === "inherit" && !binding.from ? binding.names : []) {
      const found = old.meaningOf({ file, expr: file.names.inherited(argument, undefined, name) });
      const isOwn = Object.values(old.terms.argumentSets).some((set) => set[name.name]?.root === found?.root);
      if (found?.path.length === 0 && isOwn) given[name.name] = found;
    }
  }
  return Object.keys(given).some((name) => name !== "pkgs" && name !== "system") ? { file: target, given } : undefined;
}

/** Tells a file that is imported with a handover what its arguments are. */
export function enterHandover(old: OldProject, { file, given }: Handover): void {
  const fn = old.enter(file.path, given);
  for (const { name } of fn?.expr.formals?.entries ?? []) {
    const known = Object.hasOwn(given, name.name) ? given[name.name] : undefined;
    if (fn && known) old.pass(fn.expr, name.name, known);
  }
}

/** Every Nix file that some code leads to, by a path or through a tree, with its arguments made known. */
export function reachedFrom(old: OldProject, start: OldFile): Set<OldFile> {
  const reached = new Set([start]);
  for (const from of reached) {
    walkCode(wholeOf(from), (code) => {
      const { file, expr } = code;
      const handover = handoverIn(old, code);
      if (handover) enterHandover(old, handover);
      const subject =
        expr.kind === "select"
          ? old.meaningOf({ file, expr: expr.subject })
          : expr.kind === "variable"
            ? old.meaningOf(code)
            : undefined;
      const steps = expr.kind === "select" ? staticSteps(expr.path) : [];
      const entry = subject && old.entryOf({ root: subject.root, path: [...subject.path, ...steps] });
      if (subject && entry?.kind === "nix") old.enter(entry.path, old.terms.trees[subject.root]?.arguments ?? {});
      const path = entry?.kind === "nix" ? entry.path : pathOf(code);
      const target = path?.endsWith(".nix") ? old.load(path) : old.importedBy(code);
      if (target) reached.add(target);
    });
  }
  return reached;
}

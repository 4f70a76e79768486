/** Finds the template's parts by what they call, wherever they have been moved to and whatever they are named. */
import type { Expr } from "../../nix/ast.ts";
import { enclosing, withoutParens } from "../../nix/syntax/walk.ts";
import { type Code, callOf, contains, type OldFile } from "../old/code.ts";
import { type OldProject, resultOf } from "../old/project.ts";
import { walkCode, wholeOf } from "../old/references.ts";

/** The calls and functions of a file that are in no function but the file's own. */
export function outermostIn(file: OldFile): Code[] {
  const found: Code[] = [];
  const top = resultOf(file.syntax.root);
  walkCode(wholeOf(file), (code) => {
    if (code.expr.kind === "apply" || (code.expr.kind === "function" && code.expr !== top)) found.push(code);
    return code.expr.kind !== "function" || code.expr === top;
  });
  return found;
}

/** Whether some code runs once for each import of its file, or for each call of `maker`. */
export function runsOnce({ file, expr }: Code, maker?: Code): boolean {
  const top = resultOf(file.syntax.root);
  return enclosing(file.syntax.root, expr.start).every(
    (one) => one.kind !== "function" || one === top || one === maker?.expr,
  );
}

/** The file of `import ./file.nix { … }`. */
export function calledFile(old: OldProject, { file, expr }: Code): OldFile | undefined {
  return expr.kind === "apply" ? old.importedBy({ file, expr: expr.callee }) : undefined;
}

/** What some code comes to, if it is the call of a file, and else the code itself. */
export function behindImport(old: OldProject, code: Code): Code {
  return calledFile(old, code) ? old.resolve(code) : code;
}

/** `inputs.a.b` as `a.b`, through any names. */
export function inputPath(old: OldProject, code: Code | undefined): readonly string[] | undefined {
  const named = code && old.meaningOf(code, true);
  return named?.root === "inputs" ? named.path : undefined;
}

/** The one argument of a call. */
export function onlyArgument(code: Code): Code | undefined {
  const [first, another] = callOf(code).given;
  return another ? undefined : first;
}

/** The places that name the same binding as a variable, itself among them. */
export function usesOf({ file, expr }: Code): Code[] {
  const variable = withoutParens(expr);
  const wanted = variable.kind === "variable" ? file.names.lookUp(variable.name, variable) : undefined;
  return wanted && "owner" in wanted ? usesOfName(file, wanted.name, wanted.owner) : [];
}

export function usesOfName(file: OldFile, name: string, owner: Expr): Code[] {
  const found: Code[] = [];
  walkCode({ file, expr: owner }, (code) => {
    if (code.expr.kind !== "variable" || code.expr.name !== name) return;
    const definition = file.names.lookUp(name, code.expr);
    if ("owner" in definition && definition.owner === owner) found.push(code);
  });
  return found;
}

/** The uses of the `let` binding whose value this is. Undefined if it is not one's. */
export function usesOfValue({ file, expr }: Code): Code[] | undefined {
  const owner = file.names.parentOf(expr);
  if (owner?.kind === "parens") return usesOfValue({ file, expr: owner });
  const binding = owner?.kind === "let" ? owner.bindings.find((one) => contains(one, expr)) : undefined;
  const [key, below] = binding?.kind === "assign" ? binding.path : [];
  return owner && key?.kind === "static" && !below ? usesOfName(file, key.name, owner) : undefined;
}

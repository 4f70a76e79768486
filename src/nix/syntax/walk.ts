import type { AttrKey, Binding, Expr, StringPart } from "../ast.ts";

export function withoutParens(expr: Expr): Expr {
  let inner = expr;
  while (inner.kind === "parens") inner = inner.inner;
  return inner;
}

function inKeys(path: readonly AttrKey[]): Expr[] {
  return path.flatMap((key) => (key.kind === "dynamic" ? [key.expr] : []));
}

function inParts(parts: readonly StringPart[]): Expr[] {
  return parts.flatMap((part) => (part.kind === "interpolation" ? [part.expr] : []));
}

function inBindings(bindings: readonly Binding[]): Expr[] {
  return bindings.flatMap((binding) => {
    if (binding.kind === "assign") return [...inKeys(binding.path), binding.value];
    return binding.from ? [binding.from] : [];
  });
}

/** The expressions directly inside `expr`, in the order of the text. The names of an `inherit` are not expressions. */
export function children(expr: Expr): readonly Expr[] {
  switch (expr.kind) {
    case "int":
    case "float":
    case "searchPath":
    case "variable":
      return [];
    case "string":
    case "path":
      return inParts(expr.parts);
    case "list":
      return expr.items;
    case "set":
    case "legacyLet":
      return inBindings(expr.bindings);
    case "let":
      return [...inBindings(expr.bindings), expr.body];
    case "with":
      return [expr.scope, expr.body];
    case "if":
      return [expr.condition, expr.whenTrue, expr.whenFalse];
    case "assert":
      return [expr.condition, expr.body];
    case "function":
      return [...(expr.formals?.entries.flatMap((formal) => formal.fallback ?? []) ?? []), expr.body];
    case "apply":
      return [expr.callee, expr.argument];
    case "select":
      return [expr.subject, ...inKeys(expr.path), ...(expr.fallback ? [expr.fallback] : [])];
    case "has":
      return [expr.subject, ...inKeys(expr.path)];
    case "unary":
      return [expr.operand];
    case "binary":
      return [expr.left, expr.right];
    case "parens":
      return [expr.inner];
  }
}

/** Visits `expr` and all below it, parents first. Returning `false` skips what is inside a node. */
export function walk(expr: Expr, visit: (expr: Expr, parent: Expr | undefined) => unknown, parent?: Expr): void {
  if (visit(expr, parent) === false) return;
  for (const child of children(expr)) walk(child, visit, expr);
}

/** The expressions that hold `offset`, from `root` inwards. An offset at the end of one counts as in it. */
export function enclosing(root: Expr, offset: number): Expr[] {
  const holds = (expr: Expr) => expr.start <= offset && offset <= expr.end;
  const chain: Expr[] = [];
  for (let expr = [root].find(holds); expr; expr = children(expr).findLast(holds)) chain.push(expr);
  return chain;
}

import type { AttrKey, Binding, Expr, ExprOf, Name, Range } from "../ast.ts";
import { isGlobal } from "./globals.ts";
import { type Duplicate, hasFewDistinctKeys, type Table, tableOf } from "./keys.ts";
import { MAX_NESTING } from "./limits.ts";

export interface Scope {
  readonly names: ReadonlyMap<string, unknown>;
  readonly outer: Scope | undefined;
  readonly underWith: boolean;
}

export interface FreeVariable extends Name {
  /** Whether it stands in the body of a `with`, which could supply it. */
  readonly underWith: boolean;
  /** Whether it is a name of an `inherit a b;`, where other text cannot simply take its place. */
  readonly inherited: boolean;
}

/** What only shows once a whole tree is there. */
export interface Findings {
  readonly free: { readonly variable: FreeVariable; readonly scope: Scope }[];
  readonly duplicateKeys: Duplicate[];
  readonly duplicateArguments: Name[];
  readonly computedInLet: Range[];
  /** The first place that lies deeper than the limit. Nothing below it was looked at. */
  tooDeep: Range | undefined;
}

/** Follows `bindVars` in Nix's nixexpr.cc. It spells out each node, since `children` would allocate for each. */
class Resolver {
  readonly findings: Findings = {
    free: [],
    duplicateKeys: [],
    duplicateArguments: [],
    computedInLet: [],
    tooDeep: undefined,
  };
  private readonly keepsWith: boolean;

  /** Variables under a `with` are never errors, and can be a third of a file: they are only kept on request. */
  constructor(keepsWith: boolean) {
    this.keepsWith = keepsWith;
  }

  visit(expr: Expr, scope: Scope, above: number): void {
    const depth = above + 1;
    if (depth > MAX_NESTING) {
      this.findings.tooDeep ??= expr;
      return;
    }
    switch (expr.kind) {
      case "variable":
        // Nix's parser turns `__curPos` into a position, whatever is in scope.
        if (expr.name !== "__curPos") this.use(expr, scope, false);
        break;
      case "string":
      case "path":
        for (const part of expr.parts) if (part.kind === "interpolation") this.visit(part.expr, scope, depth);
        break;
      case "select":
        this.visit(expr.subject, scope, depth);
        this.visitPath(expr.path, scope, depth);
        if (expr.fallback) this.visit(expr.fallback, scope, depth);
        break;
      case "apply":
        this.visit(expr.callee, scope, depth);
        this.visit(expr.argument, scope, depth);
        break;
      case "list":
        for (const item of expr.items) this.visit(item, scope, depth);
        break;
      case "set":
        this.visitBindings(expr.bindings, expr.recursive, scope, depth);
        break;
      case "legacyLet":
        this.visitBindings(expr.bindings, true, scope, depth);
        break;
      case "let":
        for (const binding of expr.bindings) {
          if (binding.kind === "assign" && binding.path[0]?.kind === "dynamic")
            this.findings.computedInLet.push(binding.path[0]);
        }
        this.visit(expr.body, this.visitBindings(expr.bindings, true, scope, depth), depth);
        break;
      case "function":
        this.visitFunction(expr, scope, depth);
        break;
      case "with":
        this.visit(expr.scope, scope, depth);
        this.visit(expr.body, { ...scope, underWith: true }, depth);
        break;
      case "if":
        this.visit(expr.condition, scope, depth);
        this.visit(expr.whenTrue, scope, depth);
        this.visit(expr.whenFalse, scope, depth);
        break;
      case "assert":
        this.visit(expr.condition, scope, depth);
        this.visit(expr.body, scope, depth);
        break;
      case "has":
        this.visit(expr.subject, scope, depth);
        this.visitPath(expr.path, scope, depth);
        break;
      case "unary":
        this.visit(expr.operand, scope, depth);
        break;
      case "binary":
        this.visit(expr.left, scope, depth);
        this.visit(expr.right, scope, depth);
        break;
      case "parens":
        this.visit(expr.inner, scope, depth);
        break;
    }
  }

  private use({ name, start, end }: Name, scope: Scope, inherited: boolean): void {
    if (scope.underWith && !this.keepsWith) return;
    for (let around: Scope | undefined = scope; around; around = around.outer) if (around.names.has(name)) return;
    if (isGlobal(name)) return;
    this.findings.free.push({ variable: { name, start, end, underWith: scope.underWith, inherited }, scope });
  }

  private visitPath(path: readonly AttrKey[], scope: Scope, depth: number): void {
    this.findings.tooDeep ??= path[MAX_NESTING - depth];
    for (const key of path) if (key.kind === "dynamic") this.visit(key.expr, scope, depth);
  }

  private visitFunction(expr: ExprOf<"function">, outer: Scope, depth: number): void {
    const names = new Map<string, Name>();
    const formals = expr.formals?.entries ?? [];
    for (const { name } of formals) {
      if (names.has(name.name)) this.findings.duplicateArguments.push(name);
      else names.set(name.name, name);
    }
    if (expr.parameter) {
      const twin = names.get(expr.parameter.name);
      if (twin) this.findings.duplicateArguments.push(twin.start > expr.parameter.start ? twin : expr.parameter);
      names.set(expr.parameter.name, expr.parameter);
    }
    const scope = { names, outer, underWith: outer.underWith };
    for (const { fallback } of formals) if (fallback) this.visit(fallback, scope, depth);
    this.visit(expr.body, scope, depth);
  }

  private visitBindings(bindings: readonly Binding[], recursive: boolean, outer: Scope, depth: number): Scope {
    if (recursive || !hasFewDistinctKeys(bindings)) {
      return this.visitTable(tableOf(bindings, recursive, this.findings.duplicateKeys), outer, depth);
    }
    for (const binding of bindings) if (binding.kind === "assign") this.visit(binding.value, outer, depth);
    return outer;
  }

  /** Returns the scope that the table's values see. */
  private visitTable(table: Table, outer: Scope, depth: number): Scope {
    const scope = table.recursive ? { names: table.entries, outer, underWith: outer.underWith } : outer;
    for (const { key, value } of table.entries.values()) {
      if (value === "inherited") this.use(key, outer, true);
      else if (value !== "selected") this.visitValue(value, scope, depth);
    }
    for (const value of table.unnamed) this.visitValue(value, scope, depth);
    return scope;
  }

  private visitValue(value: Expr | Table, scope: Scope, depth: number): void {
    if (value.kind === "table") this.visitTable(value, scope, depth + 1);
    else this.visit(value, scope, depth);
  }
}

export function resolve(root: Expr, keepsWith: boolean): Findings {
  const resolver = new Resolver(keepsWith);
  resolver.visit(root, { names: new Map(), outer: undefined, underWith: false }, 0);
  return resolver.findings;
}

/** Each use of a name that `expr` does not bind itself, in the order of the text. Nix's own names are left out. */
export function freeVariables(expr: Expr): FreeVariable[] {
  return resolve(expr, true)
    .free.map(({ variable }) => variable)
    .sort((a, b) => a.start - b.start);
}

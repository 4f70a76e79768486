/** What the names in a Nix file refer to. */
import type { AttrKey, Binding, Expr, ExprOf, Name, NixFile } from "./ast.ts";
import { isGlobal } from "./syntax/globals.ts";
import { walk, withoutParens } from "./syntax/walk.ts";

export type Binder = ExprOf<"let" | "set" | "legacyLet">;

export type Definition =
  /** By a `let` or a `rec` set. With dotted keys, several bindings make up one name. */
  | { readonly kind: "binding"; readonly name: string; readonly owner: Binder; readonly bindings: readonly Binding[] }
  | { readonly kind: "argument"; readonly name: string; readonly owner: ExprOf<"function"> }
  /** By one of these, the innermost first. */
  | { readonly kind: "with"; readonly name: string; readonly scopes: readonly ExprOf<"with">[] }
  | { readonly kind: "global"; readonly name: string };

/** An attribute path from a name that is not itself another name for something. */
export interface Origin {
  readonly base: Definition;
  readonly path: readonly string[];
}

export function namesDefinedBy(binding: Binding): string[] {
  if (binding.kind === "inherit") return binding.names.map(({ name }) => name);
  return binding.path[0]?.kind === "static" ? [binding.path[0].name] : [];
}

/** The steps of an attribute path before its first computed one. */
export function staticSteps(path: readonly AttrKey[]): string[] {
  const end = path.findIndex((key) => key.kind !== "static");
  return (end < 0 ? path : path.slice(0, end)).flatMap((key) => (key.kind === "static" ? [key.name] : []));
}

function binds(expr: Expr): expr is Binder {
  return expr.kind === "let" || expr.kind === "legacyLet" || (expr.kind === "set" && expr.recursive);
}

export class Names {
  private readonly parents = new Map<Expr, Expr | undefined>();
  /** The set or `let` of each expression that `inherited` has made up. */
  private readonly inheritors = new Map<Expr, Binder>();

  constructor(readonly file: NixFile) {
    walk(file.root, (expr, parent) => this.parents.set(expr, parent));
  }

  parentOf(expr: Expr): Expr | undefined {
    return this.parents.get(expr);
  }

  /** The value of one name of an `inherit`, as an expression: `a` or `from.a`. Its range is that of the name. */
  inherited(owner: Binder, from: Expr | undefined, { name, start, end }: Name): Expr {
    const path = [{ kind: "static", name, start, end } as const];
    const expr: Expr = from
      ? { kind: "select", subject: from, path, fallback: undefined, start, end }
      : { kind: "variable", name, start, end };
    this.parents.set(expr, owner);
    this.inheritors.set(expr, owner);
    return expr;
  }

  isInherited(expr: Expr): boolean {
    return this.inheritors.has(expr);
  }

  /** What `name` means where `at` stands. What `at` itself binds does not count. */
  lookUp(name: string, at: Expr): Definition {
    const scopes: ExprOf<"with">[] = [];
    const start = (at.kind === "variable" && this.inheritors.get(at)) || at;
    for (let inner = start, owner = this.parentOf(start); owner; inner = owner, owner = this.parentOf(owner)) {
      if (binds(owner)) {
        const bindings = owner.bindings.filter((binding) => namesDefinedBy(binding).includes(name));
        if (bindings.length > 0) return { kind: "binding", name, owner, bindings };
      } else if (owner.kind === "function") {
        const isFormal = owner.formals?.entries.some((formal) => formal.name.name === name);
        if (isFormal || owner.parameter?.name === name) return { kind: "argument", name, owner };
      } else if (owner.kind === "with" && owner.body === inner) scopes.push(owner);
    }
    return isGlobal(name) || scopes.length === 0 ? { kind: "global", name } : { kind: "with", name, scopes };
  }

  /** Follows `let` and `inherit`: after `inherit (inputs) a;`, `a.b` is `inputs.a.b`. */
  originOf(expr: Expr, depth = 0): Origin | undefined {
    const inner = withoutParens(expr);
    if (inner.kind === "variable") return this.originOfName(this.lookUp(inner.name, inner), depth);
    if (inner.kind !== "select" || inner.fallback) return undefined;
    const steps = staticSteps(inner.path);
    const subject = steps.length === inner.path.length ? this.originOf(inner.subject, depth) : undefined;
    return subject && { base: subject.base, path: [...subject.path, ...steps] };
  }

  originOfName(base: Definition, depth = 0): Origin {
    const itself = { base, path: [] };
    // The limit ends `let a = b; b = a;`.
    if (base.kind !== "binding" || base.bindings.length > 1 || depth > 32) return itself;
    const [binding] = base.bindings;
    if (binding?.kind === "assign") {
      return (binding.path.length === 1 && this.originOf(binding.value, depth + 1)) || itself;
    }
    if (!binding?.from) return this.originOfName(this.lookUp(base.name, base.owner), depth + 1);
    const from = this.originOf(binding.from, depth + 1);
    return from ? { base: from.base, path: [...from.path, base.name] } : itself;
  }

  /** The expression behind parentheses, `let … in` and names that a `let` defines. */
  valueOf(expr: Expr): Expr {
    let value = withoutParens(expr);
    for (let step = 0; step < 32; step++) {
      const next = value.kind === "let" ? value.body : value.kind === "variable" && this.definitionOf(value);
      if (!next) break;
      value = withoutParens(next);
    }
    return value;
  }

  private definitionOf(variable: ExprOf<"variable">): Expr | undefined {
    const found = this.lookUp(variable.name, variable);
    const [binding, another] = found.kind === "binding" ? found.bindings : [];
    return binding?.kind === "assign" && binding.path.length === 1 && !another ? binding.value : undefined;
  }
}

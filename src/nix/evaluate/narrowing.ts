import type { Span } from "../../diagnostics/source.ts";
import type { Expr } from "../ast.ts";
import type { Value } from "../value.ts";
import { findName, nested, type Scope } from "./scope.ts";
import { across } from "./undecided.ts";

/**
 * Evaluates once for each thing that a variable tested by `condition` may be, or gives `undefined` if there is no such
 * variable. Otherwise `if x == null then "a" else x` would seem to give `null` too, and that would be a false error.
 */
export function narrow(
  scope: Scope,
  condition: Expr,
  at: Span,
  evaluateIn: (scope: Scope) => Value,
): Value | undefined {
  for (const name of testedNames(condition)) {
    const lazy = findName(scope, name);
    const value = lazy && scope.machine.suppose(at, lazy);
    if (value?.kind !== "either") continue;
    return across(scope.machine, value, at, (option) => evaluateIn(nested(scope, new Map([[name, () => option]]))));
  }
  return undefined;
}

function testedNames(condition: Expr): string[] {
  switch (condition.kind) {
    case "parens":
      return testedNames(condition.inner);
    case "unary":
      return testedNames(condition.operand);
    case "has":
      return variablesAmong(condition.subject);
    case "apply":
      return /^is[A-Z]/.test(lastName(condition.callee)) ? variablesAmong(condition.argument) : [];
    case "binary": {
      const { operator, left, right } = condition;
      if (operator === "==" || operator === "!=") return variablesAmong(left, right);
      return ["&&", "||", "->"].includes(operator) ? [...testedNames(left), ...testedNames(right)] : [];
    }
    default:
      return [];
  }
}

function variablesAmong(...exprs: Expr[]): string[] {
  return exprs.flatMap((expr) => (expr.kind === "variable" ? expr.name : []));
}

function lastName(expr: Expr): string {
  const last = expr.kind === "select" ? expr.path.at(-1) : expr;
  return last && "name" in last ? last.name : "";
}

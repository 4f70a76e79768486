import type { Span } from "../../diagnostics/source.ts";
import type { AttrKey, Expr, ExprOf, StringPart } from "../ast.ts";
import type { Lazy, Value } from "../value.ts";
import { has, select } from "./attributes.ts";
import { bind, evaluateKey, evaluateSet } from "./bindings.ts";
import { call, matchPattern } from "./calls.ts";
import { not } from "./comparison.ts";
import { failQuietly } from "./failure.ts";
import { narrow } from "./narrowing.ts";
import { add, calculate, compare, concatenate, merge, type Operand } from "./operators.ts";
import { writtenPath } from "./paths.ts";
import { lookUp, nested, type Scope, spanIn } from "./scope.ts";
import { interpolate, joinText } from "./strings.ts";
import { across, choose, truth } from "./undecided.ts";
import { bool, int, item, list, mayBe, maybeBool, string, unknown } from "./values.ts";

export function delay(scope: Scope, expr: Expr): Lazy {
  return scope.machine.lazy(spanIn(scope, expr), () => evaluate(scope, expr));
}

export function evaluate(outer: Scope, whole: Expr): Value {
  const { machine } = outer;
  let scope = outer;
  let expr = whole;
  // These forms only lead on to another expression. Following them in a loop leaves the stack to real recursion.
  for (;;) {
    const at = spanIn(scope, expr);
    if (expr.kind === "parens") expr = expr.inner;
    else if (expr.kind === "let") {
      scope = bind(scope, expr.bindings, at);
      expr = expr.body;
    } else if (expr.kind === "with") {
      scope = nested(scope, undefined, delay(scope, expr.scope));
      expr = expr.body;
    } else if (expr.kind === "assert") {
      if (test(scope, expr.condition, "`assert`") === false) failQuietly();
      expr = expr.body;
    } else if (expr.kind === "if") {
      const condition = test(scope, expr.condition, "`if`");
      if (condition === undefined) return bothBranches(scope, expr, at);
      expr = condition ? expr.whenTrue : expr.whenFalse;
    } else {
      machine.enter(at);
      const value = evaluateTerm(scope, expr, at);
      machine.leave();
      return value;
    }
    machine.spend(1, at);
  }
}

function test(scope: Scope, condition: Expr, user: string): boolean | undefined {
  return truth(evaluate(scope, condition), user, spanIn(scope, condition));
}

function bothBranches(scope: Scope, expr: ExprOf<"if">, at: Span): Value {
  return (
    narrow(scope, expr.condition, at, (narrowed) => evaluate(narrowed, expr)) ??
    choose(scope.machine, undefined, at, delay(scope, expr.whenTrue), delay(scope, expr.whenFalse))
  );
}

/** For calls shaped like `lib.optional (x != null) x`. */
function narrowCall(scope: Scope, expr: ExprOf<"apply">, at: Span): Value | undefined {
  if (expr.callee.kind !== "apply" || expr.callee.argument.kind !== "parens") return undefined;
  return narrow(scope, expr.callee.argument, at, (narrowed) => evaluate(narrowed, expr));
}

type Term = Exclude<Expr, { kind: "parens" | "let" | "with" | "assert" | "if" }>;

function evaluateTerm(scope: Scope, expr: Term, at: Span): Value {
  const { machine } = scope;
  switch (expr.kind) {
    case "int":
      return int(expr.value, at);
    case "float":
      return { kind: "float", value: expr.value, span: at };
    case "string":
      return evaluateText(scope, expr.parts, at);
    case "path":
      return evaluatePath(scope, expr, at);
    case "searchPath":
      return unknown(at, "path");
    case "variable":
      return lookUp(scope, expr.name, at);
    case "list":
      return evaluateList(scope, expr, at);
    case "set":
      return evaluateSet(scope, expr.bindings, expr.recursive, at);
    case "legacyLet":
      return select(machine, evaluateSet(scope, expr.bindings, true, at), "body", at);
    case "function":
      return closure(scope, expr, at);
    case "apply":
      return (
        narrowCall(scope, expr, at) ?? call(machine, evaluate(scope, expr.callee), delay(scope, expr.argument), at)
      );
    case "select":
      return selectPath(
        scope,
        evaluate(scope, expr.subject),
        expr.path,
        at,
        expr.fallback && delay(scope, expr.fallback),
      );
    case "has":
      return hasPath(scope, evaluate(scope, expr.subject), expr.path, at);
    case "unary":
      if (expr.operator === "!") return maybeBool(not(test(scope, expr.operand, "`!`")), at);
      return calculate(machine, "-", int(0, at), evaluate(scope, expr.operand), at);
    case "binary":
      return evaluateBinary(scope, expr, at);
  }
}

function evaluateList(scope: Scope, expr: ExprOf<"list">, at: Span): Value {
  scope.machine.spend(expr.items.length, at);
  const items = expr.items.map((element) => item(delay(scope, element)));
  return list(items, at);
}

function evaluateText(scope: Scope, parts: readonly StringPart[], at: Span): Value {
  const { machine } = scope;
  const [first] = parts;
  if (parts.length === 1 && first?.kind === "text") return string(first.text, at);
  const pieces = parts.map((part) => {
    if (part.kind === "text") return string(part.text, at);
    const span = spanIn(scope, part);
    return machine.recover(span, () => interpolate(machine, evaluate(scope, part.expr), span));
  });
  return joinText(machine, pieces, at);
}

function evaluatePath(scope: Scope, expr: ExprOf<"path">, at: Span): Value {
  return across(scope.machine, evaluateText(scope, expr.parts, at), at, (text) => {
    if (text.kind !== "string") return unknown(at, "path");
    scope.machine.spend(text.value.length / 16, at);
    return writtenPath(text.value, at);
  });
}

function closure(scope: Scope, expr: ExprOf<"function">, span: Span): Value {
  const { machine } = scope;
  const { parameter, formals, body } = expr;
  const apply = machine.callable((argument, at) => {
    if (!formals)
      return evaluate(nested(scope, { get: (name) => (name === parameter?.name ? argument : undefined) }), body);
    machine.spend(formals.entries.length, at);
    const given = argument();
    matchPattern(formals, given, at);
    const names = new Map<string, Lazy>(parameter && [[parameter.name, argument]]);
    const inner = nested(scope, names);
    for (const { name, fallback } of formals.entries) {
      const key = spanIn(scope, name);
      const attribute = given.kind === "set" ? given.attributes.get(name.name) : undefined;
      const selected = () => select(machine, given, name.name, key, key, fallback && delay(inner, fallback));
      names.set(name.name, attribute?.certain ? attribute.value : machine.lazy(key, selected));
    }
    return evaluate(inner, body);
  });
  if (!formals) return { kind: "function", call: apply, span };
  machine.spend(formals.entries.length / 4, span);
  const named = formals.entries.map((formal) => ({ ...formal.name, optional: formal.fallback !== undefined }));
  return { kind: "function", call: apply, span, formals: named, bindsRest: formals.ellipsis && !!parameter };
}

function selectPath(scope: Scope, subject: Value, path: readonly AttrKey[], at: Span, fallback?: Lazy): Value {
  const { machine } = scope;
  const [step, ...rest] = path;
  if (!step) return subject;
  machine.enter(at);
  const key = spanIn(scope, step);
  const result = across(machine, evaluateKey(scope, step), at, (name) => {
    if (name.kind !== "string") return unknown(at);
    if (rest.length === 0) return select(machine, subject, name.value, at, key, fallback);
    const onward = () => selectPath(scope, select(machine, subject, name.value, at, key), rest, at, fallback);
    return fallback ? choose(machine, has(subject, name.value), at, onward, fallback) : onward();
  });
  machine.leave();
  return result;
}

function hasPath(scope: Scope, subject: Value, path: readonly AttrKey[], at: Span): Value {
  const { machine } = scope;
  const [step, ...rest] = path;
  if (!step) return bool(true, at);
  const name = evaluateKey(scope, step);
  if (name.kind !== "string") return maybeBool(mayBe(subject, "set") ? undefined : false, at);
  const present = has(subject, name.value);
  if (rest.length === 0 || !present) return maybeBool(present, at);
  return hasPath(scope, select(machine, subject, name.value, at), rest, at);
}

function evaluateBinary(scope: Scope, expr: ExprOf<"binary">, at: Span): Value {
  const { machine } = scope;
  const { operator } = expr;
  switch (operator) {
    case "&&":
    case "||":
    case "->":
      return evaluateLogic(scope, expr, at);
    case "++":
      return concatenate(machine, evaluateChain(scope, expr), at);
    case "//":
      return merge(machine, evaluateChain(scope, expr), at);
    case "+":
      return evaluateSum(scope, expr, at);
    case "-":
    case "*":
    case "/":
      return calculate(machine, operator, evaluate(scope, expr.left), evaluate(scope, expr.right), at);
    default:
      return compare(machine, operator, evaluate(scope, expr.left), evaluate(scope, expr.right), at);
  }
}

function evaluateLogic(scope: Scope, { operator, left, right }: ExprOf<"binary">, at: Span): Value {
  const user = `\`${operator}\``;
  const first = test(scope, left, user);
  const shortCut = operator !== "&&";
  const second = () => maybeBool(test(scope, right, user), at);
  if (first !== undefined) return first === (operator === "||") ? bool(shortCut, at) : second();
  const supposed = scope.machine.suppose(at, second, at);
  return supposed?.kind === "bool" && supposed.value === shortCut ? supposed : unknown(at, "bool");
}

/** The operands of `a ++ b ++ …` or `a // b // …`, which nest to the right and may be thousands long. */
function evaluateChain(scope: Scope, expr: ExprOf<"binary">): Operand[] {
  const operands: Expr[] = [];
  let rest: Expr = expr;
  for (; rest.kind === "binary" && rest.operator === expr.operator; rest = rest.right) operands.push(rest.left);
  return [...operands, rest].map((operand) => {
    const at = spanIn(scope, operand);
    return { at, value: scope.machine.recover(at, () => evaluate(scope, operand)) };
  });
}

/** `a + b + …` nests to the left. */
function evaluateSum(scope: Scope, expr: ExprOf<"binary">, at: Span): Value {
  const terms: Expr[] = [];
  let first: Expr = expr;
  for (; first.kind === "binary" && first.operator === "+"; first = first.left) terms.push(first.right);
  let sum = evaluate(scope, first);
  for (const term of terms.reverse()) sum = add(scope.machine, sum, evaluate(scope, term), { ...at, end: term.end });
  return sum;
}

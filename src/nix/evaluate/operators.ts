import type { Span } from "../../diagnostics/source.ts";
import type { Item, Value } from "../value.ts";
import { update } from "./attributes.ts";
import { equal, lessThan, not } from "./comparison.ts";
import { fail, pastLimit, wrongType } from "./failure.ts";
import { limits } from "./limits.ts";
import type { Machine } from "./machine.ts";
import { extendPath } from "./paths.ts";
import { interpolate, joinText } from "./strings.ts";
import { across, asList, asSet } from "./undecided.ts";
import { describe, int, type List, list, mayBe, maybeBool, typeOf, unknown } from "./values.ts";

export type Arithmetic = "+" | "-" | "*" | "/";
export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=";

/** A value, and the expression that stands for it beside an operator. */
export interface Operand {
  readonly value: Value;
  readonly at: Span;
}

/** Distributes over a single undecided value. Several may hang on one condition, so `use` gets those as they are. */
function acrossOne(machine: Machine, values: readonly Value[], at: Span, use: (values: readonly Value[]) => Value) {
  const [only, ...others] = values.filter((value) => value.kind === "either");
  if (!only || others.length > 0) return use(values);
  return across(machine, only, at, (option) => use(values.map((value) => (value === only ? option : value))));
}

export function compare(machine: Machine, operator: Comparison, a: Value, b: Value, at: Span): Value {
  if (operator === "==") return maybeBool(equal(machine, a, b, at), at);
  if (operator === "!=") return maybeBool(not(equal(machine, a, b, at)), at);
  const less = operator === "<" || operator === ">=" ? lessThan(machine, a, b, at) : lessThan(machine, b, a, at);
  return maybeBool(operator.endsWith("=") ? not(less) : less, at);
}

export function add(machine: Machine, a: Value, b: Value, at: Span): Value {
  const bothNumbers = mayBe(a, "int", "float") && mayBe(b, "int", "float");
  if (!bothNumbers && !(mayBe(a, "string", "path", "set") && mayBe(b, "string", "path", "set"))) cannotAdd(a, b, at);
  if (a.kind === "set" && b.kind === "set" && !a.open && !["outPath", "__toString"].some((n) => a.attributes.has(n))) {
    cannotAdd(a, b, at);
  }
  if ((a.kind === "either") !== (b.kind === "either")) {
    return acrossOne(machine, [a, b], at, ([left = a, right = b]) => add(machine, left, right, at));
  }
  switch (typeOf(a)) {
    case undefined:
      return unknown(at);
    case "int":
    case "float":
      return calculate(machine, "+", a, b, at);
    case "path":
      return a.kind === "path" && b.kind === "string"
        ? checkedPath(machine, a.value, b.value, at)
        : unknown(at, "path");
    default:
      return joinText(machine, [interpolate(machine, a, at), interpolate(machine, b, at)], at);
  }
}

function checkedPath(machine: Machine, base: string, suffix: string, at: Span): Value {
  machine.spend((base.length + suffix.length) / 16, at);
  return extendPath(base, suffix, at);
}

function cannotAdd(a: Value, b: Value, at: Span): never {
  const types = [typeOf(a), typeOf(b)];
  let help = "`+` adds two numbers or joins two strings; `toString` makes a string of a number";
  if (types.includes("list")) help = "join lists with `++`";
  else if (types.every((type) => type === "set")) help = "merge sets with `//`";
  return fail("eval/wrong-type", at, `\`+\` cannot join ${describe(a)} and ${describe(b)}`, help);
}

export function calculate(machine: Machine, operator: Arithmetic, left: Value, right: Value, at: Span): Value {
  for (const value of [left, right]) {
    if (!mayBe(value, "int", "float")) wrongType(`\`${operator}\``, "a number", value, at);
  }
  return acrossOne(machine, [left, right], at, ([a = left, b = right]) => {
    if (operator === "/" && (b.kind === "int" || b.kind === "float") && Number(b.value) === 0) {
      fail("eval/division-by-zero", at, "division by zero", "divide by another number");
    }
    if (a.kind === "int" && b.kind === "int") {
      const [x, y] = [a.value, b.value];
      const result = operator === "+" ? x + y : operator === "-" ? x - y : operator === "*" ? x * y : x / y;
      // On overflow, older versions of Nix wrap around and newer ones fail.
      return BigInt.asIntN(64, result) === result ? int(result, at) : unknown(at, "int");
    }
    if ((a.kind === "int" || a.kind === "float") && (b.kind === "int" || b.kind === "float")) {
      const [x, y] = [Number(a.value), Number(b.value)];
      const value = operator === "+" ? x + y : operator === "-" ? x - y : operator === "*" ? x * y : x / y;
      return Number.isFinite(value) ? { kind: "float", value, span: at } : unknown(at, "float");
    }
    const types = [typeOf(a), typeOf(b)];
    if (types.includes("float")) return unknown(at, "float");
    return unknown(at, types.every((type) => type === "int") ? "int" : undefined);
  });
}

function operandsOf(operands: readonly Operand[], operator: "++" | "//", type: "list" | "set"): Value[] {
  return operands.map(({ value, at }) => {
    if (mayBe(value, type) || "priority" in value) return value;
    const helps: Partial<Record<string, string>> = {
      string: "join strings with `+`, or put this one in `[ ]`",
      list: "join lists with `++`",
      set: "merge sets with `//`, or put this one in `[ ]`",
    };
    const help = type === "set" && value.kind !== "list" ? undefined : helps[typeOf(value) ?? ""];
    return wrongType(`\`${operator}\``, `a ${type}`, value, at, help);
  });
}

/** `a ++ b ++ …` */
export function concatenate(machine: Machine, operands: readonly Operand[], at: Span): Value {
  return acrossOne(machine, operandsOf(operands, "++", "list"), at, (values) => {
    const lists = values.map((value) => asList(machine, value));
    return joinLists(machine, lists, at);
  });
}

export function joinLists(machine: Machine, lists: readonly List[], at: Span, open = false): List {
  const length = lists.reduce((sum, part) => sum + part.items.length, 0);
  if (length > limits.listLength) throw pastLimit("listLength", at);
  machine.spend(length / 16, at);
  const items: Item[] = [];
  for (const part of lists) for (const item of part.items) items.push(item);
  return list(items, at, open || lists.some((part) => part.open));
}

/** `a // b // …` */
export function merge(machine: Machine, operands: readonly Operand[], at: Span): Value {
  return acrossOne(machine, operandsOf(operands, "//", "set"), at, (values) =>
    values.map((value) => asSet(machine, value)).reduce((left, right) => update(machine, left, right, at)),
  );
}

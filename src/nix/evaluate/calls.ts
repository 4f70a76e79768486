import { suggestion } from "../../diagnostics/nearest.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Formals } from "../ast.ts";
import type { Attribute, Lazy, Value } from "../value.ts";
import { has, select } from "./attributes.ts";
import { fail, wrongType } from "./failure.ts";
import type { Machine } from "./machine.ts";
import { across } from "./undecided.ts";
import { describe, mayBe, set, unknown } from "./values.ts";

export function call(machine: Machine, callee: Value, argument: Lazy, at: Span): Value {
  if (callee.kind === "function") return callee.call(argument, at);
  if (callee.kind === "either" && mayBe(callee, "function", "set")) {
    return across(machine, callee, at, (option) => call(machine, option, argument, at));
  }
  const functor = has(callee, "__functor");
  if (functor) {
    machine.enter(at);
    const result = callAll(machine, select(machine, callee, "__functor", at), [() => callee, argument], at);
    machine.leave();
    return result;
  }
  if (functor === undefined || mayBe(callee, "function")) return unknown(at);
  return fail(
    "eval/not-a-function",
    at,
    `${describe(callee)} is called as if it were a function`,
    "two values side by side are a call: look for a missing `;` or operator, or for parentheses around items of a list",
  );
}

export function callAll(machine: Machine, callee: Value, args: readonly Lazy[], at: Span): Value {
  machine.spend(args.length, at);
  let result = callee;
  for (const argument of args) result = call(machine, result, argument, at);
  return result;
}

/** Fails where Nix is certain to refuse `argument` for the pattern `formals`. */
export function matchPattern(formals: Formals, argument: Value, at: Span): void {
  if (!mayBe(argument, "set")) wrongType("this function", "a set", argument, at);
  if (argument.kind !== "set") return;
  const names = new Set(formals.entries.map((formal) => formal.name.name));
  for (const [name, { certain, key }] of formals.ellipsis ? [] : argument.attributes) {
    if (certain && !names.has(name)) {
      const help = suggestion(name, [...names], "argument");
      fail("eval/unexpected-argument", key, `the function takes no argument \`${name}\``, help);
    }
  }
  for (const { name, fallback } of formals.entries) {
    if (!fallback && has(argument, name.name) === false) {
      const help = `pass it, or give it a default in the function with \`${name.name} ? …\``;
      fail("eval/missing-argument", at, `the function needs the argument \`${name.name}\``, help);
    }
  }
}

/** Calls as `callPackage` does. An argument that is not on offer is unknown: it is for the caller to report. */
export function callWith(machine: Machine, callee: Value, args: ReadonlyMap<string, Lazy>, at: Span): Value {
  return across(machine, callee, at, (option) => {
    if (option.kind !== "function") return has(option, "__functor") === true ? unknown(at) : option;
    const given = new Map<string, Attribute>();
    // Nix cannot see that a pattern binds the rest, so it is not certain to pass the names outside the pattern.
    if (!option.formals || option.bindsRest) {
      for (const [name, value] of args) given.set(name, { key: at, certain: !option.formals, value });
    }
    for (const { name, optional } of option.formals ?? []) {
      const value = args.get(name);
      if (value || !optional) given.set(name, { key: at, certain: true, value: value ?? (() => unknown(at)) });
    }
    const argument = set(given, at);
    return option.call(() => argument, at);
  });
}

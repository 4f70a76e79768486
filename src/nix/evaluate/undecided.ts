import type { Span } from "../../diagnostics/source.ts";
import type { Attribute, Item, Lazy, Value } from "../value.ts";
import { failQuietly, wrongType } from "./failure.ts";
import { limits } from "./limits.ts";
import type { Machine } from "./machine.ts";
import { type AttributeSet, type List, list, mayBe, set, sharedType, unknown } from "./values.ts";

/** One of `values`. Those that are `undefined` would fail in Nix, so they cannot be the result. */
export function either(values: readonly (Value | undefined)[], at: Span): Value {
  const options: Value[] = [];
  for (const value of values) {
    for (const option of value?.kind === "either" ? value.options : [value]) {
      if (option && !options.some((other) => sameOption(other, option))) options.push(option);
    }
  }
  if (options.length > limits.options) return unknown(at, sharedType(options));
  if (options.length > 1) return { kind: "either", options, span: at };
  return options[0] ?? failQuietly();
}

/** Equal values at two places stay apart, since each may need mending. */
function sameOption(a: Value, b: Value): boolean {
  if (a === b || (a.kind === "absent" && b.kind === "absent")) return true;
  if (a.span.start !== b.span.start || a.span.end !== b.span.end || a.span.source !== b.span.source) return false;
  if (a.kind === "unknown" && b.kind === "unknown") return a.type === b.type && a.reference === b.reference;
  return a.kind === b.kind && "value" in a && "value" in b && a.value === b.value;
}

/** Evaluates one branch of an undecided condition. What is forced from the result later is under it too. */
export function branch(machine: Machine, at: Span, compute: () => Value, condition?: Span): Value | undefined {
  return machine.suppose(at, () => guard(machine, compute()), condition);
}

export function guardLazy(machine: Machine, at: Span, compute: Lazy): Lazy {
  let value: Value | undefined;
  return () => {
    value ??= machine.run(at, () => branch(machine, at, compute) ?? unknown(at));
    return value;
  };
}

const guarded = new WeakSet<Value>();

function guard(machine: Machine, value: Value): Value {
  if ((value.kind !== "list" && value.kind !== "set" && value.kind !== "function") || guarded.has(value)) return value;
  const wrap = <Element extends Item>(element: Element): Element => {
    machine.spend(1, value.span);
    return { ...element, value: guardLazy(machine, value.span, element.value) };
  };
  let result: Value;
  if (value.kind === "list") result = { ...value, items: value.items.map(wrap) };
  else if (value.kind === "set") {
    result = { ...value, attributes: new Map(Array.from(value.attributes, ([name, old]) => [name, wrap(old)])) };
  } else {
    result = { ...value, call: (argument, at) => guardLazy(machine, at, () => value.call(argument, at))() };
  }
  guarded.add(result);
  return result;
}

/** Applies `use` to the value, or to each thing that it may be. */
export function across(machine: Machine, value: Value, at: Span, use: (option: Value) => Value): Value {
  if (value.kind !== "either") return use(value);
  return either(
    value.options.map((option) => branch(machine, at, () => use(option))),
    at,
  );
}

/** A lazy value computed from an element, which Nix never sees unless the element is there. */
export function derived(machine: Machine, from: Item, at: Span, compute: () => Value): Lazy {
  return from.certain ? machine.lazy(at, compute) : guardLazy(machine, at, compute);
}

export function doubted<Element extends Item>(machine: Machine, element: Element, at: Span): Element {
  return element.certain ? { ...element, certain: false, value: guardLazy(machine, at, element.value) } : element;
}

/** The value as a condition; `undefined` when it cannot be decided. */
export function truth(value: Value, user: string, at: Span): boolean | undefined {
  if (value.kind === "bool") return value.value;
  if (!mayBe(value, "bool")) {
    wrongType(user, "a boolean", value, at, 'write `true`, `false` or a comparison such as `x != ""`');
  }
  if (value.kind !== "either") return undefined;
  const answers = new Set(value.options.map((option) => (option.kind === "bool" ? option.value : undefined)));
  return answers.size === 1 ? [...answers][0] : undefined;
}

export function choose(machine: Machine, condition: boolean | undefined, at: Span, yes: Lazy, no: Lazy): Value {
  if (condition !== undefined) return condition ? yes() : no();
  return either([branch(machine, at, yes, at), branch(machine, at, no, at)], at);
}

/** One list that covers everything the value may be. */
export function asList(machine: Machine, value: Value): List {
  if (value.kind === "list") return value;
  if (value.kind !== "either") return list([], value.span, true);
  const lists = value.options.map((option) => asList(machine, option));
  const items = lists.flatMap((option) => option.items).map((item) => doubted(machine, item, value.span));
  machine.spend(items.length, value.span);
  const open = lists.some((option) => option.open);
  return list(items, value.span, open);
}

/** One set that covers everything the value may be. */
export function asSet(machine: Machine, value: Value): AttributeSet {
  if (value.kind === "set") return value;
  if (value.kind !== "either") {
    const reference = value.kind === "unknown" && value.reference;
    return { ...set(new Map(), value.span, true), ...(reference && { reference }) };
  }
  const sets = value.options.map((option) => asSet(machine, option));
  const attributes = new Map<string, Attribute>();
  for (const [name, { key }] of sets.flatMap((option) => [...option.attributes])) {
    machine.spend(1, value.span);
    if (attributes.has(name)) continue;
    const found = sets.flatMap((option) => option.attributes.get(name) ?? []);
    const certain = found.length === sets.length && found.every((attribute) => attribute.certain);
    attributes.set(name, { key, certain, value: oneOf(machine, found, key) });
  }
  const open = sets.some((option) => option.open);
  return set(attributes, value.span, open);
}

export function oneOf(machine: Machine, elements: readonly Item[], at: Span): Lazy {
  return machine.lazy(at, () =>
    either(
      elements.map((element) => branch(machine, at, element.value)),
      at,
    ),
  );
}

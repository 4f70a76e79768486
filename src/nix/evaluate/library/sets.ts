import type { Attribute, Lazy, Value } from "../../value.ts";
import { has, select, update } from "../attributes.ts";
import type { Answer } from "../comparison.ts";
import { asSet, branch, choose, derived, doubted, oneOf } from "../undecided.ts";
import {
  type AttributeSet,
  bool,
  isExact,
  type List,
  list,
  mayBe,
  maybeBool,
  set,
  setOf,
  sortedAttributes,
  string,
  typeOf,
  unknown,
} from "../values.ts";
import { apply, holds, mapItems, mapList, testFor } from "./lists.ts";
import { type Call, expect, type Natives, native, opaque } from "./native.ts";

type Compute = (name: Lazy, value: Lazy) => Value;

function mapAttributes({ machine, at }: Call, from: AttributeSet, compute: Compute): AttributeSet {
  machine.spend(from.attributes.size * 2, at);
  const attributes = new Map<string, Attribute>();
  for (const [name, old] of from.attributes) {
    const value = derived(machine, old, at, () => compute(() => string(name, old.key), old.value));
    attributes.set(name, { ...old, value });
  }
  return set(attributes, at, from.open);
}

export function toList(call: Call, from: AttributeSet, compute: Compute): List {
  const items = sortedAttributes(mapAttributes(call, from, compute)).map(([, attribute]) => attribute);
  return list(items, call.at, from.open);
}

function keep(call: Call, from: AttributeSet, test: (name: string, attribute: Attribute) => Answer): AttributeSet {
  call.machine.spend(from.attributes.size, call.at);
  const attributes = new Map<string, Attribute>();
  for (const [name, old] of from.attributes) {
    const answer = testFor(call, old, () => test(name, old));
    if (answer !== false) attributes.set(name, answer ? old : doubted(call.machine, old, call.at));
  }
  return set(attributes, call.at, from.open);
}

/** The first pair with a name wins. So after a pair whose name is unknown, no later value is sure to be used. */
function listToAttrs(call: Call, pairs: List): AttributeSet {
  const { machine, at } = call;
  machine.spend(pairs.items.length * 2, at);
  const attributes = new Map<string, Attribute>();
  let open = pairs.open;
  for (const { certain, value: pair } of pairs.items) {
    const readName = () => expect(call, select(machine, pair(), "name", at), "string");
    const name = certain ? readName() : machine.suppose(at, readName);
    if (name?.kind !== "string") {
      open = true;
      continue;
    }
    const value = machine.lazy(at, () => select(machine, pair(), "value", at));
    const sure = { key: name.span, certain: true, value };
    const attribute = certain && !open ? sure : doubted(machine, sure, at);
    const old = attributes.get(name.value);
    if (!old) attributes.set(name.value, attribute);
    else if (!old.certain) attributes.set(name.value, { ...attribute, value: oneOf(machine, [old, attribute], at) });
  }
  return set(attributes, at, open);
}

function pair({ at }: Call, name: Lazy, value: Lazy): Value {
  return setOf(Object.entries({ name, value }), at);
}

/** The strings of a list; `undefined` unless all of them are known. */
export function stringsOf({ machine, at }: Call, from: List): string[] | undefined {
  if (!isExact(from)) return undefined;
  machine.spend(from.items.length, at);
  const strings: string[] = [];
  for (const { value } of from.items) {
    const known = machine.suppose(at, value);
    if (known?.kind !== "string") return undefined;
    strings.push(known.value);
  }
  return strings;
}

export function setBuiltins() {
  return {
    attrNames: native(["set"], "list", (call, from) => toList(call, from, (name) => name())),
    attrValues: native(["set"], "list", (call, from) => toList(call, from, (_, value) => value())),
    hasAttr: native(["string", "set"], "bool", ({ at }, name, from) => maybeBool(has(from, name), at)),
    getAttr: native(["string", "set"], undefined, ({ machine, at }, name, from) => select(machine, from, name, at)),
    mapAttrs: native(["lazy", "set"], "set", (call, fn, from) =>
      mapAttributes(call, from, (name, value) => apply(call, fn, name, value)),
    ),
    listToAttrs: native(["list"], "set", listToAttrs),
    removeAttrs: native(["set", "list"], "set", (call, from, names) => {
      const unwanted = stringsOf(call, names);
      const lookup = new Set(unwanted);
      return keep(call, from, (name) => unwanted && !lookup.has(name));
    }),
    intersectAttrs: native(["set", "set"], "set", (call, names, from) => keep(call, from, (name) => has(names, name))),
    catAttrs: opaque(2, "list"),
    zipAttrsWith: opaque(2, "set"),
  } satisfies Natives;
}

export function doubtedSet({ machine, at }: Call, from: AttributeSet): AttributeSet {
  machine.spend(from.attributes.size, at);
  const attributes = Array.from(from.attributes, ([name, old]) => [name, doubted(machine, old, at)] as const);
  return set(new Map(attributes), at, from.open);
}

function mergeAll(call: Call, sets: List): AttributeSet {
  const { machine, at } = call;
  machine.spend(sets.items.length, at);
  let merged = set(new Map(), at);
  for (const { certain, value } of sets.items) {
    const layer = asSet(machine, value());
    merged = update(machine, merged, certain ? layer : doubtedSet(call, layer), at);
  }
  return sets.open ? update(machine, merged, set(new Map(), at, true), at) : merged;
}

function recursiveUpdate(call: Call, left: AttributeSet, right: AttributeSet): AttributeSet {
  const { machine, at } = call;
  machine.spend(right.attributes.size, at);
  const changes = new Map(right.attributes);
  for (const [name, change] of right.attributes) {
    const present = has(left, name);
    if (present === false) continue;
    const value = derived(machine, change, at, () => {
      const inner = change.value();
      if (!mayBe(inner, "set")) return inner;
      const merged = () => {
        const old = select(machine, left, name, at);
        if (!mayBe(old, "set")) return inner;
        if (typeOf(inner) !== "set") return unknown(at);
        const base = asSet(machine, old);
        return recursiveUpdate(call, base, asSet(machine, inner));
      };
      return choose(machine, present, at, merged, () => inner);
    });
    changes.set(name, { ...change, value });
  }
  return update(machine, left, set(changes, at, right.open), at);
}

function followPath(call: Call, names: List, from: Lazy, found: (value: Lazy) => Value, missing: Lazy) {
  const path = stringsOf(call, names);
  if (!path) return undefined;
  let value = from;
  for (const name of path) {
    const subject = value();
    const present = has(subject, name);
    if (!present) return present === false ? missing() : undefined;
    value = () => select(call.machine, subject, name, call.at);
  }
  return found(value);
}

export function setLibrary(): Natives {
  return {
    optionalAttrs: native(["condition", "lazy"], "set", (call, condition, attributes) => {
      const { machine, at } = call;
      if (condition !== undefined) return condition ? attributes() : set(new Map(), at);
      return doubtedSet(call, asSet(machine, branch(machine, at, attributes, at) ?? set(new Map(), at)));
    }),
    nameValuePair: native(["lazy", "lazy"], "set", pair),
    genAttrs: native(["list", "lazy"], "set", (call, names, fn) => {
      const valueFor = (name: Lazy) => call.machine.lazy(call.at, () => apply(call, fn, name));
      const pairs = mapItems(call, names, (name) => pair(call, name, valueFor(name)));
      return listToAttrs(call, pairs);
    }),
    "genAttrs'": native(["list", "lazy"], "set", (call, from, fn) => listToAttrs(call, mapList(call, fn, from))),
    "mapAttrs'": native(["lazy", "set"], "set", (call, fn, from) => {
      const pairs = toList(call, from, (name, value) => apply(call, fn, name, value));
      return listToAttrs(call, pairs);
    }),
    mapAttrsToList: native(["lazy", "set"], "list", (call, fn, from) =>
      toList(call, from, (name, value) => apply(call, fn, name, value)),
    ),
    attrsToList: native(["set"], "list", (call, from) => toList(call, from, (name, value) => pair(call, name, value))),
    concatMapAttrs: native(["lazy", "set"], "set", (call, fn, from) => {
      const sets = toList(call, from, (name, value) => apply(call, fn, name, value));
      return mergeAll(call, sets);
    }),
    filterAttrs: native(["lazy", "set"], "set", (call, test, from) =>
      keep(call, from, (name, { key, value }) => holds(call, test, () => string(name, key), value)),
    ),
    mergeAttrsList: native(["list"], "set", mergeAll),
    recursiveUpdate: native(["set", "set"], "set", recursiveUpdate),
    attrByPath: native(["list", "lazy", "lazy"], undefined, (call, names, fallback, from) =>
      followPath(call, names, from, (value) => value(), fallback),
    ),
    hasAttrByPath: native(["list", "lazy"], "bool", (call, names, from) => {
      const answer = (value: boolean) => () => bool(value, call.at);
      return followPath(call, names, from, answer(true), answer(false));
    }),
    setAttrByPath: native(["list", "lazy"], undefined, (call, names, value) => {
      const wrap = (inner: Lazy, name: string) => () => setOf([[name, inner]], call.at);
      return stringsOf(call, names)?.reduceRight(wrap, value)();
    }),
    isDerivation: opaque(1, "bool"),
  };
}

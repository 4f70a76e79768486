import type { Span } from "../../../diagnostics/source.ts";
import type { Attribute, Item, Value } from "../../value.ts";
import { joinLists } from "../operators.ts";
import { asList, asSet, choose, derived, either } from "../undecided.ts";
import { type List, set, sharedType, unknown } from "../values.ts";
import { doubtedList } from "./lists.ts";
import { type Call, type Natives, native } from "./native.ts";
import { doubtedSet } from "./sets.ts";

/** A value that `mkOverride` or `mkOrder` has marked. Only `mkMerge` looks at the marks; the lower number is first. */
type Marked = Value & { readonly priority?: number; readonly order?: number };

interface Definition {
  readonly value: Marked;
  readonly certain: boolean;
}

const plainPriority = 100;
const plainOrder = 1000;

const absent = (span: Span): Value => ({ kind: "absent", span });

function mark(value: Value, marks: { priority: number } | { order: number }): Marked {
  if (value.kind !== "either") return { ...value, ...marks };
  return { ...value, ...marks, options: value.options.map((option) => mark(option, marks)) };
}

function definitionsOf(items: readonly Item[]): Definition[] {
  return items.flatMap(({ value: force, certain }) => {
    const value = force();
    const options = value.kind === "either" ? value.options : [value];
    return options
      .filter((option) => option.kind !== "absent")
      .map((option) => ({ value: option, certain: certain && option === value }));
  });
}

/** Merges as the module system does, as far as that does not depend on the option's type. */
function mergeDefinitions(call: Call, items: readonly Item[], open: boolean): Value {
  const { machine, at } = call;
  machine.spend(items.length, at);
  const all = definitionsOf(items);
  // An unknown definition may carry any priority, so none of the others is sure to be used.
  const hidden = open || all.some(({ value }) => value.kind === "unknown" && !value.type && !("priority" in value));
  const priorityOf = ({ value }: Definition) => value.priority ?? plainPriority;
  const best = all.reduce((least, next) => (next.certain ? Math.min(least, priorityOf(next)) : least), Infinity);
  const contenders = all.filter((definition) => priorityOf(definition) <= best);
  const top = contenders.reduce((least, next) => Math.min(least, priorityOf(next)), Infinity);
  const used = contenders
    .map(({ value, certain }) => ({ value, certain: certain && !hidden && best === top }))
    .sort((a, b) => (a.value.order ?? plainOrder) - (b.value.order ?? plainOrder));
  const values = used.map(({ value }) => value);
  const [first] = used;
  if (!first) return open ? unknown(at) : absent(at);
  if (used.length === 1 && first.certain) return first.value;
  const type = sharedType(values.filter((value) => value.kind !== "unknown" || value.type));
  if (type === "set") return mergeSets(call, used, open);
  if (type === "list") {
    const parts = used.map(({ value, certain }): List => {
      const part = asList(machine, value);
      return certain ? part : doubtedList(call, part);
    });
    return joinLists(machine, parts, at, open);
  }
  const same = values.every((value) => "value" in value && "value" in first.value && value.value === first.value.value);
  if (same && type !== "string" && used.some(({ certain }) => certain)) return first.value;
  // Several strings are joined or refused, depending on the option.
  if (type === "string" && new Set(contenders.map(priorityOf)).size < used.length) return unknown(at, "string");
  return either([...values, open ? unknown(at) : undefined, best === Infinity ? absent(at) : undefined], at);
}

function mergeSets(call: Call, definitions: readonly Definition[], hidden: boolean): Value {
  const { machine, at } = call;
  const groups = new Map<string, [Attribute, ...Attribute[]]>();
  let open = hidden;
  for (const { value, certain } of definitions) {
    const part = certain ? asSet(machine, value) : doubtedSet(call, asSet(machine, value));
    machine.spend(part.attributes.size, at);
    open ||= part.open;
    for (const [name, attribute] of part.attributes) {
      if (!groups.get(name)?.push(attribute)) groups.set(name, [attribute]);
    }
  }
  const attributes = new Map<string, Attribute>();
  for (const [name, group] of groups) {
    const [first] = group;
    const presence = { ...first, certain: !open && group.some((attribute) => attribute.certain) };
    const value = derived(machine, presence, at, () =>
      group.length === 1 ? first.value() : mergeDefinitions(call, group, false),
    );
    attributes.set(name, { ...presence, value });
  }
  return set(attributes, at, open);
}

export function moduleLibrary(): Natives {
  const marking = (marks: Parameters<typeof mark>[1]) =>
    native(["lazy"], undefined, (_, value) => mark(value(), marks));
  return {
    mkIf: native(["condition", "lazy"], undefined, ({ machine, at }, condition, value) =>
      choose(machine, condition, at, value, () => absent(at)),
    ),
    mkMerge: native(["list"], undefined, (call, from) => mergeDefinitions(call, from.items, from.open)),
    mkOverride: native(["int", "lazy"], undefined, (_, priority, value) => mark(value(), { priority })),
    mkOptionDefault: marking({ priority: 1500 }),
    mkDefault: marking({ priority: 1000 }),
    mkForce: marking({ priority: 50 }),
    mkOrder: native(["int", "lazy"], undefined, (_, order, value) => mark(value(), { order })),
    mkBefore: marking({ order: 500 }),
    mkAfter: marking({ order: 1500 }),
  };
}

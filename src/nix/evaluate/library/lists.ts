import type { Item, Lazy, Value } from "../../value.ts";
import { callAll } from "../calls.ts";
import { type Answer, equal, not, some, supposing } from "../comparison.ts";
import { fail, pastLimit } from "../failure.ts";
import { limits } from "../limits.ts";
import { joinLists } from "../operators.ts";
import { asList, branch, derived, doubted, truth } from "../undecided.ts";
import { int, isUndecided, item, type List, list, maybeBool, setOf } from "../values.ts";
import { type Call, expect, type Natives, native, opaque } from "./native.ts";

export function apply({ machine, at }: Call, fn: Lazy, ...args: Lazy[]): Value {
  return callAll(machine, fn(), args, at);
}

/** Runs a test that Nix runs only if the element is there. */
export function testFor(call: Call, element: Item, test: () => Answer): Answer {
  return element.certain ? test() : supposing(call.machine, call.at, test);
}

export function holds(call: Call, predicate: Lazy, ...args: Lazy[]): Answer {
  return truth(apply(call, predicate, ...args), call.user, call.at);
}

export function mapItems(call: Call, from: List, compute: (value: Lazy, index: number) => Value): List {
  const { machine, at } = call;
  machine.spend(from.items.length * 2, at);
  const items = from.items.map((old, index) => ({
    certain: old.certain,
    value: derived(machine, old, at, () => compute(old.value, index)),
  }));
  return list(items, at, from.open);
}

export function mapList(call: Call, fn: Lazy, from: List): List {
  return mapItems(call, from, (value) => apply(call, fn, value));
}

function keep(call: Call, from: List, test: (value: Lazy, index: number) => Answer): List {
  call.machine.spend(from.items.length, call.at);
  const items = from.items.flatMap((old, index) => {
    const answer = testFor(call, old, () => test(old.value, index));
    if (answer === undefined) return doubted(call.machine, old, call.at);
    return answer ? old : [];
  });
  return list(items, call.at, from.open);
}

function anyItem(call: Call, from: List, test: (value: Lazy) => Answer): Answer {
  const found = some(call.machine, from.items, call.at, (element) => {
    const answer = testFor(call, element, () => test(element.value));
    return answer && !element.certain ? undefined : answer;
  });
  return found === false && from.open ? undefined : found;
}

function contains(call: Call, from: List, wanted: Lazy): Answer {
  return anyItem(call, from, (value) => equal(call.machine, wanted(), value(), call.at));
}

export function doubtedList({ machine, at }: Call, from: List): List {
  machine.spend(from.items.length, at);
  return { ...from, items: from.items.map((old) => doubted(machine, old, at)) };
}

export function concatLists(call: Call, lists: List): List {
  const { machine, at } = call;
  machine.spend(lists.items.length, at);
  const parts = lists.items.map(({ certain, value }) =>
    certain ? asList(machine, expect(call, value(), "list")) : doubtedList(call, asList(machine, value())),
  );
  return joinLists(machine, parts, at, lists.open);
}

function flatten(call: Call, value: Value): List {
  const { machine, at } = call;
  if (isUndecided(value)) return list([], at, true);
  if (value.kind !== "list") return list([item(() => value)], at);
  machine.enter(at);
  const flat = concatLists(
    call,
    mapItems(call, value, (inner) => flatten(call, inner())),
  );
  machine.leave();
  return flat;
}

function generate(call: Call, length: number, compute: (index: number) => Value): List | undefined {
  const { machine, at } = call;
  if (length < 0) return undefined;
  if (length > limits.listLength) throw pastLimit("listLength", at);
  machine.spend(length * 2, at);
  const items = Array.from({ length }, (_, index) => item(machine.lazy(at, () => compute(index))));
  return list(items, at);
}

function itemAt({ at }: Call, { items }: List, index: number): Value {
  const found = items[index];
  if (found) return found.value();
  const message = items.length === 0 ? "the list is empty" : `a list of length ${items.length} has no item ${index}`;
  return fail("eval/missing-item", at, message, "items are counted from 0: check the length of the list first");
}

function slice({ machine, at }: Call, from: List, start: number, end?: number): List {
  machine.spend(from.items.length / 16, at);
  return list(from.items.slice(start, end), at);
}

function sort(call: Call, before: Lazy, from: List): List | undefined {
  let decided = true;
  // Nix compares other pairs than JavaScript does, so a comparison that fails here is not certain to fail there.
  const isBefore = (a: Item, b: Item) => {
    const answer = supposing(call.machine, call.at, () => holds(call, before, a.value, b.value));
    decided &&= answer !== undefined;
    return answer;
  };
  const items = from.items.toSorted((a, b) => {
    if (!decided) return 0;
    const [forward, backward] = [isBefore(a, b), isBefore(b, a)];
    decided &&= !(forward && backward);
    return forward ? -1 : Number(backward);
  });
  return decided ? list(items, call.at) : undefined;
}

export function listBuiltins() {
  return {
    map: native(["lazy", "list"], "list", mapList),
    filter: native(["lazy", "list"], "list", (call, test, from) => keep(call, from, (x) => holds(call, test, x))),
    concatLists: native(["list"], "list", concatLists),
    concatMap: native(["lazy", "list"], "list", (call, fn, from) => concatLists(call, mapList(call, fn, from))),
    elem: native(["lazy", "list"], "bool", (call, wanted, from) => maybeBool(contains(call, from, wanted), call.at)),
    any: native(["lazy", "list"], "bool", (call, test, from) => {
      const found = anyItem(call, from, (x) => holds(call, test, x));
      return maybeBool(found, call.at);
    }),
    all: native(["lazy", "list"], "bool", (call, test, from) => {
      const refuted = anyItem(call, from, (x) => not(holds(call, test, x)));
      return maybeBool(not(refuted), call.at);
    }),
    length: native(["exactList"], "int", ({ at }, from) => int(from.items.length, at)),
    head: native(["exactList"], undefined, (call, from) => itemAt(call, from, 0)),
    tail: native(["exactList"], "list", (call, from) => (from.items.length > 0 ? slice(call, from, 1) : undefined)),
    elemAt: native(["exactList", "int"], undefined, itemAt),
    genList: native(["lazy", "int"], "list", (call, fn, length) =>
      generate(call, length, (index) => apply(call, fn, () => int(index, call.at))),
    ),
    "foldl'": native(["lazy", "lazy", "exactList"], undefined, (call, fn, start, from) => {
      let total = start;
      for (const { value } of from.items) {
        const next = apply(call, fn, total, value);
        total = () => next;
      }
      return total();
    }),
    sort: native(["lazy", "exactList"], "list", sort),
    partition: native(["lazy", "list"], "set", (call, test, from) => {
      const right = keep(call, from, (x) => holds(call, test, x));
      const wrong = keep(call, from, (x) => not(holds(call, test, x)));
      return setOf(Object.entries({ right: () => right, wrong: () => wrong }), call.at);
    }),
    groupBy: opaque(2, "set"),
  } satisfies Natives;
}

function optionals(call: Call, condition: Answer, items: Lazy): Value {
  const { machine, at } = call;
  if (condition !== undefined) return condition ? items() : list([], at);
  const value = branch(machine, at, items, at) ?? list([], at);
  return { ...doubtedList(call, asList(machine, value)), span: at };
}

/** Some steps are tried on the way, so that the last does not wait for a chain deeper than the stack. */
function lazyFold({ machine, at }: Call, items: readonly Item[], start: Lazy, step: (total: Lazy, x: Lazy) => Value) {
  machine.spend(items.length, at);
  let total = start;
  for (const [index, { value }] of items.entries()) {
    const previous = total;
    total = machine.lazy(at, () => step(previous, value));
    if (index % 50 === 49) machine.suppose(at, total);
  }
  return total();
}

export function listLibrary(): Natives {
  const indexed = (first: number) =>
    native(["lazy", "exactList"], "list", (call, fn, from) =>
      mapItems(call, from, (value, index) => apply(call, fn, () => int(index + first, call.at), value)),
    );
  return {
    optional: native(["condition", "lazy"], "list", (call, condition, value) =>
      optionals(call, condition, () => list([item(value)], call.at)),
    ),
    optionals: native(["condition", "lazy"], "list", optionals),
    singleton: native(["lazy"], "list", ({ at }, value) => list([item(value)], at)),
    toList: native(["value"], "list", ({ at }, value) => {
      if (isUndecided(value)) return undefined;
      return value.kind === "list" ? value : list([item(() => value)], at);
    }),
    flatten: native(["value"], "list", flatten),
    forEach: native(["list", "lazy"], "list", (call, from, fn) => mapList(call, fn, from)),
    imap0: indexed(0),
    imap1: indexed(1),
    foldl: native(["lazy", "lazy", "exactList"], undefined, (call, fn, start, from) =>
      lazyFold(call, from.items, start, (total, x) => apply(call, fn, total, x)),
    ),
    foldr: native(["lazy", "lazy", "exactList"], undefined, (call, fn, start, from) =>
      lazyFold(call, from.items.toReversed(), start, (total, x) => apply(call, fn, x, total)),
    ),
    remove: native(["lazy", "list"], "list", (call, unwanted, from) =>
      keep(call, from, (x) => not(equal(call.machine, x(), unwanted(), call.at))),
    ),
    subtractLists: native(["lazy", "list"], "list", (call, unwanted, from) =>
      keep(call, from, (x) => not(contains(call, asList(call.machine, unwanted()), x))),
    ),
    intersectLists: native(["lazy", "list"], "list", (call, wanted, from) =>
      keep(call, from, (x) => contains(call, asList(call.machine, wanted()), x)),
    ),
    unique: native(["list"], "list", (call, from) => {
      const seen = new Set<string>();
      let allStrings = !from.open;
      return keep(call, from, (x, index) => {
        const value = from.items.length > 1 ? x() : undefined;
        allStrings &&= value?.kind === "string" && from.items[index]?.certain === true;
        if (allStrings && value?.kind === "string") return seen.size < seen.add(value.value).size;
        return not(contains(call, list(from.items.slice(0, index), call.at, from.open), x));
      });
    }),
    reverseList: native(["list"], "list", (call, from) => {
      call.machine.spend(from.items.length / 16, call.at);
      return list(from.items.toReversed(), call.at, from.open);
    }),
    last: native(["exactList"], undefined, (call, from) => itemAt(call, from, from.items.length - 1)),
    init: native(["exactList"], "list", (call, from) => (from.items.length > 0 ? slice(call, from, 0, -1) : undefined)),
    take: native(["int", "exactList"], "list", (call, n, from) => (n < 0 ? undefined : slice(call, from, 0, n))),
    drop: native(["int", "exactList"], "list", (call, n, from) => (n < 0 ? undefined : slice(call, from, n))),
    range: native(["int", "int"], "list", (call, first, last) =>
      generate(call, Math.max(0, last - first + 1), (index) => int(first + index, call.at)),
    ),
    replicate: native(["int", "lazy"], "list", (call, length, value) => generate(call, length, () => value())),
  };
}

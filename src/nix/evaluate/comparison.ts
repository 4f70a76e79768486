import type { Span } from "../../diagnostics/source.ts";
import type { Item, Value } from "../value.ts";
import { has, select } from "./attributes.ts";
import { fail } from "./failure.ts";
import type { Machine } from "./machine.ts";
import { isInProject } from "./paths.ts";
import { compareText, describe, isExact, isUndecided, maybeBool, sortedAttributes, typeOf } from "./values.ts";

/** `undefined` is "cannot be decided". */
export type Answer = boolean | undefined;

/** Whether a test holds for some element. Nix stops at the first that does, so it may not get past an undecided one. */
export function some<Element>(
  machine: Machine,
  elements: Iterable<Element>,
  at: Span,
  test: (element: Element) => Answer,
): Answer {
  let answer: Answer = false;
  for (const element of elements) {
    machine.spend(1, at);
    const found: Answer = answer === false ? test(element) : supposing(machine, at, () => test(element));
    if (found) return true;
    if (found === undefined) answer = undefined;
  }
  return answer;
}

export function supposing(machine: Machine, at: Span, test: () => Answer): Answer {
  const result = machine.suppose(at, () => maybeBool(test(), at));
  return result?.kind === "bool" ? result.value : undefined;
}

export function not(answer: Answer): Answer {
  return answer === undefined ? undefined : !answer;
}

const isNumber = (value: Value) => typeOf(value) === "int" || typeOf(value) === "float";

export function equal(machine: Machine, a: Value, b: Value, at: Span): Answer {
  if (b.kind === "either" && a.kind !== "either") return equal(machine, b, a, at);
  if (a.kind === "either") {
    const answers = new Set(a.options.map((option) => supposing(machine, at, () => equal(machine, option, b, at))));
    return answers.size === 1 ? [...answers][0] : undefined;
  }
  if (!typeOf(a) || !typeOf(b)) return undefined;
  if (typeOf(a) !== typeOf(b) && !(isNumber(a) && isNumber(b))) return false;
  if (a.kind === "null") return true;
  if (a.kind === "path" && b.kind === "path" && a.value !== b.value) {
    const comparable = [a, b].every((p) => isInProject(p.value)) || [a, b].every((p) => p.value.startsWith("/"));
    return comparable ? false : undefined;
  }
  if (a.kind === "string") machine.spend(a.value.length / 64, at);
  if ("value" in a && "value" in b) {
    return a.kind === b.kind ? a.value === b.value : Number(a.value) === Number(b.value);
  }
  if (a.kind === "list" && b.kind === "list" && isExact(a) && isExact(b)) {
    return a.items.length === b.items.length && allEqual(machine, a.items, b.items, at);
  }
  if (a.kind === "set" && b.kind === "set" && isExact(a) && isExact(b)) {
    // Derivations are compared by their `outPath` alone.
    if ([a, b].every((side) => has(side, "type") && mayBeDerivation(select(machine, side, "type", at))))
      return undefined;
    if (a.attributes.size !== b.attributes.size) return false;
    if ([...a.attributes.keys()].some((name) => !b.attributes.has(name))) return false;
    const [left = [], right = []] = [a, b].map((side) => sortedAttributes(side).map(([, attribute]) => attribute));
    return allEqual(machine, left, right, at);
  }
  // Functions are equal only when they are the same object in Nix's memory.
  return undefined;
}

function mayBeDerivation(type: Value): boolean {
  return isUndecided(type) || (type.kind === "string" && type.value === "derivation");
}

function allEqual(machine: Machine, left: readonly Item[], right: readonly Item[], at: Span): Answer {
  machine.enter(at);
  const differ = some(machine, left.entries(), at, ([index, item]) => {
    const a = item.value();
    const b = right[index]?.value() ?? a;
    // Nix does not look inside two elements that are the same object, so what is in there need not evaluate.
    const shared = a === b && (a.kind === "list" || a.kind === "set");
    return not(shared ? supposing(machine, at, () => equal(machine, a, b, at)) : equal(machine, a, b, at));
  });
  machine.leave();
  return not(differ);
}

export function lessThan(machine: Machine, a: Value, b: Value, at: Span): Answer {
  if (a.kind === "int" && b.kind === "int") return a.value < b.value;
  if (isNumber(a) && isNumber(b)) return "value" in a && "value" in b ? Number(a.value) < Number(b.value) : undefined;
  if (a.kind === "string" && b.kind === "string") {
    machine.spend((a.value.length + b.value.length) / 64, at);
    return compareText(a.value, b.value) < 0;
  }
  const type = typeOf(a);
  if (!type || !typeOf(b) || (type === typeOf(b) && ["string", "path", "list"].includes(type))) return undefined;
  const message = `cannot compare ${describe(a)} with ${describe(b)}`;
  return fail(
    "eval/wrong-type",
    at,
    message,
    "compare two numbers or two strings; for versions use `lib.versionOlder`",
  );
}

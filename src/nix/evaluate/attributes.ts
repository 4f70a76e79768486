import { replaceWith } from "../../diagnostics/diagnostic.ts";
import { nearest, suggestion } from "../../diagnostics/nearest.ts";
import { type Span, textOf } from "../../diagnostics/source.ts";
import type { Attribute, Lazy, Value } from "../value.ts";
import { fail } from "./failure.ts";
import { limits } from "./limits.ts";
import type { Machine } from "./machine.ts";
import { across, branch, doubted, either, oneOf } from "./undecided.ts";
import { type AttributeSet, describe, mayBe, reference, unknown, usedAt } from "./values.ts";

/** `subject.name`, or `subject.name or fallback`. `key` is where the name was written. */
export function select(machine: Machine, subject: Value, name: string, at: Span, key = at, fallback?: Lazy): Value {
  if (subject.kind === "either" && (fallback || mayBe(subject, "set"))) {
    return across(machine, subject, at, (option) => select(machine, option, name, at, key, fallback));
  }
  const attribute = subject.kind === "set" ? subject.attributes.get(name) : undefined;
  if (attribute?.certain) return usedAt(attribute.value(), at);
  const open = subject.kind === "set" ? subject.open : mayBe(subject, "set");
  if (!attribute && !open) return fallback ? fallback() : missing(subject, name, key);
  // With a fallback the user does not claim that the attribute exists, so no rule should look for it.
  const from = "reference" in subject && !fallback ? subject.reference : undefined;
  const options: (Value | undefined)[] = [];
  if (attribute) options.push(branch(machine, at, attribute.value));
  if (open) options.push(from ? reference([...from, name], at) : unknown(at));
  if (fallback) options.push(branch(machine, at, fallback, at));
  return either(options, at);
}

function missing(subject: Value, name: string, key: Span): Value {
  // `lib.mkDefault x` stands for `x` here, but in Nix it is a set.
  if ("priority" in subject || "order" in subject) return unknown(key);
  if (subject.kind !== "set") {
    const message = `cannot select \`${name}\` from ${describe(subject)}`;
    return fail("eval/wrong-type", key, message, "only a set has attributes: check what comes before the dot");
  }
  const names = [...subject.attributes.keys()];
  const closest = nearest(name, names);
  const fix =
    closest !== undefined && textOf(key) === name && /^[A-Za-z_][\w'-]*$/.test(closest)
      ? replaceWith(key, closest, `change to \`${closest}\``, false)
      : undefined;
  const help = names.length > 0 ? suggestion(name, names, "attribute") : "the set is empty: add the attribute to it";
  return fail("eval/missing-attribute", key, `the set has no attribute \`${name}\``, help, fix);
}

/** `subject ? name`; `undefined` when it cannot be decided. */
export function has(subject: Value, name: string): boolean | undefined {
  if (subject.kind === "either") {
    const answers = new Set(subject.options.map((option) => has(option, name)));
    return answers.size === 1 ? [...answers][0] : undefined;
  }
  if (subject.kind !== "set") return mayBe(subject, "set") ? undefined : false;
  const attribute = subject.attributes.get(name);
  if (attribute?.certain) return true;
  return attribute || subject.open ? undefined : false;
}

/** Results of `//` whose attributes nobody has asked for yet. */
const unmerged = new WeakMap<AttributeSet, { left: AttributeSet; right: AttributeSet; layers: number }>();

const layersIn = (value: AttributeSet) => unmerged.get(value)?.layers ?? 1;

/** `left // right`. The merge waits until it is needed, so that a fold over n sets copies them once, not n times. */
export function update(machine: Machine, left: AttributeSet, right: AttributeSet, at: Span): AttributeSet {
  let attributes: ReadonlyMap<string, Attribute> | undefined;
  const from = right.open ? undefined : left.reference;
  const result: AttributeSet = {
    kind: "set",
    span: at,
    open: left.open || right.open,
    ...(from && { reference: from }),
    get attributes() {
      if (!attributes) {
        const merged = new Map<string, Attribute>();
        machine.run(at, () => {
          for (const layer of layersOf(machine, result)) overlay(machine, merged, layer, at);
          return result;
        });
        attributes = merged;
        unmerged.delete(result);
      }
      return attributes;
    },
  };
  unmerged.set(result, { left, right, layers: layersIn(left) + layersIn(right) });
  // `a // a` doubles the layers, but not the attributes.
  if (layersIn(result) > limits.unmergedLayers) return { ...result, attributes: result.attributes };
  return result;
}

function* layersOf(machine: Machine, top: AttributeSet): Generator<AttributeSet> {
  const waiting = [top];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    machine.spend(1, top.span);
    const halves = unmerged.get(next);
    if (halves) waiting.push(halves.right, halves.left);
    else yield next;
  }
}

/** In an open set, an uncertain attribute may also have a value that is not listed. */
function overlay(machine: Machine, merged: Map<string, Attribute>, layer: AttributeSet, at: Span): void {
  machine.spend((layer.attributes.size + (layer.open ? merged.size : 0)) / 4, at);
  if (layer.open) for (const [name, old] of merged) if (old.certain) merged.set(name, doubted(machine, old, at));
  for (const [name, attribute] of layer.attributes) {
    const old = merged.get(name);
    if (!old || attribute.certain) merged.set(name, attribute);
    else merged.set(name, { ...attribute, certain: old.certain, value: oneOf(machine, [attribute, old], at) });
  }
}

/** The bindings of a draft, and their layout. */
import { pastComment } from "../../nix/print.ts";
import type { Place } from "../old/code.ts";
import { asComment, indent } from "./layout.ts";

export interface Item {
  /** As Nix text. None for an item of a list. */
  readonly keys: readonly string[];
  readonly value: string | (() => string);
  /** The old text that it stands for. */
  readonly place: Place | undefined;
  /** Whether the value starts on a line of its own. */
  readonly isBelow: boolean;
  /** Comments above it, on its last line, and below it. */
  readonly above: string[];
  readonly beside: string[];
  readonly below: string[];
}

export function item(keys: readonly string[], value: Item["value"], place?: Place, comment?: string): Item {
  const above = comment ? [asComment(comment)] : [];
  return { keys, value, place, isBelow: typeof value === "function", above, beside: [], below: [] };
}

export function printSet(items: readonly Item[], closing: readonly string[] = []): string {
  const body = [printBindings(items, true), ...closing].filter(Boolean).join("\n\n");
  return body ? `{\n${indent(body)}\n}` : "{ }";
}

/** With `nests`, bindings that share their first key are gathered into a set, unless they are few and plain. */
export function printBindings(items: readonly Item[], nests = false, depth = 0): string {
  const groups = new Map<unknown, Item[]>();
  for (const one of items) {
    const key = nests ? one.keys[0] : one;
    groups.set(key, [...(groups.get(key) ?? []), one]);
  }
  const blocks = [...groups.values()].flatMap((group) => {
    const isNested = group.length > (depth === 0 ? 1 : 2) && group.every(({ keys }) => keys.length > 1);
    if (!isNested) return group.map(printItem);
    const inner = group.map((one) => ({ ...one, keys: one.keys.slice(1) }));
    return [`${group[0]?.keys[0]} = {\n${indent(printBindings(inner, true, depth + 1))}\n};`];
  });
  const isLong = (block: string | undefined) => block?.includes("\n");
  return blocks
    .map((block, index) => (index > 0 && (isLong(block) || isLong(blocks[index - 1])) ? `\n${block}` : block))
    .join("\n");
}

function printItem({ keys, value, isBelow, above, beside, below }: Item): string {
  const text = pastComment(typeof value === "string" ? value : value());
  const key = keys.join(".");
  let line = isBelow ? `${key} =\n${indent(text)};` : `${key} = ${text};`;
  if (keys.length === 0) line = text;
  else if (keys.length === 1 && text === key) line = `inherit ${key};`;
  return [...above, [line, ...beside].join(" "), ...below].join("\n");
}

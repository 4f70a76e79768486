import type { Binding, Expr, Name } from "../ast.ts";
import { withoutParens } from "./walk.ts";

/** One name of a set, after dotted keys and repeated set literals are merged. */
export interface Entry {
  readonly key: Name;
  /** A set literal becomes a table only once another binding adds to it. */
  value: Expr | Table | "inherited" | "selected";
}

export interface Table {
  readonly kind: "table";
  readonly recursive: boolean;
  readonly entries: Map<string, Entry>;
  /** What has a scope but no name: computed keys with their values, `inherit` sources and refused duplicates. */
  readonly unnamed: (Expr | Table)[];
}

export interface Duplicate {
  readonly path: readonly string[];
  readonly first: Name;
  readonly second: Name;
}

function emptyTable(recursive: boolean): Table {
  return { kind: "table", recursive, entries: new Map(), unnamed: [] };
}

/** Whether there is plainly nothing to merge. Most sets are this small, and need no table. */
export function hasFewDistinctKeys(bindings: readonly Binding[]): boolean {
  if (bindings.length > 12) return false;
  for (let index = 0; index < bindings.length; index++) {
    const name = soleKey(bindings[index]);
    if (name === undefined) return false;
    for (let earlier = 0; earlier < index; earlier++) if (soleKey(bindings[earlier]) === name) return false;
  }
  return true;
}

function soleKey(binding: Binding | undefined): string | undefined {
  const key = binding?.kind === "assign" && binding.path.length === 1 ? binding.path[0] : undefined;
  return key?.kind === "static" ? key.name : undefined;
}

/** Merges bindings as `addAttr` in Nix's parser-state.hh does. What cannot merge is added to `duplicates`. */
export function tableOf(bindings: readonly Binding[], recursive: boolean, duplicates: Duplicate[]): Table {
  const table = emptyTable(recursive);
  for (const binding of bindings) {
    if (binding.kind === "inherit") {
      if (binding.from) table.unnamed.push(binding.from);
      for (const key of binding.names) add(table, { key, value: binding.from ? "selected" : "inherited" }, duplicates);
      continue;
    }
    // `a.b = 1;` is `a = { b = 1; };`, built from the inside out.
    let value: Expr | Table = binding.value;
    for (let index = binding.path.length - 1; index >= 0; index--) {
      const key = binding.path[index];
      const owner: Table = index === 0 ? table : emptyTable(false);
      if (key?.kind === "static") add(owner, { key, value }, duplicates);
      else if (key) owner.unnamed.push(key.expr, value);
      value = owner;
    }
  }
  return table;
}

function isSet(value: Entry["value"]): boolean {
  return typeof value !== "string" && (value.kind === "table" || withoutParens(value).kind === "set");
}

function opened(entry: Entry, duplicates: Duplicate[]): Table | undefined {
  if (typeof entry.value === "string") return undefined;
  if (entry.value.kind === "table") return entry.value;
  const set = withoutParens(entry.value);
  if (set.kind !== "set") return undefined;
  entry.value = tableOf(set.bindings, set.recursive, duplicates);
  return entry.value;
}

/** In a merge the first set decides on `rec`, for the names of both. */
function add(table: Table, entry: Entry, duplicates: Duplicate[], above?: readonly string[]): void {
  const earlier = table.entries.get(entry.key.name);
  if (!earlier) {
    table.entries.set(entry.key.name, entry);
    return;
  }
  const path = [...(above ?? []), entry.key.name];
  const into = isSet(entry.value) ? opened(earlier, duplicates) : undefined;
  const from = into && opened(entry, duplicates);
  if (into && from) {
    for (const inner of from.entries.values()) add(into, inner, duplicates, path);
    for (const unnamed of from.unnamed) into.unnamed.push(unnamed);
    return;
  }
  duplicates.push({ path, first: earlier.key, second: entry.key });
  if (typeof entry.value !== "string") table.unnamed.push(entry.value);
}

import type { Span } from "../../diagnostics/source.ts";
import type { Item, Value } from "../value.ts";
import { limits } from "./limits.ts";
import { bool, int, isExact, listOf, nothing, setOf, string } from "./values.ts";

export type Data = null | boolean | number | string | readonly Data[] | { readonly [name: string]: Data };

/** Plain data, when all of the value is known. A path becomes its text, and what is `absent` is left out. */
export function toData(value: Value): Data | undefined {
  let budget: number = limits.dataItems;

  function convertAll<Key>(elements: Iterable<[Key, Item]>, depth: number): [Key, Data][] | undefined {
    const entries: [Key, Data][] = [];
    for (const [key, element] of elements) {
      const inner = element.value();
      if (inner.kind === "absent") continue;
      const data = convert(inner, depth + 1);
      if (data === undefined) return undefined;
      entries.push([key, data]);
    }
    return entries;
  }

  function convert(part: Value, depth: number): Data | undefined {
    if (--budget < 0 || depth > limits.dataDepth) return undefined;
    if (part.kind === "null") return null;
    if (part.kind === "int") return Number.isSafeInteger(Number(part.value)) ? Number(part.value) : undefined;
    if ("value" in part) return part.value;
    if (part.kind === "list" && isExact(part)) return convertAll(part.items.entries(), depth)?.map(([, data]) => data);
    const entries = part.kind === "set" && isExact(part) ? convertAll(part.attributes, depth) : undefined;
    return entries && Object.fromEntries(entries);
  }

  return convert(value, 0);
}

export function fromData(data: Data, span: Span): Value {
  if (data === null) return nothing(span);
  if (typeof data === "boolean") return bool(data, span);
  if (typeof data === "string") return string(data, span);
  if (typeof data === "number")
    return Number.isSafeInteger(data) ? int(data, span) : { kind: "float", value: data, span };
  if (Array.isArray(data)) {
    const values = data.map((element: Data) => fromData(element, span));
    return listOf(values, span);
  }
  return setOf(
    Object.entries(data).map(([name, element]) => {
      const value = fromData(element, span);
      return [name, () => value];
    }),
    span,
  );
}

import type { Span } from "../../diagnostics/source.ts";
import type { Attribute, Item, Lazy, Value, ValueOf, ValueType } from "../value.ts";

export type List = ValueOf<"list">;
export type AttributeSet = ValueOf<"set">;

export const nothing = (span: Span): Value => ({ kind: "null", span });
export const bool = (value: boolean, span: Span): Value => ({ kind: "bool", value, span });
export const int = (value: bigint | number, span: Span): Value => ({ kind: "int", value: BigInt(value), span });
export const string = (value: string, span: Span): Value => ({ kind: "string", value, span });
export const item = (value: Lazy): Item => ({ value, certain: true });
export const list = (items: readonly Item[], span: Span, open = false): List => ({ kind: "list", items, open, span });

export function set(attributes: ReadonlyMap<string, Attribute>, span: Span, open = false): AttributeSet {
  return { kind: "set", attributes, open, span };
}

export function listOf(values: readonly Value[], span: Span): List {
  return list(
    values.map((value) => item(() => value)),
    span,
  );
}

export function setOf(entries: Iterable<readonly [string, Lazy]>, span: Span): AttributeSet {
  return set(new Map(Array.from(entries, ([name, value]) => [name, { value, certain: true, key: span }])), span);
}

export function unknown(span: Span, type?: ValueType): Value {
  return type ? { kind: "unknown", type, span } : { kind: "unknown", span };
}

/** An unknown value that remembers the selections made from it. */
export function reference(path: readonly string[], span: Span, type?: ValueType): Value {
  return { kind: "unknown", reference: path, span, ...(type && { type }) };
}

export function maybeBool(value: boolean | undefined, span: Span): Value {
  return value === undefined ? unknown(span, "bool") : bool(value, span);
}

/** The span for a value that the user did not write, such as `system`. Such a value moves to where it is used. */
export function provided(at: Span): Span & { readonly provided: true } {
  return { ...at, provided: true };
}

export function usedAt(value: Value, at: Span): Value {
  return "provided" in value.span ? { ...value, span: at } : value;
}

export function typeOf(value: Value): ValueType | undefined {
  if (value.kind === "unknown") return value.type;
  if (value.kind === "absent") return undefined;
  return value.kind === "either" ? sharedType(value.options) : value.kind;
}

export function sharedType(values: readonly Value[]): ValueType | undefined {
  const types = new Set(values.map(typeOf));
  return types.size === 1 ? [...types][0] : undefined;
}

export function mayBe(value: Value, ...types: ValueType[]): boolean {
  if (value.kind === "either") return value.options.some((option) => mayBe(option, ...types));
  const type = typeOf(value);
  return type === undefined || types.includes(type);
}

/** Whether not even the outermost layer of the value is known. */
export function isUndecided(value: Value): value is ValueOf<"unknown" | "either" | "absent"> {
  return value.kind === "unknown" || value.kind === "either" || value.kind === "absent";
}

/** Whether it is known exactly which elements there are. */
export function isExact(value: List | AttributeSet): boolean {
  if (value.open) return false;
  for (const element of value.kind === "list" ? value.items : value.attributes.values()) {
    if (!element.certain) return false;
  }
  return true;
}

export function describeType(type: ValueType): string {
  if (type === "null") return "`null`";
  if (type === "int") return "an integer";
  return type === "bool" ? "a boolean" : `a ${type}`;
}

export function describe(value: Value): string {
  if (value.kind === "either") return [...new Set(value.options.map(describe))].join(" or ");
  const type = typeOf(value);
  return type ? describeType(type) : "something else";
}

/** Nix orders strings by their UTF-8 bytes. */
export function compareText(a: string, b: string): number {
  if (/[\ud800-\uffff]/.test(a + b)) return Buffer.compare(Buffer.from(a), Buffer.from(b));
  return a < b ? -1 : Number(a > b);
}

export function sortedAttributes(value: AttributeSet): [string, Attribute][] {
  return [...value.attributes].sort(([a], [b]) => compareText(a, b));
}

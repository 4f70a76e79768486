import type { Value, ValueType } from "../nix/value.ts";
import type { OptionType, StringType } from "./type.ts";

/** The outer kinds of value that each type can take. A set may be a derivation, an input or a functor. */
const outerKinds: Record<Exclude<OptionType["kind"], "any" | "union" | "enum">, readonly ValueType[]> = {
  null: ["null"],
  bool: ["bool"],
  int: ["int"],
  string: ["string"],
  function: ["function"],
  package: ["string"],
  path: ["path", "string"],
  list: ["list"],
  map: ["set"],
  set: ["set"],
};

/** Whether a value has the right outer shape for a type, whatever is inside it. */
export function fits(type: OptionType, value: Value): boolean {
  if (type.kind === "any" || value.kind === "either" || value.kind === "absent") return true;
  if (type.kind === "union") return type.members.some((member) => fits(member, value));
  const kind = value.kind === "unknown" ? value.type : value.kind;
  if (kind === undefined) return true;
  if (type.kind === "enum") return type.values.some((one) => (typeof one === "string" ? "string" : "bool") === kind);
  if (kind === "set" && type.kind === "function") return mayHave(value, "__functor");
  if (kind === "set" && (type.kind === "package" || type.kind === "path")) return mayHave(value, "outPath");
  return outerKinds[type.kind].includes(kind);
}

function mayHave(value: Value, name: string): boolean {
  return value.kind !== "set" || value.open || value.attributes.has(name);
}

const compiled = new Map<string, RegExp>();

export function matchesPattern({ pattern }: StringType, text: string): boolean {
  if (!pattern) return true;
  let expression = compiled.get(pattern.source);
  if (!expression) {
    expression = new RegExp(`^(?:${pattern.source})$`, "s");
    compiled.set(pattern.source, expression);
  }
  return expression.test(text);
}

/** Whether a scalar of the right shape is also one of the type's values. */
export function allows(type: OptionType, value: Value): boolean {
  if (type.kind === "enum" && (value.kind === "string" || value.kind === "bool")) {
    return type.values.includes(value.value);
  }
  if (type.kind === "string" && value.kind === "string") return matchesPattern(type, value.value);
  if (type.kind === "int" && value.kind === "int") {
    return value.value >= (type.minimum ?? -Infinity) && value.value <= (type.maximum ?? Infinity);
  }
  return true;
}

/** The type that a value is read as: for a union, the first member that takes it, as on the Nix side. */
export function memberFor(type: OptionType, value: Value): OptionType {
  if (type.kind !== "union") return type;
  let nearest: OptionType | undefined;
  for (const declared of type.members) {
    const member = memberFor(declared, value);
    if (!fits(member, value)) continue;
    if (allows(member, value)) return member;
    nearest ??= member;
  }
  return nearest ?? type;
}

/** Each result that a value may have. */
export function possibilities(value: Value): readonly Value[] {
  return value.kind === "either" ? value.options : [value];
}

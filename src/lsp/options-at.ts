import { type Option, type OptionType, optionOf } from "../options/type.ts";
import { ITEM, type Step } from "./outline.ts";

/** Each type that a value may have at a path below `top`. None of them is a union. */
export function typesAt(top: OptionType, path: readonly Step[]): OptionType[] {
  return path.reduce((types, step) => types.flatMap((type) => below(type, step)).flatMap(members), members(top));
}

/** The option that `name` sets, in the set at a path. */
export function optionAt(top: OptionType, path: readonly Step[], name: string): Option | undefined {
  return typesAt(top, path).flatMap((type) => (type.kind === "set" && optionOf(type, name)) || [])[0];
}

function members(type: OptionType): OptionType[] {
  return type.kind === "union" ? type.members.flatMap(members) : [type];
}

function below(type: OptionType, step: Step): OptionType | [] {
  if (step === ITEM) return type.kind === "list" ? type.item : [];
  if (type.kind === "map") return type.value;
  return type.kind === "set" ? (optionOf(type, step)?.type ?? type.others ?? []) : [];
}

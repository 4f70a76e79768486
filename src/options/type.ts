/** Plain data, as defaults and fully known values are. */
export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

/** Known words that an editor can offer for a string, although others may be valid too. */
export type Vocabulary = "compiler" | "hook" | "tool" | "localPackage" | "localComponent" | "executable";

export interface StringType {
  readonly kind: "string";
  /** A whole-string pattern that JavaScript and POSIX read alike, and its meaning in words. */
  readonly pattern?: { readonly source: string; readonly meaning: string };
  readonly vocabulary?: Vocabulary;
}

/** What became of an option name from iogx: a new name for the same value, or else what to do. */
export type Renamed = { readonly to: string } | { readonly help: string };

export interface SetType {
  readonly kind: "set";
  readonly options: Readonly<Record<string, Option>>;
  /** The type of any other name. Without it, other names are errors. */
  readonly others?: OptionType;
  readonly renamed?: Readonly<Record<string, Renamed>>;
  /** Help for names that people know from elsewhere in Nix. */
  readonly hints?: Readonly<Record<string, string>>;
  /** For a whole file's options in the built tool: the path of a file that holds what `guardsBody` gives. */
  readonly guardsFile?: string;
}

export type OptionType =
  | { readonly kind: "any" | "null" | "bool" | "function" | "package" }
  /** A path, or a string that is relative to the project. */
  | { readonly kind: "path"; readonly mayBeMissing?: boolean }
  | { readonly kind: "int"; readonly minimum?: number; readonly maximum?: number }
  | StringType
  | { readonly kind: "enum"; readonly values: readonly (string | boolean)[] }
  | { readonly kind: "list"; readonly item: OptionType; readonly nonEmpty?: boolean }
  | { readonly kind: "map"; readonly key: StringType; readonly value: OptionType }
  | SetType
  | { readonly kind: "union"; readonly members: readonly OptionType[] };

export interface Option {
  readonly type: OptionType;
  readonly description: string;
  readonly required?: boolean;
  /** With neither this nor `required`, the option is `null` on the Nix side until it is set. */
  readonly default?: Json;
  /** In words, a default that depends on the project. */
  readonly defaultText?: string;
  /** Nix text. */
  readonly example?: string;
  /** Nix needs it as a literal, so `generate` copies it and must be able to decide it. */
  readonly literal?: boolean;
}

/** The options of a file. `Shape` is its zod output type, and exists for the type checker alone. */
export type Options<Shape> = SetType & { readonly shape?: Shape };

export type ShapeOf<Described> = Described extends { readonly shape?: infer Shape } ? Shape : never;

export function optionOf(type: SetType, name: string): Option | undefined {
  return Object.hasOwn(type.options, name) ? type.options[name] : undefined;
}

/** A type in words, to follow "must be". */
export function describeType(type: OptionType): string {
  switch (type.kind) {
    case "any":
      return "any value";
    case "null":
      return "null";
    case "bool":
      return "true or false";
    case "function":
      return "a function";
    case "package":
      return "a package";
    case "path":
      return "a path";
    case "int":
      if (type.minimum === undefined) return "a whole number";
      return `a whole number from ${type.minimum}${type.maximum === undefined ? "" : ` to ${type.maximum}`}`;
    case "string":
      return type.pattern?.meaning ?? "a string";
    case "enum":
      return `${type.values.length > 1 ? "one of " : ""}${type.values.map((value) => JSON.stringify(value)).join(", ")}`;
    case "list":
      return `a ${type.nonEmpty ? "non-empty " : ""}list${eachIs(type.item)}`;
    case "map":
      return `an attribute set${eachIs(type.value)}`;
    case "set":
      return "an attribute set";
    case "union": {
      const members = type.members.map(describeType);
      return members.length > 2 ? `${members.slice(0, -1).join(", ")}, or ${members.at(-1)}` : members.join(" or ");
    }
  }
}

const plurals: Partial<Record<OptionType["kind"], string>> = {
  string: "strings",
  package: "packages",
  path: "paths",
  function: "functions",
  int: "whole numbers",
  set: "attribute sets",
};

function eachIs(type: OptionType): string {
  if (type.kind === "any") return "";
  const plural = plurals[type.kind];
  return plural ? ` of ${plural}` : ` (each ${describeType(type)})`;
}

/**
 * What a component's schema.ts is written with. The build evaluates each schema.ts and bundles only its plain data,
 * so no command pays for loading zod or for building a schema. Import this module from schema.ts files alone.
 */
import * as z from "zod";
import type { Json, Option, Options, OptionType, Renamed, SetType, StringType, Vocabulary } from "./type.ts";

interface Notes {
  nixType?: OptionType;
  vocabulary?: Vocabulary;
  renamed?: Record<string, Renamed>;
  hints?: Record<string, string>;
  about?: Pick<Option, "description" | "example" | "defaultText" | "literal">;
}

const notes = new WeakMap<z.core.$ZodType, Notes>();

function noted<Schema extends z.ZodType>(schema: Schema, more: Notes): Schema {
  const copy = schema.clone();
  notes.set(copy, { ...notes.get(schema), ...more });
  return copy;
}

/** Documents an option. `schema` ends in `.default(…)` or `.optional()`, or else the option is required. */
export function option<Schema extends z.ZodType>(
  schema: Schema,
  description: string,
  more: Pick<Option, "example" | "defaultText" | "literal"> = {},
): Schema {
  return noted(schema, { about: { description, ...more } });
}

/** A derivation, or its attribute path in nixpkgs as a string. The Nix side always sees a derivation. */
export const nixPackage = () => noted(z.string(), { nixType: { kind: "package" } });

/** A path, or a string relative to the project. The Nix side sees a path, and `check` that it exists. */
export const nixPath = (more: { mayBeMissing?: boolean } = {}) =>
  noted(z.string(), { nixType: { kind: "path", ...more } });

export const nixFunction = () =>
  noted(
    z.custom<never>((value) => typeof value === "function"),
    { nixType: { kind: "function" } },
  );

/** Raw Nix, passed on untouched. */
export const anyValue = () => z.unknown();

/** A string that matches `pattern` from start to end. `meaning` follows "must be". */
export const matching = (pattern: RegExp, meaning: string) => z.string().regex(pattern, { error: () => meaning });

/** Tells editors which words to offer for a string. */
export const offering = (vocabulary: Vocabulary, schema: z.ZodString = z.string()) => noted(schema, { vocabulary });

/** Gives option names from iogx an error that says what they became. */
export const withRenamed = <Schema extends z.ZodObject>(schema: Schema, renamed: Record<string, Renamed>) =>
  noted(schema, { renamed });

/** Says what to write for names that are not options here, but are in nixpkgs or haskell.nix. */
export const withHints = <Schema extends z.ZodObject>(schema: Schema, hints: Record<string, string>) =>
  noted(schema, { hints });

export const enableOption = (what: string) =>
  option(z.boolean().default(true), `Set to false to turn ${what} off and keep this file.`, { example: "false" });

export const systemName = () => z.enum(["x86_64-linux", "aarch64-linux", "aarch64-darwin", "x86_64-darwin"]);

/** Turns a file's schema into the plain data that the checker, the Nix side, the editor and the docs read. */
export function describeOptions<Schema extends z.ZodObject>(schema: Schema): Options<z.output<Schema>> {
  return describeSet(schema);
}

function describeSet(schema: z.ZodObject): SetType {
  const { catchall } = schema.def;
  if (!catchall) throw new Error("use z.strictObject or z.looseObject: z.object would drop unknown names silently");
  const { renamed, hints } = notes.get(schema) ?? {};
  return {
    kind: "set",
    options: Object.fromEntries(
      Object.entries(schema.shape).map(([name, field]) => [name, describeOption(name, field)]),
    ),
    ...(!(catchall instanceof z.ZodNever) && { others: describe(catchall) }),
    ...(renamed && { renamed }),
    ...(hints && { hints }),
  };
}

function describeOption(name: string, field: z.ZodType): Option {
  const about = notes.get(field)?.about;
  if (!about) throw new Error(`\`${name}\` has no description: wrap it in option()`);
  if (field instanceof z.ZodDefault || field instanceof z.ZodPrefault) {
    return { ...about, type: describe(field.unwrap()), default: field.def.defaultValue as Json };
  }
  if (field instanceof z.ZodOptional) return { ...about, type: describe(field.unwrap()) };
  return { ...about, type: describe(field), required: true };
}

function describe(schema: z.core.$ZodType): OptionType {
  const declared = notes.get(schema)?.nixType;
  if (declared) return declared;
  if (schema instanceof z.ZodUnknown) return { kind: "any" };
  if (schema instanceof z.ZodNull) return { kind: "null" };
  if (schema instanceof z.ZodBoolean) return { kind: "bool" };
  if (schema instanceof z.ZodString) return describeString(schema);
  if (schema instanceof z.ZodNumber) return describeInt(schema);
  if (schema instanceof z.ZodEnum) return { kind: "enum", values: schema.options.map(String) };
  if (schema instanceof z.ZodLiteral) return { kind: "enum", values: [...schema.values] as (string | boolean)[] };
  if (schema instanceof z.ZodObject) return describeSet(schema);
  if (schema instanceof z.ZodUnion) return { kind: "union", members: schema.options.map(describe) };
  if (schema instanceof z.ZodNullable) return { kind: "union", members: [describe(schema.unwrap()), { kind: "null" }] };
  if (schema instanceof z.ZodArray) {
    return { kind: "list", item: describe(schema.element), ...(!schema.safeParse([]).success && { nonEmpty: true }) };
  }
  if (schema instanceof z.ZodRecord && schema.keyType instanceof z.ZodString) {
    return { kind: "map", key: describeString(schema.keyType), value: describe(schema.valueType) };
  }
  throw new Error(`zod's ${schema._zod.def.type} has no counterpart in Nix`);
}

function describeInt({ minValue, maxValue }: z.ZodNumber): OptionType {
  const isBound = (value: number | null): value is number =>
    value !== null && Math.abs(value) < Number.MAX_SAFE_INTEGER;
  return {
    kind: "int",
    ...(isBound(minValue) && { minimum: minValue }),
    ...(isBound(maxValue) && { maximum: maxValue }),
  };
}

function describeString(schema: z.ZodString): StringType {
  const vocabulary = notes.get(schema)?.vocabulary;
  const [check, ...more] = schema.def.checks ?? [];
  if (!check) return { kind: "string", ...(vocabulary && { vocabulary }) };
  if (!(check instanceof z.core.$ZodCheckRegex) || more.length > 0)
    throw new Error("constrain a string with matching()");
  const { pattern, error } = check._zod.def;
  const meaning = (error as () => string)();
  return { kind: "string", pattern: { source: portable(pattern), meaning }, ...(vocabulary && { vocabulary }) };
}

/** `builtins.match` reads POSIX expressions: no `\d`, no `(?:`, and no escapes inside brackets. */
function portable(pattern: RegExp): string {
  const source = pattern.source.replaceAll("\\/", "/");
  if (pattern.flags || !/^\^.*\$$/.test(source) || /\\[A-Za-z]|\(\?|(?<!\\)\[[^\]]*\\/.test(source)) {
    throw new Error(`${pattern} must be anchored, and mean the same in POSIX`);
  }
  return source.slice(1, -1);
}

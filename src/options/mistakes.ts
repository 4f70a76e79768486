/** The wording of what `validate` finds. */
import { type Diagnostic, error, type Fix, replaceWith } from "../diagnostics/diagnostic.ts";
import { nearest, suggestion } from "../diagnostics/nearest.ts";
import { type Source, type Span, textOf } from "../diagnostics/source.ts";
import type { Value, ValueOf, ValueType } from "../nix/value.ts";
import { fits } from "./match.ts";
import { describeType, type Option, type OptionType, optionOf, type SetType } from "./type.ts";

/** A kind of file to be checked. */
export interface Subject {
  /** The first part of its diagnostics' codes. */
  readonly name: string;
  /** For a sentence: "the shell". */
  readonly title: string;
  readonly options: SetType;
  /** Help for a top-level name that is an option of some other file. */
  readonly elsewhere?: (name: string) => string | undefined;
}

export interface Place {
  readonly path: readonly (string | number)[];
  readonly key?: Span;
  readonly option?: Option | undefined;
  /** Where `option` is, when the place is an entry of it. */
  readonly optionName?: string | number | undefined;
}

const kindsInWords: Record<ValueType, string> = {
  null: "null",
  bool: "true or false",
  int: "a number",
  float: "a fractional number",
  string: "a string",
  path: "a path",
  list: "a list",
  set: "an attribute set",
  function: "a function",
};

/** How such a value usually gets into a list. */
const helpForItems: Partial<Record<string, string>> = {
  function: "spaces separate the items of a list, so a call in it needs parentheses: `[ (f x) ]`",
  list: "join lists with `++`, as in `[ a ] ++ lib.optional condition b`",
};

function nameOf({ path }: Place): string {
  if (path.length === 0) return "this file";
  const dotted = `\`${path.filter((step) => typeof step === "string").join(".")}\``;
  return typeof path.at(-1) === "number" ? `each item of ${dotted}` : dotted;
}

function exampleHelp({ option, optionName, path }: Place, type: OptionType): string {
  const name = optionName ?? path.findLast((step) => typeof step === "string");
  if (!option?.example || option.example.includes("\n")) return `write ${describeType(type)} here`;
  return `for example, \`${name} = ${option.example};\``;
}

export function wrongType(subject: Subject, type: OptionType, value: Value, place: Place): Diagnostic {
  const kind = value.kind === "unknown" ? value.type : value.kind;
  const found = value.kind === "bool" ? String(value.value) : kindsInWords[kind as ValueType];
  const message = `${nameOf(place)} must be ${describeType(type)}, but it is ${found}`;
  const written = textOf(value.span);
  const rewritten = written.length <= 60 && !written.includes("\n") ? rewrite(type, value, written) : undefined;
  const code = `${subject.name}/wrong-type`;
  if (rewritten === undefined) {
    const help = place.path.length === 0 ? "write the options between `{` and `}`" : exampleHelp(place, type);
    const asItem = typeof place.path.at(-1) === "number" && kind ? helpForItems[kind] : undefined;
    return error(code, value.span, message, asItem ?? help);
  }
  const title = `write \`${rewritten}\``;
  return error(code, value.span, message, title, replaceWith(value.span, rewritten, title, false));
}

/** What was most likely meant: the same text with or without quotes, or in a list. */
function rewrite(type: OptionType, value: Value, written: string): string | undefined {
  const { span } = value;
  if (type.kind === "list" && value.kind !== "null" && value.kind !== "set" && fits(type.item, value)) {
    return /^("[^"]*"|[\w./'-]+)$/.test(written) ? `[ ${written} ]` : `[ (${written}) ]`;
  }
  if (value.kind === "string") {
    const word = value.value.toLowerCase();
    if (/^(true|false)$/.test(word) && fits(type, { kind: "bool", value: true, span })) return word;
    if (/^\d+$/.test(word) && fits(type, { kind: "int", value: 0n, span })) return word;
  }
  const isNumber = value.kind === "int" || value.kind === "float";
  return isNumber && /^[\d.]+$/.test(written) && type.kind === "string" ? `"${written}"` : undefined;
}

export function invalidValue(subject: Subject, type: OptionType, value: Value, place: Place): Diagnostic {
  const shown = "value" in value ? (value.kind === "string" ? JSON.stringify(value.value) : String(value.value)) : "";
  const found = shown.length > 70 ? `${shown.slice(0, 70)}…` : shown || "empty";
  const message = `${nameOf(place)} must be ${describeType(type)}, but it is ${found}`;
  const code = `${subject.name}/invalid-value`;
  const members = type.kind === "union" ? type.members : [type];
  const words = members.flatMap((member) => (member.kind === "enum" ? member.values.map(String) : []));
  const closest = value.kind === "string" ? nearest(value.value, words) : undefined;
  if (closest === undefined) return error(code, value.span, message, exampleHelp(place, type));
  const fix = replaceWith(value.span, `"${closest}"`, `write "${closest}"`, false);
  return error(code, value.span, message, `the closest value is \`"${closest}"\``, fix);
}

export function unknownOption(
  subject: Subject,
  type: SetType,
  set: ValueOf<"set">,
  { path, key }: Place & { readonly key: Span },
): Diagnostic {
  const name = String(path.at(-1));
  const owner = path.length > 1 ? nameOf({ path: path.slice(0, -1) }) : subject.title;
  const renamed = type.renamed && Object.hasOwn(type.renamed, name) ? type.renamed[name] : undefined;
  if (renamed) {
    const code = `${subject.name}/renamed-option`;
    if ("help" in renamed) return error(code, key, `\`${name}\` is an option of iogx, not of ${owner}`, renamed.help);
    const message = `\`${name}\` is iogx's name for \`${renamed.to}\``;
    return error(code, key, message, `write \`${renamed.to}\``, rename(key, name, renamed.to, set, true));
  }
  const unknown = (help: string, fix?: Fix) =>
    error(`${subject.name}/unknown-option`, key, `\`${name}\` is not an option of ${owner}`, help, fix);
  const hint = type.hints && Object.hasOwn(type.hints, name) ? type.hints[name] : undefined;
  if (hint) return unknown(hint);
  const names = Object.keys(type.options);
  const moved = path.length === 1 ? subject.elsewhere?.(name) : undefined;
  const closest = nearest(name, names, moved ? 1 : undefined);
  const isVariable = /^[A-Z][A-Z0-9_]+$/.test(name) && name !== "ENV" && optionOf(type, "env");
  const help = isVariable
    ? `an environment variable goes under \`env\`: write \`env.${name}\``
    : ((closest ? undefined : moved) ?? suggestion(name, names, "option"));
  const meant = isVariable ? `env.${name}` : closest;
  const fix = meant === undefined ? undefined : rename(key, name, meant, set, false);
  return unknown(help, fix);
}

/** Only a key that is written once, as `name =` or `name.`, can be renamed by replacing it. */
function rename(key: Span, from: string, to: string, set: ValueOf<"set">, certain: boolean): Fix | undefined {
  const { text } = key.source;
  const isAssigned = /^\s*[=.]/.test(text.slice(key.end, key.end + 80));
  if (textOf(key).replaceAll('"', "") !== from || !isAssigned || set.attributes.has(to)) return undefined;
  return replaceWith(key, to, `rename \`${from}\` to \`${to}\``, certain && wordCounts(key.source).get(from) === 1);
}

/** Kept, since a file may have a key to rename on every line. */
const countsBySource = new WeakMap<Source, Map<string, number>>();

/** How often each word stands in a file, outside comments. */
function wordCounts(source: Source): ReadonlyMap<string, number> {
  const known = countsBySource.get(source);
  if (known) return known;
  const counts = new Map<string, number>();
  for (const word of source.text.replace(/#.*/g, "").split(/[^\w'-]+/)) counts.set(word, (counts.get(word) ?? 0) + 1);
  countsBySource.set(source, counts);
  return counts;
}

import { type Diagnostic, error, MAX_ERRORS_OF_RULE } from "../diagnostics/diagnostic.ts";
import type { Span } from "../diagnostics/source.ts";
import type { Value, ValueOf } from "../nix/value.ts";
import { normalPath } from "../project/open-disk.ts";
import { allows, fits, matchesPattern, memberFor, possibilities } from "./match.ts";
import { invalidValue, type Place, type Subject, unknownOption, wrongType } from "./mistakes.ts";
import { type OptionType, optionOf, type SetType } from "./type.ts";

export interface Undecided {
  /** The names and list positions that lead to it from the top of its file. */
  readonly path: Place["path"];
  readonly span: Span;
}

export interface NamedPath {
  readonly path: string;
  readonly span: Span;
  readonly mayBeMissing: boolean;
}

export interface Validation {
  readonly diagnostics: Diagnostic[];
  /** How many single values were known and checked. */
  checked: number;
  readonly undecided: Undecided[];
  /** The values of path options, for the rules that look at the disk. */
  readonly paths: NamedPath[];
}

/** Raw Nix is forced this deep, to find failures in it. It may well contain itself. */
const rawDepth = 8;
/** And at most this many of its values are, since sharing can make a small file an enormous tree. */
const rawValues = 200_000;

/** Checks a file's value against its options, on every branch of each undecided condition. */
export function validate(subject: Subject, root: Value): Validation {
  const result: Validation = { diagnostics: [], checked: 0, undecided: [], paths: [] };
  let rawBudget = rawValues;
  const isFull = () => result.diagnostics.length >= MAX_ERRORS_OF_RULE;

  function visit(declared: OptionType, whole: Value, place: Place): void {
    for (const value of possibilities(whole)) {
      if (value.kind === "absent") continue;
      const type = memberFor(declared, value);
      if (!fits(type, value)) {
        result.checked++;
        result.diagnostics.push(wrongType(subject, declared, value, place));
      } else if (type.kind === "any") {
        visitRaw(value, place.path, rawDepth);
      } else if (value.kind === "list" && type.kind === "list") {
        visitList(type, value, place);
      } else if (value.kind === "set" && (type.kind === "set" || type.kind === "map")) {
        visitSet(type, value, place);
      } else if (value.kind === "unknown" || value.kind === "set") {
        result.undecided.push({ path: place.path, span: value.span });
      } else {
        result.checked++;
        if (!allows(type, value)) result.diagnostics.push(invalidValue(subject, declared, value, place));
        if (type.kind === "path" && (value.kind === "path" || value.kind === "string")) {
          const path = normalPath(value.value);
          result.paths.push({ path, span: value.span, mayBeMissing: type.mayBeMissing ?? false });
        }
      }
    }
  }

  function visitList(type: Extract<OptionType, { kind: "list" }>, list: ValueOf<"list">, place: Place): void {
    if (list.open) result.undecided.push({ path: place.path, span: list.span });
    else if (list.items.length === 0) {
      result.checked++;
      if (type.nonEmpty) result.diagnostics.push(invalidValue(subject, type, list, place));
    }
    list.items.forEach((item, index) => {
      if (!isFull()) visit(type.item, item.value(), { ...place, path: [...place.path, index] });
    });
  }

  function visitSet(type: Extract<OptionType, { kind: "set" | "map" }>, set: ValueOf<"set">, place: Place): void {
    if (set.open) result.undecided.push({ path: place.path, span: set.span });
    for (const [name, attribute] of set.attributes) {
      if (isFull()) return;
      const path = [...place.path, name];
      if (type.kind === "map") {
        if (!matchesPattern(type.key, name)) {
          const message = `\`${name}\` cannot be a name in \`${place.path.join(".")}\``;
          const help = `use ${type.key.pattern?.meaning}`;
          result.diagnostics.push(error(`${subject.name}/invalid-name`, attribute.key, message, help));
        }
        const optionName = place.optionName ?? place.path.findLast((step) => typeof step === "string");
        visit(type.value, attribute.value(), { path, key: attribute.key, option: place.option, optionName });
        continue;
      }
      const option = optionOf(type, name);
      const fieldType = option?.type ?? (type.renamed && Object.hasOwn(type.renamed, name) ? undefined : type.others);
      if (!fieldType) {
        result.diagnostics.push(unknownOption(subject, type, set, { path, key: attribute.key }));
        continue;
      }
      const nullable = option && !option.required && option.default === undefined;
      for (const value of possibilities(attribute.value())) {
        if (!(nullable && value.kind === "null")) visit(fieldType, value, { path, key: attribute.key, option });
      }
    }
    if (type.kind === "set" && !set.open) requireOptions(type, set, place);
  }

  function requireOptions(type: SetType, set: ValueOf<"set">, place: Place): void {
    if (!Object.values(type.options).some((option) => option.required)) return;
    // A misspelt name has been reported already, and is the likely cause.
    if (!type.others && [...set.attributes.keys()].some((name) => !optionOf(type, name))) return;
    for (const [name, option] of Object.entries(type.options)) {
      if (!option.required || (set.attributes.get(name)?.value().kind ?? "absent") !== "absent") continue;
      const owner = place.path.length > 0 ? `\`${place.path.join(".")}\`` : subject.title;
      const help = `add \`${name} = ${option.example ?? "…"};\``;
      const span = place.key ?? set.span;
      result.diagnostics.push(error(`${subject.name}/missing-option`, span, `${owner} needs \`${name}\``, help));
    }
  }

  function visitRaw(whole: Value, path: Place["path"], depth: number): void {
    for (const value of possibilities(whole)) {
      if (value.kind === "absent" || rawBudget-- <= 0) continue;
      const nested = value.kind === "list" || value.kind === "set";
      if (value.kind === "unknown" || value.kind === "function" || (nested && (value.open || depth === 0))) {
        result.undecided.push({ path, span: value.span });
      } else if (!nested) result.checked++;
      if (!nested || depth === 0 || (value.kind === "set" && value.reference)) continue;
      for (const [step, item] of value.kind === "list" ? value.items.entries() : value.attributes) {
        visitRaw(item.value(), [...path, step], depth - 1);
      }
    }
  }

  visit(subject.options, root, { path: [] });
  return result;
}

import { offeredArguments } from "../check/arguments.ts";
import { describeOption } from "../explain/options.ts";
import type { Range } from "../nix/ast.ts";
import { nixKey, nixString } from "../nix/print.ts";
import { describeType, type OptionType } from "../options/type.ts";
import { describeArgument } from "./arguments.ts";
import type { EditedFile } from "./edited-file.ts";
import { typesAt } from "./options-at.ts";
import { outlineAt, type Word } from "./outline.ts";
import { type Term, vocabularies } from "./vocabulary.ts";

interface Candidate extends Term {
  /** A `name` is one of the user's choice, such as a hook's. A `keyword` is a value with no quotes. */
  readonly kind: "option" | "name" | "string" | "keyword" | "argument";
  /** In Markdown. */
  readonly documentation?: string;
}

/** `text` replaces the range. */
export interface Completion extends Candidate, Range {
  readonly text: string;
}

/** All that can stand at the cursor. The editor narrows it down to what has been typed. */
export function completionsAt(file: EditedFile, text: string, cursor: number): Completion[] {
  const { words, atCursor: word } = outlineAt(text, cursor);
  if (!word) return [];
  const taken = new Set(words.filter((other) => other !== word && excludes(other, word)).map(({ text }) => text));
  const completions: Completion[] = [];
  for (const candidate of candidatesFor(word, file)) {
    if (taken.has(candidate.name) || (word.quoted && candidate.kind === "keyword")) continue;
    taken.add(candidate.name);
    completions.push({
      ...candidate,
      ...(word.quoted ? inQuotes(candidate, word, text, cursor) : bare(candidate, word)),
    });
  }
  return completions;
}

/** Whether `other` is written in the same set, list or header, and so cannot be written again as `word`. */
function excludes(other: Word, word: Word): boolean {
  const { path, group } = word;
  const isBeside =
    other.group === group && other.path.length === path.length && other.path.every((step, at) => step === path[at]);
  return isBeside && other.role !== "prefix" && other.role === word.role;
}

function candidatesFor(word: Word, file: EditedFile): Candidate[] {
  if (word.role === "argument") {
    const names = offeredArguments(file.kind, file.workspace);
    return names.map((name) => ({ kind: "argument", name, documentation: describeArgument(name) }));
  }
  const types = typesAt(file.kind.options, word.path);
  return types.flatMap((type) => (word.role === "value" ? valuesOf(type, word, file) : keysOf(type, word, file)));
}

function keysOf(type: OptionType, { path }: Word, file: EditedFile): Candidate[] {
  if (type.kind === "map" && type.key.vocabulary) {
    return vocabularies[type.key.vocabulary](file, path).map((term) => ({ ...term, kind: "name" }));
  }
  return Object.entries(type.kind === "set" ? type.options : {}).map(([name, option]) => ({
    kind: "option",
    name,
    detail: describeType(option.type),
    documentation: describeOption({ path: [name], option }),
  }));
}

function valuesOf(type: OptionType, { path }: Word, file: EditedFile): Candidate[] {
  if (type.kind === "string" && type.vocabulary) {
    return vocabularies[type.vocabulary](file, path).map((term) => ({ ...term, kind: "string" }));
  }
  if (type.kind === "null") return [{ kind: "keyword", name: "null" }];
  const values = type.kind === "enum" ? type.values : type.kind === "bool" ? [true, false] : [];
  return values.map((value) => ({ kind: typeof value === "string" ? "string" : "keyword", name: String(value) }));
}

function bare({ kind, name }: Candidate, { start, end }: Word): Range & { text: string } {
  return { start, end, text: kind === "keyword" ? name : kind === "string" ? nixString(name) : nixKey(name) };
}

/** What follows the cursor may not belong to the string, if its closing quote is yet to be typed. */
function inQuotes({ name }: Candidate, word: Word, text: string, cursor: number): Range & { text: string } {
  const end = cursor + (/^[\w:.+-]*/.exec(text.slice(cursor, word.end))?.[0].length ?? 0);
  return { start: word.start + 1, end, text: nixString(name).slice(1, text[end] === '"' ? -1 : undefined) };
}

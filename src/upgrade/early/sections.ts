/** The files with fixed meanings that iogx read before v4. Each was a set, or a function that gave one. */
import { posix } from "node:path";
import { Names } from "../../nix/names.ts";
import { parseNix } from "../../nix/parse.ts";
import { indentationAt } from "../../nix/syntax/characters.ts";
import { notUnderstood, type OldFlake } from "../begin.ts";
import { TODO } from "../migration.ts";
import type { Draft } from "../move/draft.ts";
import { asComment, dedent } from "../move/layout.ts";
import type { Move } from "../move/move.ts";
import { type Code, constantOf, contains, meaning, pathOf } from "../old/code.ts";
import { Field, Fields, fieldsOfSet, openFields } from "../old/fields.ts";
import { reachedFrom, walkCode, wholeOf } from "../old/references.ts";
import { isEmpty } from "../settings/shell.ts";

/** A file or an option that has been opened, with its arguments made known. */
export interface Source {
  readonly fn: Code | undefined;
  readonly body: Code;
  /** The code that it leads to, without comments. */
  readonly text: string;
}

/** Nix text as old code, so that it can be moved like the user's own. */
export function writtenCode(path: string, text: string): Code {
  const syntax = parseNix({ path, text }).file;
  if (!syntax) throw new Error(`not Nix: ${text}`);
  return wholeOf({ path, text, syntax, names: new Names(syntax) });
}

/** The folder that `mkFlake` was given, from the flake's. */
export function rootOf(move: Move, given: Code | undefined): string {
  const code = given && move.old.peek(given);
  const path = pathOf(code);
  if (path !== undefined) return posix.normalize(`${path}/.`);
  if (!code || move.old.meaningOf(code, true)?.path.join(".") === "self") return ".";
  throw notUnderstood(code, "the repository's root is not written as a path", "write it as one, such as `./.`");
}

/** Undefined when there is no such file. */
export function fileAt({ move, call }: OldFlake, path: string): Code | undefined {
  if (!move.old.disk.kind(path)) return undefined;
  const file = move.old.fileAt(path);
  if (!file) throw notUnderstood(call, `${path}, which this call reads, is not valid Nix`, "mend that file first");
  return wholeOf(file);
}

/** The file of an option such as `shellFile`: a path, `null`, or in early v1 the function itself. */
export function fileOf(flake: OldFlake, field: Field | undefined, usual: string): Code | undefined {
  const code = field?.literal;
  if (!field || !code) return fileAt(flake, usual);
  if (constantOf(code) === null) return undefined;
  const path = pathOf(code);
  if (path === undefined && flake.move.old.resolve(code).expr.kind === "function") return code;
  const file = path === undefined ? undefined : fileAt(flake, path);
  if (!file) throw notUnderstood(code, `\`${field.name}\` is not the path of a file`, "write it as one, or as `null`");
  return file;
}

/** `set` names its arguments. Those in `absent` were not passed, so they had their defaults. */
export function openSource(move: Move, code: Code | undefined, set: string, absent: readonly string[] = []) {
  if (!code) return undefined;
  const { old } = move;
  const { file, expr } = old.open(code);
  const fn = expr.kind === "function" ? { file, expr } : undefined;
  for (const { name, fallback } of expr.kind === "function" ? (expr.formals?.entries ?? []) : []) {
    const isPassed =
      Object.hasOwn(old.terms.argumentSets[set] ?? {}, name.name) || /^(pkgs|config|meta)$/.test(name.name);
    if (fallback && (!isPassed || absent.includes(name.name))) old.pass(expr, name.name, { file, expr: fallback });
  }
  if (fn) old.give(fn, meaning(set));
  const reached = [...reachedFrom(old, file)];
  for (const one of reached) move.reached.add(one);
  const text = reached.map((one) => one.text.replace(/^\s*#.*/gm, "")).join("\n");
  return { fn, body: expr.kind === "function" ? { file, expr: expr.body } : { file, expr }, text } satisfies Source;
}

/** Where only Nix can tell the keys, each option that the code names becomes `settings.option or <its default>`. */
export function fieldsOf(move: Move, source: Source | undefined, defaults: Readonly<Record<string, string>>): Fields {
  const { old } = move;
  const fields = source ? openFields(old, source.body) : new Fields(old, []);
  if (fields || !source) return fields as Fields;
  const named = Object.entries(defaults).filter(([key]) => new RegExp(`\\b${key}\\b`).test(source.text));
  const lines = named.map(([key, fallback]) => `${key} = settings.${key} or ${fallback};`);
  const { file, expr } = writtenCode(source.body.file.path, `settings: { ${lines.join(" ")} }`);
  if (named.length === 0) {
    const help = "write the options that it gives as a set";
    throw notUnderstood(source.body, "the options of this file cannot be found without running Nix", help);
  }
  old.pass(expr, "settings", source.body);
  return fieldsOfSet(old, { file, expr: expr.kind === "function" ? expr.body : expr }) as Fields;
}

/** An option under any of its names. */
export function take(fields: Fields, ...names: readonly string[]): Field | undefined {
  return names.map((name) => fields.take(name)).find(Boolean);
}

/** The same, unless it says no more than leaving it out would. */
export function given(fields: Fields, ...names: readonly string[]): Field | undefined {
  const field = take(fields, ...names);
  return field && !isEmpty(field) ? field : undefined;
}

/** Undefined when only Nix can tell. */
export function switchOf(field: Field | undefined, fallback: boolean): boolean | undefined {
  return field ? (constantOf(field.literal) ?? undefined) : fallback;
}

/** Some fields under other names. */
export function renamedFields(move: Move, fields: Readonly<Record<string, Field | undefined>>): Fields {
  const entries = Object.entries(fields).flatMap(
    ([name, field]) => field?.entries.map((one) => [name, one] as const) ?? [],
  );
  return new Fields(move.old, entries);
}

/** A field with a part of its value in place of the whole. */
export function withValue(move: Move, field: Field, value: Code): Field {
  return new Field(move.old, field.name, [{ ...field.entries[0], value }]);
}

/** Keeps a field as a comment, with the `let` bindings that it uses. */
export function keepInComment(draft: Draft, field: Field, heading: string): void {
  draft.keepAsComment(field, heading);
  const parts = field.entries.map(({ value }) => value);
  const written = new Set<string>();
  for (const part of parts) {
    walkCode(part, ({ file, expr }) => {
      const definition = expr.kind === "variable" ? file.names.lookUp(expr.name, expr) : undefined;
      if (definition?.kind !== "binding" || contains(part.expr, definition.owner)) return;
      for (const binding of definition.bindings) {
        const text = dedent(
          file.text.slice(binding.start, binding.end),
          indentationAt(file.text, binding.start).length,
        );
        if (binding.kind === "assign" && !written.has(text)) parts.push({ file, expr: binding.value });
        written.add(text);
      }
    });
  }
  if (written.size > 0) draft.closing.push(`${draft.closing.pop()}\n${asComment([...written].join("\n"))}`);
}

export function leaveField(draft: Draft, field: Field, message: string): void {
  keepInComment(draft, field, `${TODO}: ${message}`);
}

/** What nobody took. */
export function leaveRest(move: Move, component: string, fields: Fields): void {
  for (const field of fields.rest) {
    leaveField(move.draft(component), field, `nothing here stands for \`${field.name}\`; move it or delete it`);
  }
}

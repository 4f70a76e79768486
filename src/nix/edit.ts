/**
 * Edits of Nix files that leave comments and layout alone. Each returns no edits when there is nothing to do,
 * and `undefined` when it cannot be sure of the result. Edits are relative to the file as it was parsed, so
 * apply one change and parse again before making the next.
 */
import type { TextEdit } from "../diagnostics/diagnostic.ts";
import type { Binding, Expr, ExprOf, NixFile } from "./ast.ts";
import { appendMember, fitted, insert, newlineOf, pastLineComment, removal, replace } from "./edit-layout.ts";
import { asOneTerm, nixKey, pastComment, printNix, rawNix } from "./print.ts";
import { indentationAt, startsLine } from "./syntax/characters.ts";
import { freeVariables } from "./syntax/scopes.ts";
import { withoutParens } from "./syntax/walk.ts";

export { addFormal, removeFormal } from "./edit-formals.ts";
export { applyEdits } from "./edit-layout.ts";

type SetExpr = ExprOf<"set">;
type Assignment = Extract<Binding, { kind: "assign" }>;

/** What an expression comes to, past any `let`, `with`, `assert` and parentheses. */
function result(expr: Expr): Expr {
  const inner = withoutParens(expr);
  return inner.kind === "let" || inner.kind === "with" || inner.kind === "assert" ? result(inner.body) : inner;
}

/** The set literal that a file's value is, or that its function returns. */
export function settingsSet(file: NixFile): SetExpr | undefined {
  let expr = result(file.root);
  while (expr.kind === "function") expr = result(expr.body);
  return expr.kind === "set" ? expr : undefined;
}

/** A binding that has a say about some attribute path. */
interface Match {
  /** `exact` sets the path, `below` sets something under it, and `opaque` may set it in a way that cannot be edited. */
  readonly how: "exact" | "below" | "opaque";
  readonly binding: Binding;
  readonly set: SetExpr;
}

interface Search {
  readonly matches: Match[];
  /** The innermost set literal on the way, and what is left of the path there. */
  home: { readonly set: SetExpr; readonly rest: readonly string[] };
}

function sharedSteps(binding: Assignment, path: readonly string[]): number {
  const differs = binding.path.findIndex((key, index) => key.kind !== "static" || key.name !== path[index]);
  return differs < 0 ? binding.path.length : differs;
}

function search(
  set: SetExpr,
  path: readonly string[],
  found: Search = { matches: [], home: { set, rest: path } },
): Search {
  if (path.length < found.home.rest.length) found.home = { set, rest: path };
  for (const binding of set.bindings) {
    const add = (how: Match["how"]) => found.matches.push({ how, binding, set });
    if (binding.kind === "inherit") {
      if (binding.names.some(({ name }) => name === path[0])) add(path.length === 1 ? "exact" : "opaque");
      continue;
    }
    const shared = sharedSteps(binding, path);
    if (shared === path.length) {
      add(shared === binding.path.length ? "exact" : "below");
    } else if (shared === binding.path.length) {
      const value = result(binding.value);
      if (value.kind === "set") search(value, path.slice(shared), found);
      else add("opaque");
    } else if (binding.path[shared]?.kind === "dynamic") {
      add("opaque");
    }
  }
  return found;
}

/** The binding that sets `path`, whether it is written with dots or with nested sets. */
export function findBinding(within: NixFile | SetExpr, path: readonly string[]): Binding | undefined {
  const set = "root" in within ? settingsSet(within) : within;
  return set && search(set, path).matches.find(({ how }) => how === "exact")?.binding;
}

function searchFile(file: NixFile, path: readonly string[]): Search | undefined {
  const set = settingsSet(file);
  return set && path.length > 0 ? search(set, path) : undefined;
}

/** Gives `path` the value `code`, which is Nix text as `printNix` gives it with no indentation. */
export function setAttribute(file: NixFile, path: readonly string[], code: string): TextEdit[] | undefined {
  const found = searchFile(file, path);
  if (!found) return undefined;
  const { text } = file.source;
  const [match, another] = found.matches;
  if (match) {
    if (another || match.how !== "exact" || match.binding.kind !== "assign") return undefined;
    const { value, start } = match.binding;
    const indentation = indentationAt(text, startsLine(text, value.start) ? value.start : start);
    return [replace(file, value, fitted(file, code, indentation))];
  }
  const { set, rest } = found.home;
  const line = `${rest.map(nixKey).join(".")} = ${pastComment(code)};`;
  // In a `rec` set the new name would take the place of an outer one.
  if (set.recursive && freeVariables(set).some(({ name }) => name === rest[0])) return undefined;
  const sibling = set.bindings.findLast((binding) => binding.kind === "assign" && sharedSteps(binding, rest) > 0);
  if (!sibling || !startsLine(text, sibling.start)) return appendMember(file, set, set.bindings, line);
  const indentation = indentationAt(text, sibling.start);
  return [
    insert(file, pastLineComment(file, sibling.end), newlineOf(file) + indentation + fitted(file, line, indentation)),
  ];
}

/** Removes `path` and all that is set below it. */
export function removeAttribute(file: NixFile, path: readonly string[]): TextEdit[] | undefined {
  const found = searchFile(file, path);
  if (!found) return undefined;
  const edits: TextEdit[] = [];
  for (const { how, binding, set } of found.matches) {
    if (how === "opaque" || isUsedWithin(set, binding)) return undefined;
    const name =
      binding.kind === "inherit" && binding.names.length > 1 && binding.names.find(({ name }) => name === path.at(-1));
    const range = name || binding;
    const edit = removal(file, range);
    // Neighbours on one line would both claim the space between them.
    const start = Math.max(edit.span.start, edits.at(-1)?.span.end ?? 0);
    const endsInherit = name && file.source.text[name.end] === ";" && !startsLine(file.source.text, name.start);
    const from = endsInherit && file.source.text[start - 1] === " " ? start - 1 : start;
    edits.push(replace(file, { start: from, end: edit.span.end }, ""));
  }
  return edits;
}

/** Whether the other bindings of a `rec` set refer to a name that `binding` defines. */
function isUsedWithin(set: SetExpr, binding: Binding): boolean {
  if (!set.recursive) return false;
  const keys = binding.kind === "inherit" ? binding.names : binding.path.slice(0, 1);
  const others = { ...set, recursive: false, bindings: set.bindings.filter((other) => other !== binding) };
  return freeVariables(others).some(({ name }) => keys.some((key) => "name" in key && key.name === name));
}

/** The list literal that a value is, or the last one that it joins with `++`. */
function listIn(expr: Expr): ExprOf<"list"> | undefined {
  const value = result(expr);
  if (value.kind === "binary" && value.operator === "++") return listIn(value.right) ?? listIn(value.left);
  return value.kind === "list" ? value : undefined;
}

/** Adds the item `code` at the end of the list at `path`. A path that is not set becomes a list of that item. */
export function appendToList(file: NixFile, path: readonly string[], code: string): TextEdit[] | undefined {
  const item = asOneTerm(code);
  const binding = findBinding(file, path);
  if (!binding) return setAttribute(file, path, printNix([rawNix(item)]));
  const list = binding.kind === "assign" ? listIn(binding.value) : undefined;
  return list && appendMember(file, list, list.items, item);
}

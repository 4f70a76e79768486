/** Pieces of the Nix files that are being upgraded. */
import { posix } from "node:path";
import type { Span } from "../../diagnostics/source.ts";
import type { Binding, Expr, NixFile, Range } from "../../nix/ast.ts";
import type { Names } from "../../nix/names.ts";
import { withoutParens } from "../../nix/syntax/walk.ts";

export interface OldFile {
  readonly path: string;
  /** With LF line ends. */
  readonly text: string;
  readonly syntax: NixFile;
  readonly names: Names;
}

export interface Code<Kind extends Expr = Expr> {
  readonly file: OldFile;
  readonly expr: Kind;
}

/** Text of an old file. Comments near it follow it to its new place. */
export interface Place extends Range {
  readonly file: OldFile;
}

/** Something that iogx provided, such as `pkgs` or `repoRoot`, and an attribute path into it. */
export interface Meaning {
  readonly root: string;
  readonly path: readonly string[];
}

export function meaning(root: string, ...path: string[]): Meaning {
  return { root, path };
}

export function placeOf({ file, expr }: Code): Place {
  return { file, start: expr.start, end: expr.end };
}

export function spanOf({ file, start, end }: Place): Span {
  return { source: file.syntax.source, start, end };
}

export function writtenText({ file, expr }: Code): string {
  return file.text.slice(expr.start, expr.end);
}

export function contains(outer: Range, inner: Range): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function bindingsOf(expr: Expr): readonly Binding[] {
  return expr.kind === "set" || expr.kind === "let" || expr.kind === "legacyLet" ? expr.bindings : [];
}

/** `f a b` as `f` and its arguments. Anything else is its own callee, with none. */
export function callOf({ file, expr }: Code): { callee: Code; given: Code[] } {
  const given: Code[] = [];
  let callee = withoutParens(expr);
  for (; callee.kind === "apply"; callee = withoutParens(callee.callee)) given.unshift({ file, expr: callee.argument });
  return { callee: { file, expr: callee }, given };
}

/** The last name of `a.b.name`, or a variable's own. */
export function lastName({ expr }: Code): string | undefined {
  const key = expr.kind === "select" ? expr.path.at(-1) : undefined;
  return expr.kind === "variable" ? expr.name : key?.kind === "static" ? key.name : undefined;
}

/** The text of a string with no interpolation. */
export function stringOf(code: Code | undefined): string | undefined {
  const expr = code && withoutParens(code.expr);
  if (expr?.kind !== "string" || expr.parts.some((part) => part.kind !== "text")) return undefined;
  return fixedTextOf(expr);
}

/** A string's text without its interpolations. */
export function fixedTextOf(expr: Expr): string {
  return expr.kind === "string" ? expr.parts.map((part) => (part.kind === "text" ? part.text : "")).join("") : "";
}

/** The value of `true`, `false` or `null`. */
export function constantOf(code: Code | undefined): boolean | null | undefined {
  const expr = code && withoutParens(code.expr);
  const name = expr?.kind === "variable" ? expr.name : "";
  return name === "null" ? null : name === "true" ? true : name === "false" ? false : undefined;
}

export function itemsOf(code: Code | undefined): Code[] | undefined {
  const expr = code && withoutParens(code.expr);
  return code && expr?.kind === "list" ? expr.items.map((item) => ({ file: code.file, expr: item })) : undefined;
}

/** A list of strings that are all written out. */
export function stringsOf(code: Code | undefined): string[] | undefined {
  const strings = itemsOf(code)?.map(stringOf);
  return strings?.every((text) => text !== undefined) ? strings : undefined;
}

/** Where a relative path literal points, from the project's root. */
export function pathOf(code: Code | undefined): string | undefined {
  const expr = code && withoutParens(code.expr);
  const [part, more] = expr?.kind === "path" ? expr.parts : [];
  if (!code || more || part?.kind !== "text" || /^[~/]/.test(part.text)) return undefined;
  return posix.join(posix.dirname(code.file.path), part.text);
}

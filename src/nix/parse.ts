import { type Diagnostic, error, replaceWith } from "../diagnostics/diagnostic.ts";
import type { Source } from "../diagnostics/source.ts";
import type { Expr, NixFile } from "./ast.ts";
import { unbalanced } from "./syntax/brackets.ts";
import { Cursor, Stuck, tooDeep } from "./syntax/cursor.ts";
import { parseRoot } from "./syntax/expressions.ts";
import { describeFindings } from "./syntax/findings.ts";
import { mergeConflicts } from "./syntax/recovery.ts";
import { resolve } from "./syntax/scopes.ts";

export interface Parsed {
  /** Defined whenever the grammar is satisfied, even with duplicate keys or undefined variables. */
  readonly file: NixFile | undefined;
  readonly diagnostics: Diagnostic[];
}

/** Parses a Nix file, and reports all that Nix would refuse before it evaluates anything. */
export function parseNix(source: Source): Parsed {
  const cursor = new Cursor(source, false);
  const root = read(cursor);
  if (root instanceof Stuck || cursor.mistakes.length > 0) {
    return { file: undefined, diagnostics: inOrder(grammarErrors(cursor, root)) };
  }
  const findings = resolve(root, false);
  if (findings.tooDeep) return { file: undefined, diagnostics: [tooDeep(cursor.span(findings.tooDeep)).diagnostic] };
  const file = { source, root, comments: cursor.comments };
  return { file, diagnostics: inOrder(describeFindings(file, findings)) };
}

function read(cursor: Cursor): Expr | Stuck {
  try {
    return parseRoot(cursor);
  } catch (stuck) {
    if (stuck instanceof Stuck) return stuck;
    throw stuck;
  }
}

/** Looks for the cause behind the parser's complaints, which may lie well before them. */
function grammarErrors(first: Cursor, firstResult: Expr | Stuck): Diagnostic[] {
  const { source } = first;
  if (firstResult instanceof Stuck && firstResult.diagnostic.code.startsWith("limit/")) return [firstResult.diagnostic];
  const conflicts = mergeConflicts(source);
  if (conflicts.length > 0) return conflicts;

  const cursor = /--|\{-/.test(source.text) ? new Cursor(source, true) : first;
  const result = cursor === first ? firstResult : read(cursor);
  if (!(result instanceof Stuck)) return cursor.mistakes;
  const brace = missingBrace(cursor);
  if (brace) return [...cursor.mistakes.slice(0, -1), brace];
  const cause = cursor.at("unclosedComment") ? undefined : unbalanced(source, cursor.start);
  if (!cause) return [...cursor.mistakes, result.diagnostic];
  return [...cursor.mistakes.filter((mistake) => mistake.span.end <= cause.span.start), cause];
}

/** In `a = f b = 1; };` a `;` seems to be missing, until the `}` turns up. A `{` in its place must mend the rest. */
function missingBrace({ source, mistakes }: Cursor): Diagnostic | undefined {
  const last = mistakes.at(-1);
  if (last?.code !== "syntax/missing-semicolon") return undefined;
  const { end } = last.span;
  const mended = new Cursor({ ...source, text: `${source.text.slice(0, end)} {${source.text.slice(end)}` }, true);
  if (read(mended) instanceof Stuck || mended.mistakes.length >= mistakes.length) return undefined;
  const fix = replaceWith({ source, start: end, end }, " {", "add the `{`", false);
  return error("syntax/unexpected", last.span, "a `{` is missing after this", "settings go between braces", fix);
}

function inOrder(diagnostics: Diagnostic[]): Diagnostic[] {
  return diagnostics.sort((a, b) => a.span.start - b.span.start);
}

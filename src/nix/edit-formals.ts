import type { TextEdit } from "../diagnostics/diagnostic.ts";
import type { ExprOf, Formals, NixFile, Range } from "./ast.ts";
import { insert, newlineOf, pastLineComment, removal, replace } from "./edit-layout.ts";
import { indentationAt, lineStart, startsLine } from "./syntax/characters.ts";
import { isGlobal } from "./syntax/globals.ts";
import { skipTrivia } from "./syntax/scanner.ts";
import { freeVariables } from "./syntax/scopes.ts";
import { withoutParens } from "./syntax/walk.ts";

/** Makes the file take the argument `name`. A file that is no function becomes one. No edits if it has it already. */
export function addFormal(file: NixFile, name: string): TextEdit[] | undefined {
  const root = withoutParens(file.root);
  if (root.kind !== "function") {
    const newline = newlineOf(file);
    return [insert(file, file.root.start, `{ ${name}, ... }:${newline}${newline}`)];
  }
  const { parameter, formals } = root;
  if (parameter?.name === name) return undefined;
  if (formals) return formals.entries.some((formal) => formal.name.name === name) ? [] : extend(file, formals, name);
  if (!parameter) return undefined;
  const isUnused = parameter.name === "_" && !uses(root, "_");
  return [replace(file, parameter, `${isUnused ? "" : `${parameter.name}@`}{ ${name}, ... }`)];
}

function commaAfter(file: NixFile, range: Range): Range | undefined {
  const start = skipTrivia(file.source.text, range.end);
  return file.source.text[start] === "," ? { start, end: start + 1 } : undefined;
}

function extend(file: NixFile, formals: Formals, name: string): TextEdit[] {
  const { text } = file.source;
  const newline = newlineOf(file);
  const last = formals.entries.at(-1);
  if (!last) {
    const first = skipTrivia(text, formals.start + 1);
    if (!formals.ellipsis)
      return [insert(file, formals.start + 1, ` ${name}${first === formals.start + 1 ? " " : ""}`)];
    const separator = startsLine(text, first) ? newline + indentationAt(text, first) : " ";
    return [insert(file, first, `${name},${separator}`)];
  }
  const comma = commaAfter(file, last);
  const indentation = indentationAt(text, last.start);
  // The style with a comma at the start of each line.
  if (comma ? startsLine(text, comma.start) : /^\s*, *$/.test(text.slice(lineStart(text, last.start), last.start))) {
    const margin = comma ? indentationAt(text, comma.start) : indentation;
    return [insert(file, pastLineComment(file, last.end), `${newline}${margin}, ${name}`)];
  }
  if (!startsLine(text, last.start)) return [insert(file, last.end, `, ${name}`)];
  if (comma) return [insert(file, pastLineComment(file, comma.end), `${newline}${indentation}${name},`)];
  return [insert(file, last.end, ","), insert(file, pastLineComment(file, last.end), newline + indentation + name)];
}

function uses(lambda: ExprOf<"function">, name: string): boolean {
  const fallbacks = lambda.formals?.entries.flatMap((formal) => formal.fallback ?? []) ?? [];
  return [lambda.body, ...fallbacks].some((expr) => freeVariables(expr).some((variable) => variable.name === name));
}

/** Takes `name` out of the file's arguments, unless it is still in use. No edits if it is not there. */
export function removeFormal(file: NixFile, name: string): TextEdit[] | undefined {
  const root = withoutParens(file.root);
  if (root.kind !== "function" || !root.formals) return [];
  const { entries } = root.formals;
  const index = entries.findIndex((formal) => formal.name.name === name);
  const formal = entries[index];
  if (!formal) return [];
  // With `args@{ … }` the argument may be reached as `args.name`. Without it, a name such as `map` means Nix's own.
  if (uses(root, name) || isGlobal(name) || (root.parameter && uses(root, root.parameter.name))) return undefined;
  const { text } = file.source;
  const previous = entries[index - 1];
  const before = previous && commaAfter(file, previous);
  const after = commaAfter(file, formal);
  const leadsLine = before !== undefined && startsLine(text, before.start);
  const comma = leadsLine || !after ? before : after;
  if (!comma) return [removal(file, formal)];
  const [first, second] = comma.start < formal.start ? [comma, formal] : [formal, comma];
  if (text.slice(first.end, second.start).trim() !== "") return [replace(file, first, ""), replace(file, second, "")];
  const whole = { start: first.start, end: second.end };
  return [comma === before && !leadsLine ? replace(file, whole, "") : removal(file, whole)];
}

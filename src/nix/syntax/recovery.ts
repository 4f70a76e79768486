import { type Diagnostic, error } from "../../diagnostics/diagnostic.ts";
import type { Source } from "../../diagnostics/source.ts";
import { indentationAt, startsLine } from "./characters.ts";
import { MAX_SYNTAX_ERRORS } from "./limits.ts";
import { skipTrivia } from "./scanner.ts";
import { closerOf, isCloser, type TokenKind, tokens } from "./tokens.ts";

/**
 * Where to go on after a binding that could not be read: past its `;`. That is only safe where brackets and
 * indentation agree on which `;` it is.
 */
export function endOfBrokenBinding(text: string, start: number, stuckAt: number): number | undefined {
  if (!startsLine(text, start)) return undefined;
  const indentation = indentationAt(text, start).length;
  const awaited: TokenKind[] = [];
  for (const token of tokens(text, start)) {
    // A binding can only start with `let` or `in` where the keyword is taken for a name.
    if (token.start === start && (token.kind === "let" || token.kind === "in")) continue;
    const closer = token.kind === "let" ? "in" : closerOf(token.kind);
    if (closer) {
      awaited.push(closer);
    } else if (isCloser(token.kind) || token.kind === "in") {
      if (awaited.pop() !== token.kind) return undefined;
    } else if (token.kind === ";" && awaited.length === 0 && token.start >= stuckAt) {
      const next = skipTrivia(text, token.end);
      if (!startsLine(text, next)) continue;
      const depth = indentationAt(text, next).length;
      if (depth > indentation) continue;
      const expected = depth === indentation ? /^(?:inherit\b|[\w".'-]+ *=)/ : /^(?:\}|in\b)/;
      return expected.test(text.slice(next, next + 200)) ? token.end : undefined;
    }
  }
  return undefined;
}

export function mergeConflicts(source: Source): Diagnostic[] {
  const conflicts: Diagnostic[] = [];
  let isInside = false;
  for (const { 0: marker, index: start } of source.text.matchAll(/^(?:<{7}|={7}|>{7})(?= |$)/gm)) {
    if (!isInside && conflicts.length < MAX_SYNTAX_ERRORS && marker !== "=======") {
      const help = "keep the lines that you want, and delete the `<<<<<<<`, `=======` and `>>>>>>>` lines";
      conflicts.push(
        error("syntax/merge-conflict", { source, start, end: start + 7 }, "a merge conflict is left here", help),
      );
    }
    isInside = marker === "<<<<<<<" || (isInside && marker === "=======");
  }
  return conflicts;
}

import { type Diagnostic, error } from "../../diagnostics/diagnostic.ts";
import type { Source } from "../../diagnostics/source.ts";
import { indentationAt, lineEnd, startsLine } from "./characters.ts";
import { MAX_SYNTAX_ERRORS } from "./limits.ts";
import { skipTrivia } from "./scanner.ts";
import { type Token, type TokenKind, tokens } from "./tokens.ts";
import { unclosedBracket, unclosedString } from "./unexpected.ts";

function closerOf(kind: TokenKind): TokenKind | undefined {
  if (kind === "{" || kind === "${") return "}";
  if (kind === '"' || kind === "''") return "stringEnd";
  if (kind === "(") return ")";
  return kind === "[" ? "]" : undefined;
}

function isCloser(kind: TokenKind): boolean {
  return kind === "}" || kind === "]" || kind === ")" || kind === "stringEnd";
}

/**
 * Where to go on after a binding that could not be read: past its `;`. That is only safe where brackets and
 * indentation agree on which `;` it is.
 */
export function endOfBrokenBinding(text: string, start: number, stuckAt: number): number | undefined {
  if (!startsLine(text, start)) return undefined;
  const indentation = indentationAt(text, start).length;
  const awaited: TokenKind[] = [];
  for (const token of tokens(text, start)) {
    const closer = token.kind === "let" ? "in" : closerOf(token.kind);
    if (closer && token.start > start) awaited.push(closer);
    else if (closer && token.kind !== "let") awaited.push(closer);
    else if ((isCloser(token.kind) || token.kind === "in") && token.start > start && awaited.pop() !== token.kind)
      return undefined;
    else if (token.kind === ";" && awaited.length === 0 && token.start >= stuckAt) {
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

/** An opening token, and the first later token that the indentation puts outside it. */
interface Opening {
  readonly token: Token;
  leftAt?: number;
}

/**
 * The bracket or quote that is to blame when a file's brackets do not pair up. The parser only notices much
 * later, when an inner opener has taken the closer of an outer one, so indentation is the better witness.
 */
export function unbalanced(source: Source, stuckAt: number): Diagnostic | undefined {
  const { text } = source;
  const open: Token[] = [];
  let runaway: Token | undefined;
  let suspect: Opening | undefined;
  let mismatch: Token | undefined;
  let innermost: Token | undefined;
  let surplus = 0;
  let inString = 0;
  for (const token of tokens(text)) {
    const opener = open.at(-1);
    if (token.kind === "text" && opener && !runaway && runsAway(text, opener, token)) runaway = opener;
    if (closerOf(token.kind)) {
      open.push(token);
      if (closerOf(token.kind) === "stringEnd") inString++;
      else surplus++;
    } else if (isCloser(token.kind)) {
      if (token.kind === "stringEnd") inString--;
      else surplus--;
      open.pop();
      if (mismatch) continue;
      if (!opener || closerOf(opener.kind) !== token.kind) {
        mismatch = token;
        innermost = opener;
      } else if (!suspect && token.kind !== "stringEnd" && isOutdented(text, opener, token)) {
        suspect = { token: opener, leftAt: token.start };
      }
    }
  }
  const spanOf = ({ start, end }: Token) => ({ source, start, end });
  if (inString > 0 && runaway && runaway.start <= stuckAt) return unclosedString(spanOf(runaway));
  if (!mismatch && open.at(-1)?.kind.match(/["']/)) return undefined;
  const last = mismatch ? innermost : open.at(-1);
  if (surplus > 0 && last) {
    const { token, leftAt } =
      suspect && suspect.token.start > last.start ? suspect : { token: last, leftAt: mismatch?.start };
    if (token.start <= stuckAt) return unclosedBracket(spanOf(token), closerOf(token.kind) ?? "}", leftAt);
  }
  if (surplus < 0 && inString === 0 && mismatch?.start === stuckAt) {
    const help = "remove it, or add the bracket that it should close";
    return error("syntax/unexpected", spanOf(mismatch), `this \`${mismatch.kind}\` closes nothing`, help);
  }
  return undefined;
}

function isOutdented(text: string, opener: Token, closer: Token): boolean {
  return (
    startsLine(text, closer.start) &&
    indentationAt(text, closer.start).length < indentationAt(text, opener.start).length
  );
}

/** Whether a string's text looks as if it has swallowed the code after it. */
function runsAway(text: string, opener: Token, piece: Token): boolean {
  const content = text.slice(piece.start, piece.end);
  if (opener.kind === '"') return lineEnd(content, 0) < content.length;
  const indentation = indentationAt(text, opener.start);
  return content.split("\n").some((line, index) => {
    return index > 0 && line.startsWith(indentation) && /^[\w".-]+ = /.test(line.slice(indentation.length));
  });
}

import { type Diagnostic, error } from "../../diagnostics/diagnostic.ts";
import { positionAt, type Source, type Span } from "../../diagnostics/source.ts";
import { indentationAt, lineEnd, startsLine } from "./characters.ts";
import { MAX_NESTING } from "./limits.ts";
import { closerOf, isCloser, type Token, tokens } from "./tokens.ts";
import { unclosedBracket, unclosedString } from "./unexpected.ts";

interface Pair {
  readonly opener: Token;
  readonly closer: Token;
}

/** How the brackets and quotes of a file pair up. Each optional field holds the first of its sort. */
interface Survey {
  /** What is still open at the end of the file. */
  readonly open: Token[];
  /** Opening brackets less closing ones. */
  surplus: number;
  /** A closer with no opener, or with one of another sort. */
  mismatch?: { readonly opener: Token | undefined; readonly closer: Token };
  /** A closer that starts a line to the left of its opener's line, or to the right. */
  outdented?: Pair;
  indented?: Pair;
  /** The quote of a string that seems to have swallowed the code after it. */
  runaway?: Token;
}

function isQuote(token: Token): boolean {
  return closerOf(token.kind) === "stringEnd";
}

function survey(text: string): Survey | undefined {
  const found: Survey = { open: [], surplus: 0 };
  for (const token of tokens(text)) {
    if (closerOf(token.kind)) {
      if (found.open.push(token) > 2 * MAX_NESTING) return undefined;
      if (!isQuote(token)) found.surplus++;
    } else if (isCloser(token.kind)) {
      notePair(found, text, found.open.pop(), token);
    }
  }
  return found;
}

function notePair(found: Survey, text: string, opener: Token | undefined, closer: Token): void {
  if (closer.kind === "stringEnd") {
    if (!found.runaway && opener && runsAway(text, { opener, closer })) found.runaway = opener;
    return;
  }
  found.surplus--;
  if (found.mismatch) return;
  if (!opener || closerOf(opener.kind) !== closer.kind) {
    found.mismatch = { opener, closer };
  } else if (startsLine(text, closer.start)) {
    const shift = indentationAt(text, closer.start).length - indentationAt(text, opener.start).length;
    if (shift < 0) found.outdented ??= { opener, closer };
    if (shift > 0) found.indented ??= { opener, closer };
  }
}

function runsAway(text: string, { opener, closer }: Pair): boolean {
  const content = text.slice(opener.end, closer.start);
  const spansLines = lineEnd(content, 0) < content.length;
  // Text straight after a closing quote means that the quote was meant to open a string.
  if (opener.kind === '"') return (spansLines || content.includes('\\"')) && /[^\s;)\]}]/.test(text.charAt(closer.end));
  if (!spansLines) return false;
  const indentation = indentationAt(text, opener.start);
  const isBinding = (line: string) =>
    line.startsWith(indentation) && /^[\w".-]+ = /.test(line.slice(indentation.length));
  return content.split("\n").slice(1).some(isBinding);
}

/**
 * The bracket or quote to blame when those of a file do not pair up. The parser notices much later, once an
 * inner opener has taken the closer of an outer one, so indentation is the better witness.
 */
export function unbalanced(source: Source, stuckAt: number): Diagnostic | undefined {
  const found = survey(source.text);
  if (!found) return undefined;
  const { open, surplus, mismatch, outdented, indented, runaway } = found;
  const spanOf = ({ start, end }: Token): Span => ({ source, start, end });
  const neverClosed = (opener: Token, before?: Token) => {
    if (opener.start > stuckAt) return undefined;
    if (isQuote(opener)) return unclosedString(spanOf(opener));
    return unclosedBracket(spanOf(opener), closerOf(opener.kind) ?? "}", before?.start);
  };

  const last = open.at(-1);
  if (open.some(isQuote)) {
    // In `"${a";` the quote that should end the string opens another.
    const interpolation = open.find((token, index) => token.kind === "${" && open[index + 1]?.kind === '"');
    const culprit = [interpolation, runaway]
      .filter((token) => token !== undefined)
      .sort((a, b) => a.start - b.start)[0];
    if (culprit) return neverClosed(culprit);
    if (last && isQuote(last) && !mismatch) return neverClosed(last);
  }
  const innermost = mismatch ? mismatch.opener : last;
  if (surplus > 0 && innermost) {
    const isDeeper = outdented && outdented.opener.start > innermost.start;
    return isDeeper ? neverClosed(outdented.opener, outdented.closer) : neverClosed(innermost, mismatch?.closer);
  }
  if (surplus >= 0 || !mismatch || open.some(isQuote)) return undefined;
  const help = "remove it, or add the bracket that it should close";
  if (indented && indented.closer.start <= stuckAt) {
    const { opener, closer } = indented;
    const message = `this \`${closer.kind}\` closes the \`${opener.kind}\` of line ${positionAt(source, opener.start).line} too early`;
    return error("syntax/unexpected", spanOf(closer), message, help);
  }
  if (mismatch.closer.start !== stuckAt) return undefined;
  return error("syntax/unexpected", spanOf(mismatch.closer), `this \`${mismatch.closer.kind}\` closes nothing`, help);
}

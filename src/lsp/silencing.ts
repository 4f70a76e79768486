import { isFundamental } from "../check/levels.ts";
import { silencingComment } from "../check/silence.ts";
import type { Diagnostic, TextEdit } from "../diagnostics/diagnostic.ts";
import { lineStarts, positionAt, type Source } from "../diagnostics/source.ts";
import { piecesAround } from "./pieces.ts";

/** The files that have comments which `check` reads. JSON has none. */
const WITH_COMMENTS = /\.(nix|ya?ml|cabal|project)$|(^|\/)cabal\.[^/]*$/;

/** Inserts the comment that silences a finding in `source`. Undefined where a comment would not work, or do harm. */
export function silencingEdit(diagnostic: Diagnostic, source: Source): TextEdit | undefined {
  const { code, span } = diagnostic;
  const { path, text } = source;
  if (isFundamental(diagnostic) || !WITH_COMMENTS.test(path)) return undefined;
  const newline = text.includes("\r\n") ? "\r\n" : "\n";
  const comment = silencingComment(code, path) + newline;
  const insert = (at: number, text: string) => ({ span: { source, start: at, end: at }, text });
  if (span.source.text === "") return insert(text.length, (/(^|\n)$/.test(text) ? "" : newline) + comment);

  const start = lineStarts(source)[positionAt(source, span.start).line - 1] ?? 0;
  const [, indentation = "", rest = ""] = /^([ \t]*)(.*)/.exec(text.slice(start)) ?? [];
  // A comment speaks of the next line that is none, and Cabal wants its version on the very first line.
  if (/^(#|--|cabal-version\s*:)/i.test(rest)) return undefined;
  const isInString = path.endsWith(".nix") && piecesAround(text, start).atCursor?.kind !== "name";
  return isInString ? undefined : insert(start, indentation + comment);
}

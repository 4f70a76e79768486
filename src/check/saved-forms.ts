import { type Diagnostic, warning } from "../diagnostics/diagnostic.ts";
import type { Span } from "../diagnostics/source.ts";
import type { NixFile } from "../nix/ast.ts";
import { walk } from "../nix/syntax/walk.ts";
import { saveWithLf } from "../project/saved-form.ts";
import type { OpenWorkspace } from "../workspace/open.ts";

/** What the way that files are saved does to them, where no `earlier` finding about the file has said so. */
export function checkSavedForms(workspace: OpenWorkspace, earlier: readonly Diagnostic[]): Diagnostic[] {
  const about = (path: string) => earlier.filter(({ span }) => span.source.path === path);
  const isMended = ({ code, fix }: Diagnostic) =>
    code === "generated/resaved" || (fix?.kind === "resave" && fix.changesLineEnds);
  const lineEnds = workspace.read.nixFiles
    .filter(({ source }) => source.text.includes("\r") && !about(source.path).some(isMended))
    .flatMap(checkLineEnds);
  const unread = workspace.disk
    .passedOver()
    .filter(({ code, span }) => !about(span.source.path).some((other) => other.code === code))
    .map(({ span, message, help }) => warning("check/unread-file", span, `${message}, so it was not checked`, help));
  return [...lineEnds, ...unread];
}

/** Nix turns CR into LF between double quotes. Between two single quotes it keeps it, and then the indentation too. */
function checkLineEnds({ source, root }: NixFile): Diagnostic[] {
  let first: Span | undefined;
  walk(root, (expr) => {
    if (first || expr.kind !== "string" || expr.style !== "indented") return;
    const isKept = expr.parts.some((part) => part.kind === "text" && part.text.includes("\r"));
    // `''\r` asks for a CR.
    if (isKept && source.text.slice(expr.start, expr.end).includes("\r")) {
      first = { source, start: expr.start, end: expr.start + 2 };
    }
  });
  if (!first) return [];
  const message = "this file has Windows line ends, so Nix keeps a CR and the indentation in each line of this string";
  const help = "run `iog-flake check --fix`, and add `*.nix text eol=lf` to .gitattributes";
  return [warning("files/line-ends", first, message, help, saveWithLf(source.path))];
}

import { type Diagnostic, warning } from "../diagnostics/diagnostic.ts";
import { wholeFile } from "../diagnostics/source.ts";

/** Nobody reads this many, and printing a million would take minutes and more memory than there is. */
const MAX_PROBLEMS = 10_000;

/** Cuts a flood of findings short, and says so. Errors are kept first, so the exit status stays the same. */
export function withoutSurplus(found: readonly Diagnostic[]): readonly Diagnostic[] {
  if (found.length <= MAX_PROBLEMS) return found;
  const ofSeverity = (wanted: Diagnostic["severity"]) => found.filter(({ severity }) => severity === wanted);
  const ranked = ofSeverity("error").concat(ofSeverity("warning"));
  const { path } = (ranked[MAX_PROBLEMS] as Diagnostic).span.source;
  const message = `${found.length - MAX_PROBLEMS} more problems were found and left out, the first of them in \`${path}\``;
  const help = "mend those that are shown, and check again";
  return [...ranked.slice(0, MAX_PROBLEMS), warning("limit/problems", wholeFile(path), message, help)];
}

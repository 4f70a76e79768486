import type { Diagnostic } from "../diagnostic.ts";

/** In order of file and place, without exact repeats. Problems at one place keep the order in which they were found. */
export function sortDiagnostics(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const seen = new Set<string>();
  const distinct = diagnostics.filter(({ code, severity, message, help, span }) => {
    const identity = JSON.stringify([span.source.path, span.start, span.end, code, severity, message, help]);
    return !seen.has(identity) && seen.add(identity);
  });
  return distinct.sort(({ span: a }, { span: b }) => {
    if (a.source.path !== b.source.path) return a.source.path < b.source.path ? -1 : 1;
    return a.start - b.start || a.end - b.end;
  });
}

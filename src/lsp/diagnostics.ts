import { DiagnosticSeverity, type Diagnostic as Published } from "vscode-languageserver/node";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { EditorProject } from "./project.ts";

export function published({ code, severity, message, help, span }: Diagnostic, project: EditorProject): Published {
  return {
    range: project.rangeOf(span),
    severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code,
    source: "iog-flake",
    message: `${message}\nhelp: ${help}`,
  };
}

/** The projects' diagnostics by URI. What two nested projects both find in a file is there once. */
export function diagnosticsByUri(projects: readonly EditorProject[]): Map<string, Published[]> {
  const byUri = new Map<string, Map<string, Published>>();
  for (const project of projects) {
    for (const diagnostic of project.check().diagnostics) {
      const uri = project.uriOf(diagnostic.span.source.path);
      const one = published(diagnostic, project);
      byUri.set(uri, (byUri.get(uri) ?? new Map<string, Published>()).set(JSON.stringify(one), one));
    }
  }
  return new Map([...byUri].map(([uri, found]) => [uri, [...found.values()]]));
}

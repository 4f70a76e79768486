import { posix } from "node:path";
import type { Diagnostic } from "../diagnostic.ts";
import { printable } from "./printable.ts";
import { regionOf } from "./region.ts";

/** Workflow commands that annotate a pull request. `prefix` is the project's folder inside the repository. */
export function renderGithub(diagnostics: readonly Diagnostic[], { prefix = "" }: { prefix?: string } = {}): string {
  return diagnostics.map((diagnostic) => command(diagnostic, prefix)).join("");
}

function command({ code, severity, message, help, span }: Diagnostic, prefix: string): string {
  const properties = [`file=${escapeProperty(posix.join(prefix, span.source.path))}`];
  if (span.source.text !== "") {
    const { line, column, endLine, endColumn } = regionOf(span);
    properties.push(`line=${line}`, `endLine=${endLine}`);
    // GitHub takes columns only for an annotation on one line.
    if (line === endLine) properties.push(`col=${column}`, `endColumn=${endColumn}`);
  }
  properties.push(`title=${escapeProperty(code)}`);
  return `::${severity} ${properties.join(",")}::${escapeData(`${message}\nhelp: ${help}`)}\n`;
}

function escapeData(text: string): string {
  return printable(text.replace(/[%\r\n]/g, encodeURIComponent));
}

function escapeProperty(text: string): string {
  return escapeData(text).replace(/[:,]/g, encodeURIComponent);
}

import { posix } from "node:path";
import type { Diagnostic } from "../diagnostic.ts";
import type { Span } from "../source.ts";
import { regionOf } from "./region.ts";

export interface SarifOptions {
  /** The version of iog-flake. */
  readonly version: string;
  /** The project's folder inside the repository. */
  readonly prefix?: string;
  /** A code's explanation, in Markdown. */
  readonly describe?: (code: string) => string | undefined;
}

/** A SARIF 2.1.0 log, as GitHub's code scanning reads it. */
export function renderSarif(diagnostics: readonly Diagnostic[], options: SarifOptions): string {
  const { version, prefix = "", describe } = options;
  const codes = [...new Set(diagnostics.map(({ code }) => code))].sort();
  const run = {
    tool: { driver: { name: "iog-flake", version, rules: codes.map((code) => rule(code, describe?.(code))) } },
    columnKind: "utf16CodeUnits",
    results: diagnostics.map(({ code, severity, message, help, span }) => ({
      ruleId: code,
      ruleIndex: codes.indexOf(code),
      level: severity,
      message: { text: `${message}\nhelp: ${help}` },
      locations: [{ physicalLocation: location(span, prefix) }],
    })),
  };
  const log = { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] };
  return `${JSON.stringify(log, null, 2)}\n`;
}

function rule(id: string, explanation: string | undefined) {
  const text = explanation?.trim();
  if (!text) return { id };
  const paragraph = (text.split(/\n\s*\n/)[0] ?? text).replace(/\s+/g, " ");
  return {
    id,
    shortDescription: { text: /^.*?\.(?= |$)/.exec(paragraph)?.[0] ?? paragraph },
    fullDescription: { text: paragraph },
    help: { text, markdown: text },
  };
}

function location(span: Span, prefix: string) {
  const { line, column, endLine, endColumn } = regionOf(span);
  // Through a Buffer, since `encodeURIComponent` throws on half of a surrogate pair.
  const path = Buffer.from(posix.join(prefix, span.source.path)).toString();
  return {
    artifactLocation: { uri: path.split("/").map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" },
    region: { startLine: line, startColumn: column, endLine, endColumn },
  };
}

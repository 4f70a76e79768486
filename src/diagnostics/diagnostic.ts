import type { Span } from "./source.ts";

export type Severity = "error" | "warning";

export interface TextEdit {
  readonly span: Span;
  readonly text: string;
}

/** What mends a problem. Only a `certain` fix is applied without asking. */
export type Fix = { readonly title: string; readonly certain: boolean } & (
  | { readonly kind: "edit"; readonly edits: readonly TextEdit[] }
  /** Save the file again as UTF-8 with no byte-order mark. Its line ends stay, unless they are to become LF. */
  | { readonly kind: "resave"; readonly path: string; readonly changesLineEnds?: boolean }
  | { readonly kind: "track"; readonly paths: readonly string[] }
  | { readonly kind: "generate" }
);

export interface Diagnostic {
  /** `area/kind`. Each has a section in docs/diagnostics, which `explain` prints. */
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  /** What to do about it. */
  readonly help: string;
  readonly span: Span;
  readonly fix?: Fix;
}

/** A rule that can find a fault in every word of a file stops after this many errors, which would else fill the memory. */
export const MAX_ERRORS_OF_RULE = 100_000;

export function error(code: string, span: Span, message: string, help: string, fix?: Fix): Diagnostic {
  return { code, severity: "error", message, help, span, ...(fix && { fix }) };
}

export function warning(code: string, span: Span, message: string, help: string, fix?: Fix): Diagnostic {
  return { ...error(code, span, message, help, fix), severity: "warning" };
}

export function replaceWith(span: Span, text: string, title: string, certain: boolean): Fix {
  return { kind: "edit", title, certain, edits: [{ span, text }] };
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some((diagnostic) => diagnostic.severity === "error");
}

/** Thrown where work cannot go on. The command line prints the diagnostics and exits with 1. */
export class Refusal extends Error {
  readonly diagnostics: readonly Diagnostic[];

  constructor(...diagnostics: Diagnostic[]) {
    super(diagnostics.map((diagnostic) => diagnostic.message).join("\n"));
    this.diagnostics = diagnostics;
  }
}

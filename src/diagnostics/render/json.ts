import type { Diagnostic } from "../diagnostic.ts";
import { regionOf } from "./region.ts";
import type { Summary } from "./summary.ts";

/** What `check --format json` prints. A problem with a whole file is placed at line 1, column 1. */
export function renderJson(diagnostics: readonly Diagnostic[], summary: Summary): string {
  const { errors, warnings, valuesChecked, valuesUndecided } = summary;
  const report = {
    diagnostics: diagnostics.map(({ code, severity, message, help, span }) => ({
      code,
      severity,
      message,
      help,
      file: span.source.path,
      ...regionOf(span),
    })),
    summary: { errors, warnings, valuesChecked, valuesUndecided },
  };
  return `${JSON.stringify(report, null, 2)}\n`;
}

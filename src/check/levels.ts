import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { RuleLevel, Settings } from "../project/settings.ts";

/** With one of these errors the project cannot be read, so the rest of a report would mean nothing without it. */
const FUNDAMENTAL = /^(syntax|limit|files|settings)\/|\/not-literal$/;

export function isFundamental({ code, severity }: Diagnostic): boolean {
  return severity === "error" && FUNDAMENTAL.test(code);
}

/** The level that the settings give a code. Its own entry goes before its area's. */
function levelOf({ rules }: Settings, code: string): RuleLevel | undefined {
  return rules[code] ?? rules[`${code.slice(0, code.indexOf("/"))}/*`];
}

/** A project that lowers this rule keeps its edits to generated files, while there is nothing new to write under them. */
export function keepsEdits(settings: Settings): boolean {
  return (levelOf(settings, "generated/edited") ?? "error") !== "error";
}

export function withLevels(diagnostics: readonly Diagnostic[], settings: Settings): Diagnostic[] {
  return diagnostics.flatMap((diagnostic) => {
    const level = isFundamental(diagnostic) ? undefined : levelOf(settings, diagnostic.code);
    if (level === undefined) return [diagnostic];
    return level === "off" ? [] : [{ ...diagnostic, severity: level }];
  });
}

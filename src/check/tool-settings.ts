import { registry } from "../components/registry.ts";
import { type Diagnostic, error, warning } from "../diagnostics/diagnostic.ts";
import { nearest, suggestion } from "../diagnostics/nearest.ts";
import type { Span } from "../diagnostics/source.ts";
import { allCodes } from "../explain/codes.ts";
import type { OpenWorkspace } from "../workspace/open.ts";

/** The tool's own settings, and whether what they name exists. */
export function checkToolSettings({ toolResult, disk }: OpenWorkspace): Diagnostic[] {
  const { settings, spanOf } = toolResult;
  const names = registry.map((component) => component.name);
  const files = Object.entries(settings.files).flatMap(([name, path]) => {
    if (!names.includes(name)) {
      const help = suggestion(name, names, "component");
      return [error("settings/unknown-component", spanOf(["files", name]), `\`${name}\` is not a component`, help)];
    }
    if (disk.kind(path)) return [];
    const help = `correct the path, or create the file with \`iog-flake add ${name}\``;
    return [error("settings/missing-file", spanOf(["files", name], "value"), `${path} does not exist`, help)];
  });
  const rules = Object.keys(settings.rules).flatMap((code) => unknownRule(code, spanOf(["rules", code])) ?? []);
  return [...toolResult.diagnostics, ...files, ...rules];
}

let known: ReadonlySet<string> | undefined;

function codesAndAreas(): Set<string> {
  const codes = allCodes(registry.map((component) => component.name));
  return new Set([...codes, ...codes.map((one) => one.replace(/\/.*/, "/*"))]);
}

/** A warning and not an error, since a teammate's newer iog-flake may know the code. */
export function unknownRule(code: string, span: Span): Diagnostic | undefined {
  known ??= codesAndAreas();
  if (known.has(code)) return undefined;
  const closest = nearest(code, known);
  const help = closest ? `the closest code is \`${closest}\`` : "copy the code from the brackets in `check`'s report";
  return warning("settings/unknown-rule", span, `\`${code}\` is not a diagnostic code`, help);
}

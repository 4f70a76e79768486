import { registry } from "../components/registry.ts";
import { type Diagnostic, error } from "../diagnostics/diagnostic.ts";
import { suggestion } from "../diagnostics/nearest.ts";
import type { OpenWorkspace } from "../workspace/open.ts";

/** The tool's own settings, and whether what they name exists. */
export function checkToolSettings({ toolResult, disk }: OpenWorkspace): Diagnostic[] {
  const names = registry.map((component) => component.name);
  const files = Object.entries(toolResult.settings.files).flatMap(([name, path]) => {
    if (!names.includes(name)) {
      const span = toolResult.spanOf(["files", name], "key");
      return [
        error(
          "settings/unknown-component",
          span,
          `\`${name}\` is not a component`,
          suggestion(name, names, "component"),
        ),
      ];
    }
    if (disk.kind(path)) return [];
    const help = `correct the path, or create the file with \`iog-flake add ${name}\``;
    return [
      error("settings/missing-file", toolResult.spanOf(["files", name], "value"), `${path} does not exist`, help),
    ];
  });
  return [...toolResult.diagnostics, ...files];
}

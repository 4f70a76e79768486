import type { Setting } from "../../options/setting.ts";
import type { Output, Prediction } from "../component.ts";

/** Groups whose members are each one output. In any other group, the names go on until something is not a set. */
const flatGroups = ["packages", "apps", "checks", "devShells", "overlays", "nixosModules", "templates", "lib"];

/** Deep enough for any job tree, and an end for a set that holds itself. */
const deepest = 6;

/** Whether per-system-outputs.nix may replace the components' outputs. */
export function overrides(settings: Setting): boolean {
  const override = settings.get("override");
  return override.given && override.value !== false;
}

/** The outputs that a file spells out. */
export function predictWritten(settings: Setting, file: string, systemIndependent: boolean): Prediction {
  const outputs: Output[] = [];
  let complete = settings.complete && settings.get("enable").decided;

  function visit(setting: Setting, path: readonly string[]): void {
    const [group = ""] = path;
    const isSet = setting.branches().some(({ raw }) => raw?.kind === "set" && !raw.attributes.has("type"));
    const isLast = group === "formatter" || path.length >= (flatGroups.includes(group) ? 2 : deepest);
    if (isLast || (!isSet && path.length > 1)) {
      const certain = setting.certain && settings.get("enable").decided;
      outputs.push({ path, description: `from ${file}`, certain, systemIndependent });
      if (!isLast && !setting.complete && setting.packageName === undefined) complete = false;
      return;
    }
    if (!setting.complete) complete = false;
    for (const [name, member] of setting.entries()) visit(member, [...path, name]);
  }

  for (const [group, setting] of settings.entries()) {
    if (group !== "enable" && (systemIndependent || group !== "override")) visit(setting, [group]);
  }
  return { outputs, complete, overrides: !systemIndependent && overrides(settings) };
}

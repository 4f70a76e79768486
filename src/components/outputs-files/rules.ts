import { type Diagnostic, error, replaceWith, warning } from "../../diagnostics/diagnostic.ts";
import { nearest } from "../../diagnostics/nearest.ts";
import type { Setting } from "../../options/setting.ts";
import type { Component } from "../component.ts";
import type { Workspace } from "../workspace.ts";
import { overrides } from "./outputs.ts";

export function checkWritten(component: Component, settings: Setting, workspace: Workspace): Diagnostic[] {
  const groups = settings.entries().filter(([name]) => name !== "enable");
  if (groups.length === 0) return [];
  return [
    ...groups.flatMap(([name, group]) => checkGroup(component, name, group)),
    ...(overrides(settings) ? [] : workspace.systems).flatMap((system) =>
      checkClashes(component, workspace.forSystem(system), system),
    ),
  ];
}

const groupsOfDerivations = ["packages", "checks", "devShells"];

function checkGroup(component: Component, name: string, group: Setting): Diagnostic[] {
  const usual = Object.keys(component.options.options);
  const closest =
    usual.includes(name) || name === "devShell" ? undefined : nearest(name, usual, name.length > 5 ? 2 : 1);
  if (closest && name.length > 3) {
    const fix = replaceWith(group.key, closest, `write \`${closest}\``, false);
    const message = `\`${name}\` is not an output that Nix knows`;
    return [warning(`${component.name}/misspelt-output`, group.key, message, `the closest is \`${closest}\``, fix)];
  }
  if (component.name !== "per-system-outputs" || !groupsOfDerivations.includes(name)) return [];
  return group.entries().flatMap(([member, { key, raw }]) => {
    if (/^(x86_64|aarch64)-(linux|darwin)$/.test(member)) {
      const help = `write \`${name}.<name>\`: this file is read once for each system`;
      return [error(`${component.name}/system-level`, key, `\`${name}.${member}\` names a system`, help)];
    }
    if (raw?.kind !== "string") return [];
    const help = `outputs are plain Nix: write \`pkgs.${raw.value}\`, and name \`pkgs\` among the file's arguments`;
    return [
      error(
        `${component.name}/wrong-type`,
        raw.span,
        `\`${name}.${member}\` must be a derivation, but it is a string`,
        help,
      ),
    ];
  });
}

function checkClashes(component: Component, workspace: Workspace, system: string): Diagnostic[] {
  const settings = workspace.settingsOf(component);
  const outputs = workspace.predict(system).outputs.filter((output) => output.certain);
  const fullName = ({ path: [group, ...rest], systemIndependent }: (typeof outputs)[number]) =>
    [group, ...(systemIndependent ? [] : [system]), ...rest].join("\0");
  // The jobs are made from these very outputs, and their own rules know which of them may overlap.
  const others = outputs.filter((output) => output.component !== component.name && output.path[0] !== "hydraJobs");
  const taken = new Map(others.map((output) => [fullName(output), output.component]));
  return outputs.flatMap((output) => {
    const owner = output.component === component.name ? taken.get(fullName(output)) : undefined;
    if (!owner || !settings) return [];
    const { key } = output.path.reduce<Setting>((setting, name) => setting.get(name), settings);
    const message = `the output \`${output.path.join(".")}\` also comes from ${workspace.pathOf(owner)}`;
    return [
      error(
        `${component.name}/name-clash`,
        key,
        message,
        "rename it, or write `override = true;` in per-system-outputs.nix to replace the other",
      ),
    ];
  });
}

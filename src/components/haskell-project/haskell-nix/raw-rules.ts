import { type Diagnostic, error, replaceWith, warning } from "../../../diagnostics/diagnostic.ts";
import { nearest } from "../../../diagnostics/nearest.ts";
import { textOf } from "../../../diagnostics/source.ts";
import type { Setting } from "../../../options/setting.ts";
import { ownersOf, rawArgumentsOf, rawModulesOf } from "../raw-modules.ts";
import type { ProjectSettings } from "../schema.ts";
import * as known from "./option-names.ts";

/** The names in `extraArgs` and `modules`, which go to haskell.nix as they are. */
export function checkRawNix(settings: ProjectSettings): Diagnostic[] {
  const rawArguments = ownersOf(settings).flatMap(rawArgumentsOf);
  const modules = ownersOf(settings).flatMap(rawModulesOf);
  return [
    ...(declareOptions(rawArguments) ? [] : rawArguments.flatMap(checkArguments)),
    ...(declareOptions(modules) ? [] : modules.flatMap(checkModule)),
    ...rawArguments.flatMap(checkUnused),
  ];
}

const declareOptions = (modules: readonly Setting[]) => modules.some((module) => module.get("options").given);

function checkArguments(raw: Setting): Diagnostic[] {
  return [
    ...checkNames(raw, known.projectOptions, "a haskell.nix project"),
    ...checkNames(raw.get("shell"), known.shellOptions, "haskell.nix's shell"),
    ...checkNames(raw.get("flake"), known.flakeOptions, "haskell.nix's flake"),
  ];
}

function checkModule(module: Setting): Diagnostic[] {
  const packages = module.get("packages").entries();
  const groups = packages.flatMap(([, pkg]) => pkg.get("components").entries());
  const components = groups.flatMap(([name, group]) => {
    if (!known.componentGroupNames.includes(name)) return [];
    return name === "library" || name === "setup" ? [group] : group.entries().map(([, component]) => component);
  });
  return [
    ...checkNames(module, known.packageSetOptions, "a haskell.nix module"),
    ...packages.flatMap(([, pkg]) => [
      ...checkNames(pkg, known.packageOptions, "a package in haskell.nix"),
      ...checkNames(pkg.get("components"), known.componentGroupNames, "a package's components"),
    ]),
    ...components.flatMap((component) => checkNames(component, known.componentOptions, "a component in haskell.nix")),
  ];
}

/** A later haskell.nix may have more options, so only what looks like a slip is an error. */
function checkNames(set: Setting, names: readonly string[], owner: string): Diagnostic[] {
  if (set.get("_type").given) return [];
  return set.entries().flatMap(([name, { key }]) => {
    if (names.includes(name)) return [];
    const code = "haskell-project/unknown-raw-option";
    const message = `\`${name}\` is not an option of ${owner}`;
    if (names === known.shellOptions && /^[A-Z][A-Z0-9_]*$/.test(name)) {
      return [error(code, key, message, `set it as \`env.${name}\` in shell.nix`)];
    }
    if (names === known.projectOptions && known.packageSetOptions.includes(name)) {
      return [error(code, key, message, `put it in a module: \`modules = [ { ${name} = …; } ];\``)];
    }
    const closest = nearest(name, names, Math.min(3, Math.ceil(name.length / 4)));
    if (closest === undefined)
      return [warning(code, key, message, "remove it, unless a newer haskell.nix has added it")];
    const fix = textOf(key) === name ? replaceWith(key, closest, `write \`${closest}\``, false) : undefined;
    return [error(code, key, message, `the closest option is \`${closest}\``, fix)];
  });
}

const ownOptions = { variants: "variants", crossPlatforms: "crossTargets", doCoverage: "coverage.enable" };

/** The flake's outputs are not made by haskell.nix's `flake`, so its switches add none. */
function checkUnused(raw: Setting): Diagnostic[] {
  return Object.entries(ownOptions).flatMap(([name, option]) => {
    const { given, key, value } = raw.get("flake").get(name);
    if (!given || value === false) return [];
    const message = `\`flake.${name}\` adds nothing to this flake's outputs`;
    return [warning("haskell-project/unused-argument", key, message, `use \`${option}\`, outside \`extraArgs\``)];
  });
}

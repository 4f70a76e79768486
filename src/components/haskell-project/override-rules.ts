import { type Diagnostic, replaceWith, warning } from "../../diagnostics/diagnostic.ts";
import { nearest, suggestion } from "../../diagnostics/nearest.ts";
import { textOf } from "../../diagnostics/source.ts";
import type { Setting } from "../../options/setting.ts";
import type { HaskellPackage, HaskellProject } from "../../project/haskell/model.ts";
import type { Workspace } from "../workspace.ts";
import { componentGroups } from "./components.ts";
import { checkAgainstPlans, readPlans } from "./haskell-nix/plan-rules.ts";
import { checkFlagNames, type Override, overridesOf } from "./overrides.ts";
import type { ProjectSettings } from "./schema.ts";

/** Nix says nothing of an override that matches nothing, because one for another platform must not fail. */
export function checkOverrides(settings: ProjectSettings, project: HaskellProject, workspace: Workspace): Diagnostic[] {
  const local = new Map(project.packages.map((pkg) => [pkg.name.value, pkg]));
  const overrides = overridesOf(settings);
  const found = overrides.flatMap((override) => {
    const pkg = local.get(override.name);
    if (!pkg) return [];
    const flags = pkg.flags.map(({ value }) => value);
    return [...checkFlagNames(override, flags), ...checkComponents(override.settings.get("components"), pkg)];
  });

  const others = overrides.filter(({ name }) => !local.has(name));
  if (others.length === 0) return found;
  const dependencies = dependenciesOf(project);
  // The nixpkgs backend does not follow Cabal's plan.
  const plans = settings.get("backend").value === "nixpkgs" ? [] : readPlans(settings, project, workspace.disk, found);
  for (const override of others) {
    const isDeclared = dependencies.has(override.name);
    const isKnown = isDeclared || bringsSource(override) || plans.some(({ units }) => units.has(override.name));
    const slip = isKnown ? undefined : checkSpelling(override, local.keys(), dependencies);
    found.push(...(slip ? [slip] : checkAgainstPlans(override, plans, isDeclared)));
  }
  return found;
}

function dependenciesOf({ packages, cabal }: HaskellProject): Set<string> {
  const declared = packages.flatMap(({ components }) =>
    components.flatMap(({ details }) => [...details.buildDepends, ...details.buildTools]),
  );
  return new Set([...declared, ...cabal.constraints].map(({ value }) => value));
}

function bringsSource({ settings }: Override): boolean {
  return settings.get("git").given || settings.get("path").given;
}

function checkSpelling(
  { name, settings: { key } }: Override,
  local: Iterable<string>,
  dependencies: Iterable<string>,
): Diagnostic | undefined {
  const [, unversioned] = /^(.+)-\d+(?:\.\d+)+$/.exec(name) ?? [];
  if (unversioned !== undefined) {
    const message = `an override is keyed by a package's name, so \`${name}\` changes nothing`;
    return warning("haskell-project/unknown-package", key, message, `write \`${unversioned}\`, with no version`);
  }
  // Many short names on Hackage are one letter apart.
  const closest = nearest(name, local, 1) ?? nearest(name, dependencies, name.length < 4 ? 0 : 1);
  if (closest === undefined) return undefined;
  const message = `\`${name}\` is neither a local package nor a direct dependency, so this may change nothing`;
  const fix = textOf(key) === name ? replaceWith(key, closest, `write \`${closest}\``, false) : undefined;
  return warning("haskell-project/unknown-package", key, message, `the closest package is \`${closest}\``, fix);
}

function checkComponents(components: Setting, pkg: HaskellPackage): Diagnostic[] {
  if (!components.given) return [];
  const code = "haskell-project/unknown-component";
  return Object.entries(componentGroups).flatMap(([kind, groupName]) => {
    const group = components.get(groupName);
    const names = pkg.components.filter((component) => component.kind === kind).map(({ name }) => name);
    if (kind === "library") {
      if (!group.given || names.length > 0) return [];
      return [warning(code, group.key, `\`${pkg.name.value}\` has no main library`, "remove this")];
    }
    const noun = kind.replace("-", " ");
    return group
      .entries()
      .filter(([name]) => !names.includes(name))
      .map(([name, { key }]) =>
        warning(code, key, `\`${pkg.name.value}\` has no ${noun} \`${name}\``, suggestion(name, names, noun)),
      );
  });
}

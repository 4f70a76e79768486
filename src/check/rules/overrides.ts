import { componentGroups } from "../../components/haskell-project/components.ts";
import { definitionsIn } from "../../components/haskell-project/raw-modules.ts";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.ts";
import { nearest, suggestion } from "../../diagnostics/nearest.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Setting } from "../../options/setting.ts";
import type { HaskellPackage } from "../../project/haskell/model.ts";
import { perBuild, perHaskellNixBuild } from "../subject/subject.ts";

const declaredFlags = new WeakMap<HaskellPackage, ReadonlySet<string>>();

function checkFlag(pkg: HaskellPackage, name: string, span: Span): Diagnostic[] {
  const flags = declaredFlags.get(pkg) ?? new Set(pkg.flags.map(({ value }) => value));
  declaredFlags.set(pkg, flags);
  if (flags.has(name.toLowerCase())) return [];
  const message = `\`${pkg.name.value}\` declares no flag \`${name}\`, so this does nothing`;
  const closest = nearest(name, flags);
  const help = closest ? `the closest flag is \`${closest}\`` : "remove it, or declare the flag in the package";
  return [warning("cabal/undeclared-flag", span, message, help)];
}

/** Flags that the project file sets for a local package. */
export const projectFlags = perBuild(({ project }) => {
  const settings = project.stack?.flags ?? project.cabal.flags;
  const local = new Map(settings.length > 0 ? project.packages.map((pkg) => [pkg.name.value, pkg]) : []);
  return settings.flatMap(({ package: name = "", value, span }) => {
    const pkg = local.get(name);
    return pkg ? checkFlag(pkg, value, span) : [];
  });
});

/** What the `modules` of a hand-written flake say of local packages. The Haskell component checks its own. */
export const moduleOverrides = perHaskellNixBuild(({ project, argument }, { workspace }) => {
  if (workspace.adopted || !project.complete) return [];
  const local = new Map(project.packages.map((pkg) => [pkg.name.value, pkg]));
  const dependencies = new Set(
    project.packages.flatMap(({ components }) =>
      components.flatMap(({ details }) => details.buildDepends.map(({ value }) => value)),
    ),
  );
  return argument("modules")
    .flatMap((modules) => modules.items())
    .flatMap((module) => definitionsIn(module))
    .flatMap((module) => module.get("packages").entries())
    .flatMap(([name, override]) => {
      const pkg = local.get(name);
      if (pkg) return checkOverride(pkg, override);
      // Any other name may be that of an indirect dependency.
      const closest = dependencies.has(name) ? undefined : nearest(name, local.keys(), name.length > 12 ? 2 : 1);
      if (!closest) return [];
      const message = `\`${name}\` is neither a local package nor a direct dependency`;
      return warning("haskell-nix/unknown-package", override.key, message, `the closest package is \`${closest}\``);
    });
});

function checkOverride(pkg: HaskellPackage, override: Setting): Diagnostic[] {
  const flags = override.get("flags").entries();
  const components = Object.entries(componentGroups).flatMap(([kind, group]) => {
    const names = pkg.components.filter((component) => component.kind === kind).map(({ name }) => name);
    const entries = kind === "library" ? [] : override.get("components").get(group).entries();
    return entries.flatMap(([name, { key }]) => {
      if (names.includes(name)) return [];
      const message = `\`${pkg.name.value}\` has no ${kind} \`${name}\``;
      return warning("haskell-nix/unknown-component", key, message, suggestion(name, names, kind));
    });
  });
  return [...flags.flatMap(([name, { key }]) => checkFlag(pkg, name, key)), ...components];
}

import { type Diagnostic, error, warning } from "../../../diagnostics/diagnostic.ts";
import { listed } from "../../../diagnostics/nearest.ts";
import type { Setting } from "../../../options/setting.ts";
import { packageFilesIn } from "../../../project/haskell/packages.ts";
import type { Workspace } from "../../workspace.ts";
import { haskellOf } from "../facts.ts";
import type { ProjectSettings } from "../schema.ts";

const inOverlays = "change the package set with `overlays`";
const inPackages = "use `packages.<name>`";

/** What to do in place of each option. skeletons/components/haskell-project/nixpkgs/refusals.nix has the same names. */
const ofVariants: Readonly<Record<string, string>> = {
  cabalProjectLocal: inPackages,
  extraArgs: inOverlays,
  modules: inOverlays,
};
const ofProject: Readonly<Record<string, string>> = {
  ...ofVariants,
  cardano: "remove it",
  crossTargets: "remove it",
  evalSystem: "remove it",
  indexState: "remove it, since flake.lock fixes the versions",
  inputMap: "use `packages.<name>.path`",
  materialized: "remove it",
  pkgconfigMappings: "add a package of that name with `nixpkgs.overlays` in config.nix",
  sha256map: "remove it, since a commit id is enough",
};
const ofBuiltTogether: Readonly<Record<string, string>> = {
  buildable: "use `buildable` or a flag in the .cabal file",
  buildTools: "use `build-tool-depends` in the .cabal file",
  ghcOptions: "use the `ghcOptions` of the whole package",
};

/** The options that nixpkgs cannot honour, and the sources of packages. */
export function checkOptions(settings: ProjectSettings, workspace: Workspace): Diagnostic[] {
  const variants = settings.get("variants").entries();
  const owners: [prefix: string, Setting][] = [
    ["", settings],
    ...variants.map(([name, variant]): [string, Setting] => [`variants.${name}.`, variant]),
  ];
  return owners.flatMap(([prefix, owner]) => [
    ...refuse(prefix, owner, prefix === "" ? ofProject : ofVariants),
    ...owner
      .get("packages")
      .entries()
      .flatMap(([name, pkg]) => [
        ...checkComponents(`${prefix}packages.${name}.components.`, pkg.get("components")),
        ...checkSource(name, pkg, workspace),
        ...checkGhcOptions(pkg),
      ]),
  ]);
}

function refuse(prefix: string, owner: Setting, instead: Readonly<Record<string, string>>): Diagnostic[] {
  return owner.entries().flatMap(([name, setting]) => {
    const inUse = setting.branches().filter((branch) => !isNothing(name, branch));
    if (!Object.hasOwn(instead, name) || inUse.length === 0) return [];
    const message = `\`${prefix}${name}\` needs haskell.nix, but the backend is nixpkgs`;
    const help = `${instead[name]}; or remove \`backend\` to build with haskell.nix`;
    const report = inUse.some(isSomething) ? error : warning;
    return [report("nixpkgs/needs-haskell-nix", setting.key, message, help)];
  });
}

/** An empty value asks for nothing, so it can stay. */
function isNothing(name: string, setting: Setting): boolean {
  const { raw } = setting;
  if (raw?.kind === "bool") return name === "cardano" && !raw.value;
  if (raw?.kind === "string") return raw.value === "";
  if (raw?.kind !== "list" && raw?.kind !== "set") return false;
  return setting.complete && setting.items().length + setting.entries().length === 0;
}

/** A value that only Nix can work out may yet be empty. */
function isSomething(setting: Setting): boolean {
  const kind = setting.raw?.kind;
  return kind === "list" || kind === "set" ? setting.items().length + setting.entries().length > 0 : kind !== "unknown";
}

/** nixpkgs builds a package's libraries and executables in one go. */
function checkComponents(prefix: string, components: Setting): Diagnostic[] {
  const named = ["exes", "foreignlibs", "sublibs"].flatMap((group) =>
    components
      .get(group)
      .entries()
      .flatMap(([name, component]) => refuse(`${prefix}${group}.${name}.`, component, ofBuiltTogether)),
  );
  return [...refuse(`${prefix}library.`, components.get("library"), ofBuiltTogether), ...named];
}

function checkSource(name: string, pkg: Setting, workspace: Workspace): Diagnostic[] {
  const isSet = (option: string) => pkg.get(option).raw !== undefined && pkg.get(option).given;
  const sources = ["version", "git", "path"].filter(isSet);
  const last = pkg.get(sources.at(-1) ?? "hash");
  const problem = (message: string, help: string) => [error("nixpkgs/package-source", last.key, message, help)];

  if (isSet("hash") && !pkg.get("version").given && pkg.get("version").decided) {
    return problem(
      `\`hash\` is that of a release on Hackage, but \`${name}\` has no \`version\``,
      "remove `hash`, or use `version`",
    );
  }
  if (sources.length === 0) return [];
  if (sources.length > 1) return problem(`\`${name}\` has several sources: ${listed(sources)}`, "keep one of them");
  if (haskellOf(workspace)?.packages.some((local) => local.name.value === name && local.conditions.length === 0)) {
    return problem(`\`${name}\` is a local package, so it cannot also come from elsewhere`, `remove \`${sources[0]}\``);
  }
  const folder = pkg.get("path").value;
  if (typeof folder !== "string" || folder.startsWith("/") || !workspace.disk.kind(folder)) return [];
  if (packageFilesIn(workspace.disk, folder).length > 0) return [];
  return problem(`${folder} holds no .cabal file and no package.yaml`, "name the folder of the package itself");
}

function checkGhcOptions(pkg: Setting): Diagnostic[] {
  const suites = ["tests", "benchmarks"].flatMap((group) => pkg.get("components").get(group).entries());
  return [pkg, ...suites.map(([, suite]) => suite)]
    .flatMap((owner) => owner.get("ghcOptions").items())
    .filter(({ value }) => typeof value === "string" && /"[^"]*\s[^"]*"/.test(value))
    .map(({ span }) =>
      error(
        "nixpkgs/quoted-option",
        span,
        "nixpkgs splits this option at the space, in spite of the quotes",
        "move it to `ghc-options` in the .cabal file",
      ),
    );
}

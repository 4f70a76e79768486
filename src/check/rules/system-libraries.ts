import { projectSettingsOf } from "../../components/haskell-project/facts.ts";
import { error, warning } from "../../diagnostics/diagnostic.ts";
import { nearest } from "../../diagnostics/nearest.ts";
import type { Span } from "../../diagnostics/source.ts";
import { staticSteps } from "../../nix/names.ts";
import { walk } from "../../nix/syntax/walk.ts";
import { isBuildable } from "../../project/haskell/component.ts";
import { evaluateCondition } from "../../project/haskell/condition.ts";
import type { ComponentDetails, Guarded, HaskellProject } from "../../project/haskell/model.ts";
import type { HaskellNixBuild } from "../subject/builds.ts";
import { spanIn } from "../subject/flake.ts";
import { nixMentions, perHaskellNixBuild, type Subject } from "../subject/subject.ts";
import { pkgconfigNames, UPSTREAM_NAMES_UNTIL } from "./upstream-names.ts";

/** The values of a field that apply on Linux whatever the flags and the compiler are. */
function everywhere({ packages }: HaskellProject, select: (details: ComponentDetails) => readonly Guarded[]) {
  const facts = { os: "linux" };
  return packages
    .filter(({ conditions }) => conditions.length === 0)
    .flatMap(({ components }) => components)
    .flatMap((component) => {
      const values = select(component.details).filter(({ conditions }) => evaluateCondition(conditions, facts));
      return values.length > 0 && isBuildable(component, facts) ? values : [];
    });
}

/** The names that the user maps to packages, as far as they are written out. */
function mappingsOf({ workspace, nixFiles }: Subject): Map<string, Span> {
  const option = projectSettingsOf(workspace)?.get("pkgconfigMappings");
  const mappings = new Map(option?.entries().map(([name, { key }]) => [name, key]));
  for (const { source, root } of nixFiles.filter((file) => file.source.text.includes("extraPkgconfigMappings"))) {
    walk(root, (expr) => {
      for (const binding of expr.kind === "set" ? expr.bindings : []) {
        if (binding.kind !== "assign" || staticSteps(binding.path).at(-1) !== "extraPkgconfigMappings") continue;
        walk(binding.value, (inner) => {
          for (const one of inner.kind === "set" ? inner.bindings : []) {
            const key = one.kind === "assign" ? one.path[0] : undefined;
            if (key?.kind === "static") mappings.set(key.name, spanIn(source, key));
          }
        });
      }
    });
  }
  return mappings;
}

/** iohk-nix's overlay `haskell-nix-crypto` maps libblst, and iogx applies it. */
function hasCrypto({ cardano }: HaskellNixBuild, subject: Subject): boolean {
  return cardano || subject.iogx?.input !== undefined || nixMentions(subject, "haskell-nix-crypto");
}

/** The solver knows the libraries in haskell.nix's table, and no others. */
export const unmappedPkgconfig = perHaskellNixBuild((build, subject) => {
  const { workspace, pins } = subject;
  const wanted = everywhere(build.project, ({ pkgconfigDepends }) => pkgconfigDepends);
  if (wanted.length === 0 || projectSettingsOf(workspace)?.get("pkgconfigMappings").complete === false) return [];
  const mapped = mappingsOf(subject);
  const known = pkgconfigNames();
  const isCertain =
    workspace.adopted &&
    build.project.kind !== "stack" &&
    !nixMentions(subject, "verlays") &&
    build.argument("materialized").length === 0 &&
    // The table describes haskell.nix as it was between its last change and the day that it was read.
    !pins.haskellNixIsBefore("2026-08-14") &&
    pins.haskellNixIsBefore(UPSTREAM_NAMES_UNTIL);
  return wanted.flatMap(({ value, span }) => {
    if (known.has(value) || mapped.has(value) || (value === "libblst" && hasCrypto(build, subject))) return [];
    const closest = nearest(value, known, 1);
    const mapping = `"${value}" = [ "PACKAGE" ];`;
    const where = workspace.adopted
      ? `\`pkgconfigMappings.${mapping}\` to ${workspace.pathOf("haskell-project")}`
      : `\`${mapping}\` to \`haskell-nix.extraPkgconfigMappings\` in an overlay`;
    const help = `${closest ? `the closest known name is \`${closest}\`; or else ` : ""}add ${where}`;
    const message = `haskell.nix does not know which package of nixpkgs provides \`${value}\``;
    return (isCertain ? error : warning)("haskell-nix/unmapped-pkgconfig", span, message, help);
  });
});

/** `extra-libraries` are looked up in nixpkgs itself, and never among the mappings. */
export const misusedMappings = perHaskellNixBuild(({ project }, subject) => {
  const mappings = mappingsOf(subject);
  if (mappings.size === 0) return [];
  const all = project.packages.flatMap(({ components }) => components.map(({ details }) => details));
  const pkgconfig = new Set(all.flatMap(({ pkgconfigDepends }) => pkgconfigDepends.map(({ value }) => value)));
  const libraries = new Set(all.flatMap(({ extraLibraries }) => extraLibraries.map(({ value }) => value)));
  return [...mappings].flatMap(([name, span]) => {
    if (!libraries.has(name) || pkgconfig.has(name)) return [];
    const message = `\`${name}\` is named under \`extra-libraries\`, for which a pkg-config mapping does nothing`;
    const help = `give nixpkgs a package of that name, with an overlay such as \`final: prev: { ${name} = prev.PACKAGE; }\``;
    return warning("haskell-nix/misused-mapping", span, message, help);
  });
});

export const cardanoCrypto = perHaskellNixBuild((build, subject) => {
  const { project } = build;
  const name = "cardano-crypto-class";
  if (hasCrypto(build, subject) || nixMentions(subject, "libblst")) return [];
  const [dependency] = everywhere(project, ({ buildDepends }) => buildDepends.filter(({ value }) => value === name));
  // The package has needed libblst since 2023.
  if (!dependency || subject.pins.haskellNixIsBefore("2023-06-01")) return [];
  const help = subject.workspace.adopted
    ? `set \`cardano = true;\` in ${subject.workspace.pathOf("haskell-project")}`
    : "give nixpkgs iohk-nix's overlay `crypto`, then haskell.nix's, then iohk-nix's `haskell-nix-crypto`";
  const message = `\`${name}\` needs libblst, which haskell.nix does not know by itself`;
  return [warning("haskell-nix/cardano-crypto", dependency.span, message, help)];
});

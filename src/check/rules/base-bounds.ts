import { boundsAgainst } from "../../components/haskell-project/base-bounds.ts";
import { releasesOf } from "../../components/haskell-project/compilers.ts";
import { error, warning } from "../../diagnostics/diagnostic.ts";
import type { Dependency } from "../../project/haskell/model.ts";
import { compareVersions, satisfies } from "../../project/haskell/version.ts";
import { definitionsOf, type HaskellNixBuild } from "../subject/builds.ts";
import { perHaskellNixBuild } from "../subject/subject.ts";

/** Each GHC comes with its one `base`, so a bound that excludes it leaves the solver no plan. */
export const baseBounds = perHaskellNixBuild(({ project, text, argument }, { workspace, pins }) => {
  // With a generated flake, the Haskell component reports this at its list of compilers.
  if (workspace.adopted || project.kind === "stack" || argument("configureArgs").length > 0) return [];
  const excluded = new Map<Dependency, { names: string[]; certain: boolean }>();
  for (const [name, isBuilt] of compilersOf(argument)) {
    // A name such as ghc96 stands for the newest release that the locked haskell.nix has.
    const releases = releasesOf(name);
    const release = releases.findLast(({ arrived }) => !pins.haskellNixIsBefore(arrived)) ?? releases.at(-1);
    if (!release) continue;
    for (const { bound } of boundsAgainst({ ...project, cabal: text }, release)) {
      const fitsSibling = releases.some(({ base }) => satisfies(base, bound.range));
      // From GHC 9.14 on, the solver may install another `base`.
      const certain = isBuilt && !fitsSibling && compareVersions(release.version, [9, 14]) < 0;
      const before = excluded.get(bound);
      const names = [...(before?.names ?? []), `base ${release.base.join(".")} of \`${name}\``];
      excluded.set(bound, { names, certain: certain || before?.certain === true });
    }
  }
  const mayBeSkipped =
    [...text.tests, ...text.benchmarks].some(({ value }) => !value) ||
    text.packageStanzas.some(({ tests, benchmarks }) => tests === false || benchmarks === false);
  const isSure = text.complete && !mayBeSkipped && argument("compilerSelection").length === 0;
  return Array.from(excluded, ([{ span }, { names, certain }]) => {
    const message = `this bound excludes ${names.join(" and ")}`;
    const help = "widen the bound, choose another compiler, or add `allow-newer: base` to the project file";
    return (certain && isSure ? error : warning)("cabal/base-bound", span, message, help);
  });
});

/** The known compilers, each with whether the flake certainly builds with it. Nothing may ask for a variant. */
function compilersOf(argument: HaskellNixBuild["argument"]): Map<string, boolean> {
  const variants = argument("flake")
    .flatMap((flake) => flake.get("variants").entries())
    .flatMap(([, variant]) => (variant.get("cabalProjectLocal").given ? [] : variant));
  const [main, another] = argument("compiler-nix-name");
  const compilers = new Map<string, boolean>();
  for (const one of [...definitionsOf(variants, "compiler-nix-name"), ...argument("compiler-nix-name")]) {
    if (typeof one.value === "string") compilers.set(one.value, one.value === main?.value && main.certain && !another);
  }
  return compilers;
}

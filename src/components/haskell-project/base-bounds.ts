import { isBuildable } from "../../project/haskell/component.ts";
import { evaluateCondition } from "../../project/haskell/condition.ts";
import type { Component, Dependency, HaskellPackage, HaskellProject, Version } from "../../project/haskell/model.ts";
import { satisfies } from "../../project/haskell/version.ts";
import type { Release } from "./compilers.ts";

export interface BaseBound {
  readonly package: HaskellPackage;
  readonly bound: Dependency;
}

/** The bounds on `base` that rule a release of GHC out on every platform and with any flags. */
export function boundsAgainst(project: HaskellProject, { version, base }: Release): BaseBound[] {
  const facts = { ghc: version };
  const excludes = ({ value, range, conditions }: Dependency) =>
    value === "base" && !satisfies(base, range) && evaluateCondition(conditions, facts) === true;
  const isExcluded = (component: Component) =>
    component.details.buildDepends.some(excludes) && isBuildable(component, facts) === true;
  return project.packages.flatMap((pkg) => {
    if (evaluateCondition(pkg.conditions, facts) !== true || isRelaxed(project, pkg, version)) return [];
    const bound = pkg.components.find(isExcluded)?.details.buildDepends.find(excludes);
    return bound ? [{ package: pkg, bound }] : [];
  });
}

function isRelaxed({ cabal, stack }: HaskellProject, pkg: HaskellPackage, ghc: Version): boolean {
  if (stack) return /^allow-newer:\s*true/m.test(stack.file.text);
  return [...cabal.allowNewer, ...cabal.allowOlder].some(
    ({ value, scope, conditions }) =>
      (value === "base" || value === "*") &&
      (scope === "*" || scope.replace(/-[\d.]+$/, "") === pkg.name.value) &&
      evaluateCondition(conditions, { ghc }) !== false,
  );
}

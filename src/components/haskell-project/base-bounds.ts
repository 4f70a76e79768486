import { isBuildable } from "../../project/haskell/component.ts";
import { evaluateCondition } from "../../project/haskell/condition.ts";
import type {
  Component,
  Dependency,
  HaskellPackage,
  HaskellProject,
  Version,
  VersionRange,
} from "../../project/haskell/model.ts";
import { satisfies } from "../../project/haskell/version.ts";
import type { Release } from "./compilers.ts";

export interface BaseBound {
  readonly package: HaskellPackage;
  readonly bound: Dependency;
}

/** The bounds on `base` that rule a release of GHC out on every platform and with any flags. */
export function boundsAgainst(project: HaskellProject, { version, base }: Release): BaseBound[] {
  const facts = { ghc: version };
  // Packages that write the same bound share one range.
  const fitting = new Set<VersionRange>();
  const excludes = ({ value, range, conditions }: Dependency) => {
    if (value !== "base" || fitting.has(range)) return false;
    if (!satisfies(base, range)) return evaluateCondition(conditions, facts) === true;
    fitting.add(range);
    return false;
  };
  const isExcluded = (component: Component) =>
    component.details.buildDepends.some(excludes) && isBuildable(component, facts) === true;
  return project.packages.flatMap((pkg) => {
    const bound = pkg.components.find(isExcluded)?.details.buildDepends.find(excludes);
    const applies = bound && evaluateCondition(pkg.conditions, facts) === true && !isRelaxed(project, pkg, version);
    return applies ? [{ package: pkg, bound }] : [];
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

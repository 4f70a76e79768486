import { currentSeries } from "../components/haskell-project/compilers.ts";
import { executablesOf, haskellOf, shellNamesOf } from "../components/haskell-project/facts.ts";
import { builtInHooks } from "../components/pre-commit/hooks.ts";
import { preCommit } from "../components/pre-commit/index.ts";
import { commonTools, knownTools } from "../components/shell/known-tools.ts";
import type { Vocabulary } from "../options/type.ts";
import { componentId } from "../project/haskell/component.ts";
import type { EditedFile } from "./edited-file.ts";
import type { Step } from "./outline.ts";

export interface Term {
  readonly name: string;
  readonly detail?: string;
}

const named = (names: readonly string[]): Term[] => names.map((name) => ({ name }));

/** The words of each vocabulary, for the value at a path of a file. */
export const vocabularies: Record<Vocabulary, (file: EditedFile, path: readonly Step[]) => Term[]> = {
  // A shell chooses among the builds that the project has.
  compiler: ({ kind, workspace }) =>
    kind.name === "shell" && workspace.uses("haskell-project") ? named(shellNamesOf(workspace).names) : compilers(),

  hook({ workspace }) {
    const own = workspace.settingsOf(preCommit)?.get("hooks").entries() ?? [];
    return named([...builtInHooks(), ...own.map(([name]) => name)]);
  },

  tool: () => knownTools.map((name) => ({ name, detail: commonTools[name] })),

  localPackage: ({ workspace }) => named(haskellOf(workspace)?.packages.map(({ name }) => name.value) ?? []),

  localComponent: ({ workspace }, path) =>
    (haskellOf(workspace)?.packages ?? [])
      .flatMap((pkg) => named(pkg.components.map((component) => componentId(pkg, component))))
      .filter(({ name }) => path.at(-2) !== "tests" || name.includes(":test:")),

  executable: ({ workspace }) => named(executablesOf(workspace).names),
};

function compilers(): Term[] {
  return currentSeries.flatMap(({ alias, version, releases }) => [
    { name: alias, detail: `the newest GHC ${version.join(".")}` },
    ...releases.map(({ name, version }) => ({ name, detail: `GHC ${version.join(".")}` })),
  ]);
}

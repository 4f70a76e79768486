import type { NixData } from "../../../nix/print.ts";
import { componentId } from "../../../project/haskell/component.ts";
import type { HaskellProject } from "../../../project/haskell/model.ts";
import type { Ask, ConfirmQuestion } from "../../scaffold.ts";

export const completionsQuestion: ConfirmQuestion = {
  kind: "confirm",
  flag: "completions",
  message: "Install shell completions for the executables that use optparse-applicative?",
};

/** The value of `executables`. The question is asked only where it applies. */
export async function askForCompletions(project: HaskellProject | undefined, ask: Ask): Promise<NixData | undefined> {
  const executables = (project?.packages ?? []).flatMap((pkg) =>
    pkg.components.filter(({ kind }) => kind === "executable").map((component) => ({ pkg, component })),
  );
  const withParser = executables.filter(({ component }) =>
    component.details.buildDepends.some(({ value }) => value === "optparse-applicative"),
  );
  if (withParser.length === 0 || !(await ask(completionsQuestion, false))) return undefined;
  return Object.fromEntries(
    withParser.map(({ pkg, component }) => {
      const isShared = executables.some((other) => other.pkg !== pkg && other.component.name === component.name);
      return [isShared ? componentId(pkg, component) : component.name, { completions: "optparse-applicative" }];
    }),
  );
}

import { checkWorkspace } from "../check/check.ts";
import { type Diagnostic, hasErrors, Refusal } from "../diagnostics/diagnostic.ts";
import type { Plan } from "../files/plan.ts";
import { requireAdopted } from "../workspace/adopted.ts";
import type { OpenWorkspace } from "../workspace/open.ts";
import { planGenerated } from "./plan.ts";

export interface Generation {
  readonly plan: Plan;
  /** Files that the flake needs and git does not track yet. */
  readonly untracked: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

export interface GenerationOptions {
  readonly force?: boolean;
  /** Errors to pass on with the warnings. */
  readonly tolerates?: (diagnostic: Diagnostic) => boolean;
}

/** Checks a project, and plans its generated files. */
export function prepareGeneration(workspace: OpenWorkspace, options: GenerationOptions = {}): Generation {
  return { ...requireSound(workspace, options), plan: planGenerated(workspace, options) };
}

/** Refuses a project with any error that generating does not itself mend. */
export function requireSound(workspace: OpenWorkspace, options: GenerationOptions = {}): Omit<Generation, "plan"> {
  requireAdopted(workspace);
  const { diagnostics } = checkWorkspace(workspace, { generated: false });
  const untracked = diagnostics.flatMap(({ fix }) => (fix?.kind === "track" && fix.certain ? fix.paths : []));
  const remaining = diagnostics.filter(
    ({ fix }) => !(fix?.certain && (fix.kind === "track" || fix.kind === "generate")),
  );
  if (hasErrors(remaining.filter((one) => !options.tolerates?.(one)))) throw new Refusal(...remaining);
  return { untracked, warnings: remaining };
}

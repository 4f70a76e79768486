import { checkReadTheDocsConfig } from "../components/read-the-docs/hosting/rules.ts";
import { registry } from "../components/registry.ts";
import { type Diagnostic, error } from "../diagnostics/diagnostic.ts";
import { sortDiagnostics } from "../diagnostics/render/sort.ts";
import type { Summary } from "../diagnostics/render/summary.ts";
import { wholeFile } from "../diagnostics/source.ts";
import { upgradeDue } from "../workspace/adopted.ts";
import type { OpenWorkspace } from "../workspace/open.ts";
import { checkArguments } from "./arguments.ts";
import { checkBuilders } from "./builders.ts";
import { checkFileNames } from "./file-names.ts";
import { checkGenerated } from "./generated.ts";
import { checkInterrupted } from "./interrupted.ts";
import { withLevels } from "./levels.ts";
import { checkLiterals } from "./literals.ts";
import { checkPaths } from "./paths.ts";
import { checkRules } from "./rules/index.ts";
import { checkSavedForms } from "./saved-forms.ts";
import { withoutSilenced } from "./silence.ts";
import { withoutSurplus } from "./surplus.ts";
import { checkToolSettings } from "./tool-settings.ts";

export interface Report {
  readonly diagnostics: readonly Diagnostic[];
  readonly summary: Summary;
}

export interface CheckOptions {
  /** False is for a caller that is about to write the generated files: it leaves out their state, and what Nix never reads. */
  readonly generated?: boolean;
}

/** Finds every problem of a project that can be found without Nix. It writes nothing. */
export function checkWorkspace(workspace: OpenWorkspace, { generated = true }: CheckOptions = {}): Report {
  const found = [
    ...checkInterrupted(workspace.disk),
    ...checkToolSettings(workspace),
    ...workspace.lockResult.diagnostics,
    ...[workspace.git?.problem() ?? []].flat(),
    ...(workspace.adopted ? checkAdopted(workspace, generated) : upgradeDue(workspace)),
    ...(generated ? checkReadTheDocsConfig(workspace) : []),
    ...checkRules(workspace),
  ];
  // Evaluation is lazy, so what reading found is known only now.
  const all = [...workspace.read.diagnostics, ...found];
  return reportOf(workspace, [...all, ...checkSavedForms(workspace, all)], !generated);
}

/** Findings as the project wants them reported: with its own levels, and without those that it silences. */
export function reportOf(workspace: OpenWorkspace, found: readonly Diagnostic[], isPartial: boolean): Report {
  const wanted = withLevels(withoutSilenced(found, workspace, isPartial), workspace.tool);
  const diagnostics = sortDiagnostics(withoutSurplus(wanted));
  return { diagnostics, summary: summarise(workspace, diagnostics) };
}

function checkAdopted(workspace: OpenWorkspace, generated: boolean): Diagnostic[] {
  const ofComponents = workspace.components.flatMap(
    (component) => component.check?.(workspace.fileOf(component).settings, workspace) ?? [],
  );
  // The components' rules may have read more files, such as shell fragments.
  const ofFiles = workspace.read.settingsFiles.flatMap((file) =>
    file.validate().diagnostics.concat(checkArguments(file, workspace), checkLiterals(file), checkBuilders(file)),
  );
  const found = ofComponents.concat(ofFiles, checkPaths(workspace), checkFileNames(workspace));
  if (isEmpty(workspace)) return [...found, notAProject(workspace)];
  return generated ? [...found, ...checkGenerated(workspace, found)] : found;
}

function isEmpty(workspace: OpenWorkspace): boolean {
  return !workspace.disk.kind("flake.nix") && !registry.some(({ name }) => workspace.hasFile(name));
}

function notAProject({ tool }: OpenWorkspace): Diagnostic {
  const message = `there is no flake.nix here, and no file of iog-flake in ${tool.folder}/`;
  return error("project/not-found", wholeFile(tool.folder), message, "run `iog-flake init` to make them");
}

function summarise(workspace: OpenWorkspace, diagnostics: readonly Diagnostic[]): Summary {
  const validations = workspace.read.settingsFiles.filter((file) => file.syntax).map((file) => file.validate());
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  return {
    errors,
    warnings: diagnostics.length - errors,
    valuesChecked: validations.reduce((sum, { checked }) => sum + checked, 0),
    valuesUndecided: validations.reduce((sum, { undecided }) => sum + undecided.length, 0),
  };
}

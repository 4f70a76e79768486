import type { Component } from "../components/component.ts";
import { error, Refusal } from "../diagnostics/diagnostic.ts";
import { applyEdits, removeAttribute } from "../nix/edit.ts";
import type { OpenWorkspace } from "../workspace/open.ts";
import { type Catalogue, isAnswered, requireFlagsOf, survey, withImplied } from "./catalogue.ts";
import { compose } from "./compose.ts";
import { Draft, type Proposal } from "./draft.ts";
import type { Interview } from "./interview.ts";
import { requireProject } from "./obstacles.ts";

/** Plans the files of further components. One that has a file already keeps it, and is turned on if it was off. */
export async function planAdd(
  workspace: OpenWorkspace,
  names: readonly string[],
  catalogue: Catalogue,
  interview: Interview,
): Promise<Proposal> {
  requireProject(workspace);
  requireFlagsOf(names, catalogue, interview);
  const draft = new Draft(workspace);
  const named = catalogue.filter(({ component }) => names.includes(component.name));
  for (const { component, scaffold } of named.filter(({ component }) => workspace.hasFile(component.name))) {
    const answered = scaffold.questions.find((question) => isAnswered(question, interview));
    if (answered) throw alreadyAnswered(workspace, component, answered.flag);
    if (workspace.uses(component.name)) {
      draft.notes.push(`${component.name} is there already, in ${workspace.pathOf(component.name)}.`);
    } else turnOn(draft, component);
  }

  const missing = named.filter(({ component }) => !workspace.hasFile(component.name));
  if (missing.length > 0) {
    const { name, description } = survey(catalogue, workspace.disk);
    const chosen = withImplied([...draft.after.components.map((component) => component.name), ...names]);
    await compose(draft, missing, { name, description, chosen }, interview);
  }
  for (const { name } of draft.after.components) {
    if (!workspace.uses(name) && !names.includes(name)) draft.notes.push(`This brings in ${name}, with its defaults.`);
  }
  return draft.propose();
}

function turnOn(draft: Draft, component: Component): void {
  const { path, syntax, settings } = draft.before.fileOf(component);
  const edits = syntax && removeAttribute(syntax, ["enable"]);
  if (syntax && edits?.length) {
    draft.add([{ kind: "write", path, text: applyEdits(syntax.source.text, edits) }], "turned on again");
    if (draft.after.uses(component.name)) return;
  }
  const message = `${component.name} is turned off, in a way that only you can change`;
  const help = "make `enable` true, then run `iog-flake generate`";
  throw new Refusal(error("wizard/turned-off", settings.get("enable").span, message, help));
}

function alreadyAnswered(workspace: OpenWorkspace, component: Component, flag: string): Refusal {
  const message = `${component.name} has a file already, which \`--${flag}\` does not change`;
  const help = `edit the file; \`iog-flake explain ${component.name}\` lists its options`;
  return new Refusal(error("wizard/file-exists", workspace.fileOf(component).settings.key, message, help));
}

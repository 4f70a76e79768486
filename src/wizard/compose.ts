import type { Change } from "../files/plan.ts";
import type { Catalogue } from "./catalogue.ts";
import { addIgnoreRules, addToEnvrc } from "./dotfiles.ts";
import type { Draft } from "./draft.ts";
import type { Interview } from "./interview.ts";
import { requireFree } from "./obstacles.ts";
import { envrcQuestion } from "./questions.ts";

export interface Identity {
  readonly name: string;
  readonly description: string;
  /** The components that will be in use afterwards. */
  readonly chosen: ReadonlySet<string>;
}

/** Asks each component's questions, and puts its file and its starter files in the draft. */
export async function compose(
  draft: Draft,
  entries: Catalogue,
  identity: Identity,
  interview: Interview,
): Promise<void> {
  const { before } = draft;
  const isNewFlake = !before.disk.kind("flake.nix");
  const ignored = isNewFlake ? ["/result", "/result-*"] : [];
  for (const { component, scaffold } of entries) {
    const workspace = draft.after;
    const { disk, tool } = workspace;
    const made = await scaffold.create({ ...identity, disk, workspace, folder: tool.folder, ask: interview.ask });
    const own: Change = { kind: "write", path: draft.after.pathOf(component.name), text: made.settings };
    const starters = made.files ?? [];
    requireFree(disk, [own, ...starters], component.name);
    draft.add([own], component.title);
    draft.add(starters, "to start from");
    draft.nextSteps.push(...(made.nextSteps ?? []));
    ignored.push(...(made.ignore ?? []));
  }
  const gainsShell = identity.chosen.has("shell") && (isNewFlake || !before.uses("shell"));
  if (gainsShell && (await interview.ask(envrcQuestion, true))) {
    addToEnvrc(draft);
    ignored.push(".direnv/");
  }
  addIgnoreRules(draft, ignored);
  for (const flag of interview.unusedFlags) draft.notes.push(`\`--${flag}\` has no effect on this project.`);
}

import type { Question } from "../components/scaffold.ts";
import { hasErrors, Refusal } from "../diagnostics/diagnostic.ts";
import type { OpenWorkspace } from "../workspace/open.ts";
import type { GitStep } from "./carry-out.ts";
import { type Catalogue, survey } from "./catalogue.ts";
import { chooseComponents } from "./choice.ts";
import { compose } from "./compose.ts";
import { Draft, type Proposal } from "./draft.ts";
import { chooseFolder } from "./folder.ts";
import type { Interview } from "./interview.ts";
import { requireNoFlake } from "./obstacles.ts";
import * as own from "./questions.ts";

export function initQuestions(catalogue: Catalogue): Question[] {
  return [
    own.nameQuestion,
    own.descriptionQuestion,
    own.withQuestion,
    own.withoutQuestion,
    own.folderQuestion,
    own.gitQuestion,
    own.envrcQuestion,
    ...catalogue.flatMap(({ scaffold }) => scaffold.questions),
  ];
}

export interface Start extends Proposal {
  readonly name: string;
  readonly findings: readonly string[];
  readonly git: GitStep;
}

/** Plans a flake for a folder, which need not exist yet. Nothing is written. */
export async function planInit(workspace: OpenWorkspace, catalogue: Catalogue, interview: Interview): Promise<Start> {
  requireNoFlake(workspace);
  if (hasErrors(workspace.toolResult.diagnostics)) throw new Refusal(...workspace.toolResult.diagnostics);
  const found = survey(catalogue, workspace.disk);
  if (found.findings.length > 0) interview.prompter?.show("Found here", found.findings);

  const draft = new Draft(workspace);
  const folder = await chooseFolder(workspace, interview);
  draft.add(folder.changes, "says where the flake's files are");
  draft.notes.push(...folder.notes);

  const name = await interview.ask(own.nameQuestion, found.name);
  // The default is the folder's name, and the run may be replayed in another.
  interview.decisions.set(own.nameQuestion.flag, name);
  const description = await interview.ask(own.descriptionQuestion, found.description);
  const chosen = new Set(await chooseComponents(catalogue, found.suggested, interview));
  const git = await chooseGitStep(workspace, interview);
  if (git !== "track-new") draft.trackEverything();

  draft.nextSteps.push({ command: "iog-flake doctor", purpose: "see whether Nix and its caches are ready" });
  const entries = catalogue.filter(({ component }) => chosen.has(component.name));
  await compose(draft, entries, { name, description, chosen }, interview);
  draft.nextSteps.push(
    { command: "iog-flake outputs", purpose: "see all that the flake offers" },
    { command: "iog-flake check", purpose: `after you edit a file in ${draft.after.tool.folder}/` },
  );
  for (const { message } of workspace.disk.passedOver()) draft.notes.push(`${message}, so it was not looked into.`);
  return { ...draft.propose(), name, findings: found.findings, git };
}

async function chooseGitStep({ git }: OpenWorkspace, interview: Interview): Promise<GitStep> {
  // In a folder that the repository around it ignores, Nix would see no file at all.
  const needsRepository = !git || (git.prefix !== "" && git.ignores("flake.nix") && git.ignores("any-other-file"));
  if (!(await interview.ask({ ...own.gitQuestion, flagOnly: !needsRepository }, true))) return "none";
  if (needsRepository) return "init";
  return git.tracks(".") ? "track-new" : "track-all";
}

import { checkWorkspace } from "../check/check.ts";
import type { Component } from "../components/component.ts";
import { type Diagnostic, error, Refusal } from "../diagnostics/diagnostic.ts";
import { listed } from "../diagnostics/nearest.ts";
import { shellWord } from "../diagnostics/shell-word.ts";
import { wholeFile } from "../diagnostics/source.ts";
import { committedText } from "../project/git/commands.ts";
import { encodingProblems } from "../workspace/nix-files.ts";
import type { OpenWorkspace } from "../workspace/open.ts";
import { type Catalogue, type Entry, survey } from "./catalogue.ts";
import { Draft, type Proposal } from "./draft.ts";
import { Interview } from "./interview.ts";
import { isTaken, requireProject } from "./obstacles.ts";

/** Plans the removal of components. A file is deleted only when its text can be had again; any other is set aside. */
export async function planRemove(
  workspace: OpenWorkspace,
  names: readonly string[],
  catalogue: Catalogue,
): Promise<Proposal> {
  requireProject(workspace);
  const draft = new Draft(workspace);
  const named = catalogue.filter(({ component }) => names.includes(component.name));
  for (const entry of named) {
    const { name } = entry.component;
    if (workspace.hasFile(name)) await takeAway(draft, entry, catalogue);
    else if (!workspace.uses(name)) draft.notes.push(`${name} is not part of this flake.`);
  }
  const needed = named.find(({ component }) => draft.after.uses(component.name));
  if (needed) throw new Refusal(stillImplied(draft.after, needed.component));
  return draft.propose((problems) => stillUsed(workspace, names, problems));
}

async function takeAway(draft: Draft, entry: Entry, catalogue: Catalogue): Promise<void> {
  const { disk } = draft.before;
  const path = draft.before.pathOf(entry.component.name);
  const remove = (purpose: string) => draft.add([{ kind: "remove", path }], purpose);
  if (disk.link(path) !== undefined) return remove("a symlink; what it points to stays");
  const read = disk.read(path);
  if (read.kind === "unreadable") throw new Refusal(read.problem);
  const text = read.kind === "text" ? read.file.text : "";
  if (text === committedText(disk.root, path)) {
    draft.notes.push(`\`git restore --source=HEAD ${shellWord(path)}\` brings the file back.`);
    return remove("as it is in the last commit");
  }
  if (text === (await defaultText(draft.before, entry, catalogue))) return remove("as the wizard wrote it");

  // A copy would be written from a guess at the code page.
  if (read.kind === "text" && read.file.encoding === "latin-1")
    throw new Refusal(...encodingProblems(read.file).map((one) => ({ ...one, severity: "error" as const })));
  let copy = `${path}.bak`;
  for (let count = 2; isTaken(disk, copy); count++) copy = `${path}.${count}.bak`;
  remove(entry.component.title);
  draft.add([{ kind: "write", path: copy, text }], "its text, which no commit has");
}

/** What `add --yes` would write. */
async function defaultText(workspace: OpenWorkspace, { scaffold }: Entry, catalogue: Catalogue) {
  const { disk, tool, components } = workspace;
  const { name, description } = survey(catalogue, disk);
  const chosen = new Set(components.map((component) => component.name));
  const { ask } = new Interview([], new Map());
  try {
    return (await scaffold.create({ disk, workspace, folder: tool.folder, name, description, chosen, ask })).settings;
  } catch (failure) {
    if (failure instanceof Refusal) return undefined;
    throw failure;
  }
}

function stillImplied(after: OpenWorkspace, component: Component): Diagnostic {
  const users = after.components.filter((other) => component.impliedBy?.([other])).map(({ name }) => name);
  const both = `run \`iog-flake remove ${[...users, component.name].join(",")}\``;
  const message = `${component.name} is needed by ${users.join(" and ")}`;
  return error("wizard/still-needed", wholeFile(after.pathOf(users[0] ?? component.name)), message, both);
}

/** Says so when the removal is what causes an error, and not something that was wrong before. */
function stillUsed(before: OpenWorkspace, names: readonly string[], problems: readonly Diagnostic[]) {
  const identity = ({ code, span }: Diagnostic) => `${code} ${span.source.path} ${span.start}`;
  const known = new Set(checkWorkspace(before).diagnostics.map(identity));
  const caused = problems.find((problem) => problem.severity === "error" && !known.has(identity(problem)));
  if (!caused) return undefined;
  const { path } = caused.span.source;
  const help = "nothing was removed; the errors below are what removing would cause, so change those places first";
  return error("wizard/still-needed", wholeFile(path), `${path} still needs ${listed(names, "or")}`, help);
}

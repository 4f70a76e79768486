import { posix } from "node:path";
import { checkFileNames } from "../check/file-names.ts";
import { registry } from "../components/registry.ts";
import { error, Refusal } from "../diagnostics/diagnostic.ts";
import { wholeFile } from "../diagnostics/source.ts";
import type { Change } from "../files/plan.ts";
import { normalPath, openDisk } from "../project/open-disk.ts";
import { type OpenWorkspace, openWorkspace } from "../workspace/open.ts";
import type { Interview } from "./interview.ts";
import { isTaken } from "./obstacles.ts";
import { folderQuestion } from "./questions.ts";

const SETTINGS_FILE = ".iog-flakerc.json";

export interface FolderChoice {
  /** The tool's settings, where the folder is not the usual one. */
  readonly changes: readonly Change[];
  readonly notes: readonly string[];
}

/** Finds a folder for the component files in which no file of the user's would be replaced, or read as one of them. */
export async function chooseFolder(workspace: OpenWorkspace, interview: Interview): Promise<FolderChoice> {
  const usual = workspace.tool.folder;
  const [clash] = clashesIn(workspace);
  const spare = spareFolder(workspace);
  const mayMove = clash !== undefined && !hasSettings(workspace);
  // Files that all have components' names may have been written for iog-flake, so that case is not settled unasked.
  const moves = mayMove && (interview.prompter !== undefined || hasOtherUse(workspace));
  const question = {
    ...folderQuestion,
    flagOnly: !mayMove,
    message: `${clash} is yours. ${folderQuestion.message}`,
    validate(answer: string) {
      const problem = folderQuestion.validate?.(answer);
      const [taken] = problem ? [] : clashesIn(movedTo(workspace, normalPath(answer)));
      return problem ?? (taken && `${taken} is in the way: choose another folder`);
    },
  };
  const folder = normalPath(await interview.ask(question, moves ? spare : usual));
  if (folder === usual) {
    if (clash) throw inTheWay(clash, hasSettings(workspace) ? "set another `folder` in the settings" : flagFor(spare));
    return { changes: [], notes: [] };
  }
  if (hasSettings(workspace)) {
    const message = `the settings put the flake's files in ${usual}/, and \`--folder\` in ${folder}/`;
    const help = "set `folder` in the settings, and leave the flag out";
    throw new Refusal(error("wizard/folder-is-set", workspace.toolResult.spanOf(["folder"]), message, help));
  }
  interview.decisions.set(folderQuestion.flag, folder);
  return {
    changes: [{ kind: "write", path: SETTINGS_FILE, text: settingsFor(folder) }],
    notes: clash ? [`${clash} is yours, so the flake's files go in ${folder}/.`] : [],
  };
}

/** The files that iog-flake would read as a component's, or report as a misspelling of one. */
function clashesIn(workspace: OpenWorkspace): string[] {
  const { disk, tool } = workspace;
  if (disk.kind(tool.folder) === "file") return [tool.folder];
  const named = registry.map(({ name }) => workspace.pathOf(name)).filter((path) => isTaken(disk, path));
  return [...named, ...checkFileNames(workspace).map(({ span }) => span.source.path)];
}

function hasOtherUse(workspace: OpenWorkspace): boolean {
  const { disk, tool } = workspace;
  const isOther = (entry: string) => entry.endsWith(".nix") && !registry.some(({ name }) => entry === `${name}.nix`);
  return disk.list(tool.folder).some(isOther);
}

function hasSettings({ toolResult, disk }: OpenWorkspace): boolean {
  return isTaken(disk, toolResult.spanOf([]).source.path);
}

function spareFolder({ disk, tool }: OpenWorkspace): string {
  const stem = disk.kind(tool.folder) === "file" ? "flake" : posix.join(tool.folder, "flake");
  let folder = stem;
  for (let count = 2; isTaken(disk, folder); count++) folder = `${stem}-${count}`;
  return folder;
}

function movedTo({ disk }: OpenWorkspace, folder: string): OpenWorkspace {
  return openWorkspace(openDisk(disk.root, new Map([[SETTINGS_FILE, settingsFor(folder)]])));
}

function settingsFor(folder: string): string {
  return `${JSON.stringify({ folder }, null, 2)}\n`;
}

function flagFor(folder: string): string {
  return `give the flake a folder of its own with \`--folder ${folder}\``;
}

function inTheWay(path: string, remedy: string): Refusal {
  const help = `${remedy}, or move the file aside;\nif you wrote it for iog-flake, run \`iog-flake generate\` instead`;
  const message = `${path} is there already, and would be taken for one of the flake's files`;
  return new Refusal(error("wizard/file-exists", wholeFile(path), message, help));
}

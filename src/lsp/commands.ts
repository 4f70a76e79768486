/** The fixes that no edit of a buffer can make. The server carries them out as `check --fix` would. */
import type { Command } from "vscode-languageserver/node";
import { checkWorkspace } from "../check/check.ts";
import type { Diagnostic, Fix } from "../diagnostics/diagnostic.ts";
import { listed } from "../diagnostics/nearest.ts";
import type { Plan } from "../files/plan.ts";
import { recoverInterrupted } from "../files/recover.ts";
import { resavedText } from "../fix/fix.ts";
import { prepareGeneration } from "../generate/generate.ts";
import { writeProject } from "../generate/write.ts";
import { openDisk } from "../project/open-disk.ts";
import { type OpenWorkspace, openWorkspace } from "../workspace/open.ts";
import type { EditorProject } from "./project.ts";

type DiskFix = Exclude<Fix, { kind: "edit" }>;

export const commandNames = ["iog-flake.generate", "iog-flake.track", "iog-flake.resave"];

/** Its arguments are the project's root, and then the files. */
export function commandFor(fix: DiskFix, root: string): Command {
  return { title: fix.title, command: `iog-flake.${fix.kind}`, arguments: [root, ...pathsOf(fix)] };
}

function pathsOf(fix: DiskFix): readonly string[] {
  if (fix.kind === "generate") return [];
  return fix.kind === "track" ? fix.paths : [fix.path];
}

/** Works on the saved files, and gives what the user should be told. It throws a `Refusal` as `generate` does. */
export function execute(command: string, paths: readonly unknown[], project: EditorProject): string[] {
  const saveFirst = (files: readonly string[]) => [`nothing was changed: save ${listed(files)} first`];
  const unsavedOf = (files: readonly unknown[]) => [...project.unsaved.keys()].filter((path) => files.includes(path));
  const recovered = recoverInterrupted(project.root);
  const workspace = openWorkspace(openDisk(project.root));

  if (command === "iog-flake.generate") {
    const sources = project.check().workspace.read.nixFiles.map(({ source }) => source.path);
    if (unsavedOf(sources).length > 0) return saveFirst(unsavedOf(sources));
  }
  const work = plan(command, paths, workspace);
  const unsaved = unsavedOf(work ? work.plan.map(({ path }) => path) : paths);
  if (unsaved.length > 0) return saveFirst(unsaved);
  const warnings = work ? writeProject(workspace.disk, work.plan, work.untracked).warnings : [];
  return [...recovered, ...warnings].map(inOneLine);
}

/** Undefined when `check` no longer asks for this fix. */
function plan(
  command: string,
  paths: readonly unknown[],
  workspace: OpenWorkspace,
): { readonly plan: Plan; readonly untracked: readonly string[] } | undefined {
  if (command === "iog-flake.generate") return prepareGeneration(workspace);
  const fix = checkWorkspace(workspace)
    .diagnostics.flatMap(({ fix }) => (fix && fix.kind !== "edit" ? [fix] : []))
    .find((fix) => `iog-flake.${fix.kind}` === command && pathsOf(fix).some((path) => paths.includes(path)));
  if (fix?.kind === "track") return { plan: [], untracked: fix.paths };
  const file = fix?.kind === "resave" ? workspace.disk.text(fix.path) : undefined;
  return file && { plan: [{ kind: "write", path: file.path, text: resavedText(file.text, fix) }], untracked: [] };
}

export function inOneLine({ span, message, help }: Diagnostic): string {
  return `${span.source.path}: ${message}; ${help}`;
}

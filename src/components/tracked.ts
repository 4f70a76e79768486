import { posix } from "node:path";
import { type Diagnostic, error } from "../diagnostics/diagnostic.ts";
import { type Span, wholeFile } from "../diagnostics/source.ts";
import type { Workspace } from "./workspace.ts";

/** Whether Nix, which copies only what git tracks, will find a path that is on disk. */
export function isVisible({ git, disk }: Workspace, path: string): boolean {
  if (!git || path === "." || git.tracks(path) || git.submoduleOf(path) !== undefined) return true;
  for (let folder = posix.dirname(path); folder !== "." && folder !== "/"; folder = posix.dirname(folder)) {
    // What lies behind a tracked symlink is known to git by another name.
    if (disk.link(folder) !== undefined) return git.tracks(folder);
  }
  return false;
}

function quoted(path: string): string {
  return /^[\w./+-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

/** The error for files that Nix will not see. `span` is where the first of them is named. */
export function untracked(
  workspace: Workspace,
  paths: readonly string[],
  span: Span,
  { ignored = workspace.git?.ignores(paths[0] ?? ""), noun = "generated file" } = {},
): Diagnostic {
  const [first = "", ...others] = paths;
  const subject = others.length === 0 ? first : `${first} and ${others.length} more ${noun}${others[1] ? "s" : ""}`;
  const them = paths.length === 1 ? "it" : "them";
  if (ignored) {
    const help = `remove the rule that \`git check-ignore -v ${quoted(first)}\` shows, or run \`git add -f ${quoted(first)}\``;
    return error("git/ignored", span, `git ignores ${subject}, so Nix cannot see ${them}`, help);
  }
  const help =
    paths.length === 1 ? `run \`git add -N ${quoted(first)}\`` : "run `iog-flake check --fix`, or `git add -N` on them";
  const fix = { kind: "track", paths, title: `let git track ${subject}`, certain: true } as const;
  return error("git/untracked", span, `git does not track ${subject}, so Nix cannot see ${them}`, help, fix);
}

/** One error for all the generated files that git does not track. */
export function untrackedFiles(workspace: Workspace, paths: readonly string[]): Diagnostic[] {
  const hidden = paths.filter((path) => !isVisible(workspace, path));
  return hidden[0] === undefined ? [] : [untracked(workspace, hidden, wholeFile(hidden[0]))];
}

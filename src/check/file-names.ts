import { posix } from "node:path";
import { registry } from "../components/registry.ts";
import { type Diagnostic, error, warning } from "../diagnostics/diagnostic.ts";
import { nearest } from "../diagnostics/nearest.ts";
import { wholeFile } from "../diagnostics/source.ts";
import { normalPath } from "../project/open-disk.ts";
import type { OpenWorkspace } from "../workspace/open.ts";

/** Names that people give a component's file, most of them from iogx. */
const otherNames: Record<string, string> = {
  "iogx-config": "config",
  "cabal-project": "haskell-project",
  "shell-module": "shell",
  formatters: "pre-commit",
  "pre-commit-check": "pre-commit",
  "pre-commit-checks": "pre-commit",
  "pre-commit-hooks": "pre-commit",
  "top-level-outputs": "system-independent-outputs",
};

/** A file that looks meant for a component, but that nothing reads, would be ignored in silence. */
export function checkFileNames(workspace: OpenWorkspace): Diagnostic[] {
  const { disk, tool } = workspace;
  const names = registry.map((component) => component.name);
  const inUse = new Set(names.map((name) => workspace.pathOf(name)));
  return disk.list(tool.folder).flatMap((entry) => {
    const path = normalPath(`${tool.folder}/${entry}`);
    if (inUse.has(path) || disk.kind(path) !== "file") return [];
    // Editors' backups, and files that were moved aside on purpose.
    if (/^[.#]|[~#]$|\.(bak|old|orig|rej|swp|md|json)$/.test(entry)) return [];
    const stem = entry.replace(/(\.[a-z]{2,4})+$/i, "");
    const exact = Object.hasOwn(otherNames, stem) ? otherNames[stem] : undefined;
    const meant = exact ?? nearest(stem, names, stem.length > 8 ? 2 : 1);
    const isNixFile =
      nearest(entry.slice(stem.length), [".nix", ".nix.txt", ".nix.nix"], 1) !== undefined || entry === stem;
    if (!meant || !isNixFile || isReferred(workspace, entry)) return [];
    const right = workspace.pathOf(meant);
    const message = `nothing reads ${path}`;
    if (workspace.hasFile(meant)) {
      return [
        warning("project/unused-file", wholeFile(path), message, `move what it holds into ${right}, or delete it`),
      ];
    }
    return [error("project/misnamed-file", wholeFile(path), message, `rename it to ${right}`)];
  });
}

function isReferred({ disk, tool, read }: OpenWorkspace, entry: string): boolean {
  const nearby = [".", tool.folder].flatMap((folder) => disk.list(folder).map((name) => posix.join(folder, name)));
  const sources = nearby.filter((path) => path.endsWith(".nix")).flatMap((path) => disk.text(path) ?? []);
  return [...read.nixFiles.map((file) => file.source), ...sources].some(
    ({ path, text }) => posix.basename(path) !== entry && text.replace(/^[ \t]*#.*/gm, "").includes(`/${entry}`),
  );
}

import { posix } from "node:path";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.ts";
import { wholeFile } from "../../diagnostics/source.ts";
import { type EntryMode, entriesUnder, findEntry, type GitIndex, holds, loadIndex } from "./index-file.ts";
import { locateWorkTree, toProjectPath, toRepositoryPath } from "./locate.ts";
import { type GitFailure, ignoredAmong } from "./run.ts";

/** What git tracks, and so what Nix will see of a flake. Paths are relative to the project, and may start with `../`. */
export interface Git {
  /** The top of the work tree, as an absolute path. */
  readonly top: string;
  /** The project's folder inside the repository; empty at the top. */
  readonly prefix: string;
  /** True for a tracked file, symlink or submodule, and for a folder with one below it. Symlinks are not followed. */
  tracks(path: string): boolean;
  /** Undefined for a folder and for what is not tracked. */
  mode(path: string): EntryMode | undefined;
  /** The submodule that `path` is, or is inside. */
  submoduleOf(path: string): string | undefined;
  /** The tracked files and symlinks at any depth below a folder. */
  filesUnder(folder: string): readonly string[];
  /** Whether `git add` would refuse the path. This starts git, so ask only about a path that has failed. */
  ignores(path: string): boolean;
  /** The same question about many untracked paths, for one start of git. */
  ignoredAmong(paths: readonly string[]): Set<string>;
  /** A warning when the index cannot be read. `tracks` is then true of everything, so as to raise no false error. */
  problem(): Diagnostic | undefined;
}

/** The repository that holds `root`, or undefined outside a work tree. The index is read at the first question. */
export function readGit(root: string): Git | undefined {
  const tree = locateWorkTree(root);
  if (!tree) return undefined;
  let loaded: GitIndex | GitFailure | undefined;
  const load = () => {
    loaded ??= loadIndex(tree);
    return loaded;
  };
  // Git on macOS stores names composed, however the file system lists them.
  const nameOf = (path: string) => toRepositoryPath(tree, process.platform === "darwin" ? path.normalize() : path);
  const modeOf = (name: string) => {
    const index = load();
    return index.kind === "index" ? findEntry(index, name)?.mode : undefined;
  };
  const tracks = (path: string) => {
    const index = load();
    if (index.kind !== "index") return true;
    const name = nameOf(path);
    return holds(index, name);
  };

  return {
    top: tree.top,
    prefix: tree.prefix,
    tracks,
    mode: (path) => modeOf(nameOf(path)),
    submoduleOf(path) {
      const index = load();
      if (index.kind !== "index" || !index.hasSubmodules) return undefined;
      for (let name = nameOf(path); name !== "." && name !== "/"; name = posix.dirname(name)) {
        if (modeOf(name) === "submodule") return toProjectPath(tree, name);
      }
      return undefined;
    },
    filesUnder(folder) {
      const index = load();
      if (index.kind !== "index") return [];
      const files = new Set<string>();
      for (const entry of entriesUnder(index, nameOf(folder))) {
        if (entry.mode !== "submodule") files.add(toProjectPath(tree, entry.path));
      }
      return [...files];
    },
    ignores: (path) => !tracks(path) && ignoredAmong(tree, [nameOf(path)]).size > 0,
    ignoredAmong(paths) {
      const ignored = paths.length > 0 ? ignoredAmong(tree, paths.map(nameOf)) : undefined;
      return new Set(paths.filter((path) => ignored?.has(nameOf(path))));
    },
    problem() {
      const index = load();
      if (index.kind === "index") return undefined;
      return warning(
        "files/git-index",
        wholeFile("."),
        `git's index cannot be read, so untracked files go unnoticed: ${index.message}`,
        "run `git status` to see what is wrong",
      );
    },
  };
}

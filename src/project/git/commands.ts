import { lstatSync } from "node:fs";
import { join, posix, relative, resolve, sep } from "node:path";
import { findEntry, loadIndex } from "./index-file.ts";
import { locateWorkTree, realPath, toProjectPath, toRepositoryPath, type WorkTree } from "./locate.ts";
import { type GitFailure, ignoredAmong, runGit, zeroTerminated } from "./run.ts";

export type { GitFailure };

/** None of these commands throws: a project can live without git, and the caller decides what to say. */
export type GitResult<Details = unknown> = ({ readonly kind: "done" } & Details) | GitFailure;

const NO_REPOSITORY: GitFailure = { kind: "no-repository", message: "the project is not in a git repository" };

/** Makes `root` a repository, even when it is inside another. */
export function initRepository(root: string): GitResult {
  const result = runGit(resolve(root), ["init", "--quiet"]);
  return result.kind === "done" ? { kind: "done" } : result;
}

/**
 * Lets Nix see files or folders, by `git add -N`, which stages none of their text. Paths that do not exist are
 * passed over, and `ignored` holds those that an ignore rule keeps out.
 */
export function trackPaths(root: string, paths: readonly string[]): GitResult<{ readonly ignored: readonly string[] }> {
  const tree = locateWorkTree(root);
  if (!tree) return NO_REPOSITORY;
  const index = loadIndex(tree);
  const nameOf = namer(tree);
  const wanted = paths
    .map((path) => ({ path, name: nameOf(path) }))
    .filter(({ name }) => exists(tree, name) && !(index.kind === "index" && findEntry(index, name)));
  const names = wanted.map(({ name }) => name);
  const result = addIntent(tree, names);
  if (result.kind === "done") return { kind: "done", ignored: [] };
  if (result.kind !== "failed") return result;

  // Git's complaint is translated and names only the ignored folder, so ask which paths are meant.
  const ignored = ignoredAmong(tree, names);
  if (ignored.size === 0) return result;
  const allowed = names.filter((name) => !ignored.has(name));
  const retried = addIntent(tree, allowed);
  if (retried.kind !== "done") return retried;
  return { kind: "done", ignored: wanted.filter(({ name }) => ignored.has(name)).map(({ path }) => path) };
}

/** As `trackPaths`, for files that exist and that an ignore rule keeps out. */
export function trackIgnored(root: string, paths: readonly string[]): GitResult {
  const tree = locateWorkTree(root);
  if (!tree) return NO_REPOSITORY;
  const names = paths.map(namer(tree));
  return addIntent(tree, names, ["--force"]);
}

/** Drops removed files that were only ever added with `git add -N`. The removal of a committed file stays unstaged. */
export function forgetPaths(root: string, paths: readonly string[]): GitResult {
  const tree = locateWorkTree(root);
  if (!tree) return NO_REPOSITORY;
  const index = loadIndex(tree);
  if (index.kind !== "index") return index;
  const gone = paths.map(namer(tree)).filter((name) => findEntry(index, name)?.intentToAdd && !exists(tree, name));
  if (gone.length === 0) return { kind: "done" };
  const result = runGit(tree, ["update-index", "--force-remove", "-z", "--stdin"], gone);
  return result.kind === "done" ? { kind: "done" } : result;
}

/** The files at or below `paths` that differ from the last commit: changed, staged, removed, untracked or ignored. */
export function uncommittedPaths(
  root: string,
  paths: readonly string[],
): GitResult<{ readonly paths: readonly string[] }> {
  const tree = locateWorkTree(root);
  if (!tree) return NO_REPOSITORY;
  if (paths.length === 0) return { kind: "done", paths: [] };
  const status = ["status", "--porcelain", "-z", "--no-renames", "--untracked-files=all", "--ignored"];
  const names = paths.map(namer(tree));
  const result = runGit(tree, ["--literal-pathspecs", "--no-optional-locks", ...status, "--", ...names]);
  if (result.kind !== "done") return result;
  const found = zeroTerminated(result.output).map((line) => toProjectPath(tree, line.slice("XY ".length)));
  return { kind: "done", paths: [...new Set(found)].sort() };
}

/** A file's text in the last commit. Unlike `git status`, this is not fooled by `assume-unchanged`. */
export function committedText(root: string, path: string): string | undefined {
  const tree = locateWorkTree(root);
  const result = tree && runGit(tree, ["cat-file", "blob", `HEAD:${namer(tree)(path)}`]);
  return result?.kind === "done" ? result.output.toString() : undefined;
}

function addIntent(tree: WorkTree, names: readonly string[], flags: readonly string[] = []): GitResult {
  if (names.length === 0) return { kind: "done" };
  const add = ["--literal-pathspecs", "add", "--intent-to-add", "--pathspec-from-file=-", "--pathspec-file-nul"];
  return runGit(tree, [...add, ...flags], names);
}

/** Git refuses a path that goes through a symlinked folder, so name the file by where it really is. */
function namer(tree: WorkTree): (path: string) => string {
  const { top } = tree;
  const folders = new Map<string, string>();
  return (path) => {
    const inTree = toRepositoryPath(tree, path) || ".";
    const folder = posix.dirname(inTree);
    const real = folders.get(folder) ?? relative(top, realPath(join(top, folder))).replaceAll(sep, "/");
    folders.set(folder, real);
    return real === "" ? posix.basename(inTree) : `${real}/${posix.basename(inTree)}`;
  };
}

function exists(tree: WorkTree, name: string): boolean {
  try {
    return lstatSync(`${tree.top}/${name}`, { throwIfNoEntry: false }) !== undefined;
  } catch {
    return false;
  }
}

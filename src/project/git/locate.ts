import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { delimiter, dirname, join, posix, relative, resolve, sep } from "node:path";
import { normalPath } from "../open-disk.ts";

/** Where a project's repository keeps things. All but `prefix` are absolute, with symlinks resolved. */
export interface WorkTree {
  readonly top: string;
  readonly gitFolder: string;
  readonly indexFile: string;
  /** The project's folder inside the repository, with forward slashes; empty at the top. */
  readonly prefix: string;
}

/** Finds the work tree as Nix does, by the nearest `.git` above the project. `root` need not exist yet. */
export function locateWorkTree(root: string): WorkTree | undefined {
  const project = realPath(resolve(root));
  const ceilings = process.env.GIT_CEILING_DIRECTORIES?.split(delimiter) ?? [];
  for (let top = project; ; top = dirname(top)) {
    const gitFolder = gitFolderAt(top);
    if (gitFolder !== undefined) {
      const prefix = top === project ? "" : relative(top, project).split(sep).join("/");
      return { top, gitFolder, indexFile: indexFileOf(top, gitFolder), prefix };
    }
    if (dirname(top) === top || ceilings.includes(dirname(top))) return undefined;
  }
}

/** A project path as git names it: from the top of the work tree, and empty for the top itself. */
export function toRepositoryPath(tree: WorkTree, path: string): string {
  const joined = normalPath(tree.prefix === "" ? path : `${tree.prefix}/${path}`);
  return joined === "." || joined === "/" ? "" : joined;
}

export function toProjectPath(tree: WorkTree, path: string): string {
  return tree.prefix === "" ? path : posix.relative(`/${tree.prefix}`, `/${path}`);
}

function gitFolderAt(top: string): string | undefined {
  const dotGit = `${top}${sep}.git`;
  if (!existsSync(dotGit)) return undefined;
  if (isGitFolder(dotGit)) return realPath(dotGit);
  // In a linked work tree or a submodule, `.git` is a file that points to the real folder.
  const pointer = /^gitdir: (.+)/.exec(textAt(dotGit))?.[1];
  if (pointer === undefined) return undefined;
  const folder = resolve(top, pointer);
  return isGitFolder(folder) ? realPath(folder) : undefined;
}

const isGitFolder = (folder: string) => existsSync(`${folder}/HEAD`);

/** Git gives a hook the index being committed in GIT_INDEX_FILE, which says nothing about any other repository. */
function indexFileOf(top: string, gitFolder: string): string {
  const usual = `${gitFolder}${sep}index`;
  if (!process.env.GIT_INDEX_FILE) return usual;
  const given = resolve(top, process.env.GIT_INDEX_FILE);
  const folder = realPath(dirname(given));
  const isOurs = folder === gitFolder || (existsSync(`${folder}/.`) && !isGitFolder(folder));
  return isOurs ? given : usual;
}

/** Resolves the symlinks in as much of a path as exists. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const parent = dirname(path);
    return parent === path ? path : join(realPath(parent), relative(parent, path));
  }
}

function textAt(path: string): string {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path, "utf8") : "";
  } catch {
    return "";
  }
}

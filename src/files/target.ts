import { lstatSync, readlinkSync, realpathSync, type Stats } from "node:fs";
import { dirname, isAbsolute, relative, sep } from "node:path";
import { changing, refusal } from "./refusals.ts";

/** The file that a change lands on. */
export interface Target {
  /** Relative to the project's real folder, with no symlink on the way. */
  readonly path: string;
  /** What is there now. */
  readonly status: Stats | undefined;
  /** The folders that have to be made for it, outermost first. */
  readonly missingFolders: readonly string[];
}

/** As many as Linux follows. */
const MAX_LINKS = 40;

/** Refuses a path that leaves the project by its spelling alone. */
export function requireInside(path: string): void {
  if (isAbsolute(path) || path.split(/[\\/]/).includes("..")) {
    throw refusal("files/outside-project", path, `\`${path}\` is outside the project`, "use a path inside the project");
  }
}

/**
 * Follows a path through its symlinks and refuses it unless it ends inside the project.
 * A write goes through a final symlink, and a removal takes the link itself. `top` has no symlinks in it.
 */
export function resolveTarget(top: string, path: string, finalLink: "follow" | "keep"): Target {
  requireInside(path);
  const { at, status, missing } = changing(path, () => walk(top, path, finalLink));
  const inside = fromTop(top, at);
  const parts = inside.split(sep);
  if (parts[0] === ".." || isAbsolute(inside)) {
    const message = `\`${path}\` leads out of the project through a symlink, to \`${at}\``;
    throw refusal("files/outside-project", path, message, "replace the link with a real file or folder");
  }
  if (parts.some((part) => part.toLowerCase() === ".git")) {
    const message = `\`${path}\` leads into git's own folder`;
    throw refusal("files/outside-project", path, message, "use a path among the project's files");
  }
  return { path: inside, status, missingFolders: missing.slice(0, -1).map((folder) => fromTop(top, folder)) };
}

/** `relative` resolves both paths first, which costs more than the system calls of a write. */
function fromTop(top: string, path: string): string {
  return path.startsWith(top + sep) ? path.slice(top.length + 1) : relative(top, path);
}

/** One name at a time, as the kernel does, since `realpath` gives up on a file or a link's target that is not there. */
function walk(top: string, path: string, finalLink: "follow" | "keep") {
  const names = path.split("/").filter((name) => name !== "" && name !== ".");
  let missing: string[] = [];
  let at = top;
  let status: Stats | undefined = lstatSync(top);
  let links = 0;
  for (let name = names.shift(); name !== undefined; name = names.shift()) {
    if (status && !status.isDirectory()) {
      const file = relative(top, at);
      throw refusal(
        "files/in-the-way",
        file,
        `\`${file}\` is a file, where \`${path}\` needs a folder`,
        "move it away",
      );
    }
    const next = name === ".." ? dirname(at) : `${at === sep ? "" : at}${sep}${name}`;
    const isInMissing: boolean = !status && name !== "..";
    const found: Stats | undefined = isInMissing ? undefined : lstatSync(next, { throwIfNoEntry: false });
    if (found?.isSymbolicLink() && (names.length > 0 || finalLink === "follow")) {
      if (++links > MAX_LINKS) throw Object.assign(new Error("too many symlinks"), { code: "ELOOP" });
      const link = readlinkSync(next);
      names.unshift(...link.split(sep).filter((part) => part !== "" && part !== "."));
      if (isAbsolute(link)) at = sep;
      continue;
    }
    if (name === "..") missing = missing.filter((folder) => folder !== at);
    else if (!found) missing.push(next);
    at = next;
    status = found;
  }
  // Where letter case is ignored, this gives two spellings of one file the same path.
  return { at: status?.isFile() ? realpathSync.native(at) : at, status, missing };
}

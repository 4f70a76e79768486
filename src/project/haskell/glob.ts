import type { Disk } from "../disk.ts";
import { UNTIDY } from "../open-disk.ts";

const MAX_ALTERNATIVES = 4096;
const MAX_FOLDER_DEPTH = 64;

/** Joins and tidies a path. The root is `.`, and only a path that leaves it starts with `..`. */
export function joinPath(folder: string, path: string): string {
  const joined = folder === "." ? path : `${folder}/${path}`;
  if (!UNTIDY.test(joined)) return joined;
  const parts: string[] = [];
  for (const part of joined.split("/")) {
    if (part === "" || part === ".") continue;
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else parts.push(part);
  }
  return parts.join("/") || ".";
}

export function folderOf(path: string): string {
  return path.includes("/") ? path.slice(0, path.lastIndexOf("/")) : ".";
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** Spells out each `{a,b}`. Undefined when there would be too many, which no real project comes near. */
export function expandBraces(glob: string): string[] | undefined {
  const done: string[] = [];
  const pending = [glob];
  let steps = 0;
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const close = next.indexOf("}");
    const open = close < 0 ? -1 : next.lastIndexOf("{", close);
    if (open < 0) {
      done.push(next);
      continue;
    }
    const choices = next.slice(open + 1, close).split(",");
    steps += choices.length;
    if (steps > MAX_ALTERNATIVES) return undefined;
    for (const choice of choices.reverse()) pending.push(next.slice(0, open) + choice + next.slice(close + 1));
  }
  return Array.from(new Set(done));
}

/** One part of a path against a pattern with `*`. As in a shell, a leading `*` does not match a hidden name. */
export function matchesName(pattern: string, name: string): boolean {
  const [first = "", ...rest] = pattern.split("*");
  const last = rest.pop();
  if (last === undefined) return pattern === name;
  if (!name.startsWith(first) || (first === "" && name.startsWith("."))) return false;
  let at = first.length;
  for (const piece of rest) {
    const found = name.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return name.length - at >= last.length && name.endsWith(last);
}

/** The paths that a glob in Cabal's syntax matches: `*`, `{a,b}`, `**` for any folders, and a final `/` for folders only. */
export function matchGlob(disk: Disk, folder: string, glob: string): string[] {
  const matches = new Set<string>();
  for (const pattern of expandBraces(glob) ?? []) {
    let paths = [folder];
    for (const part of pattern.split("/")) {
      paths = Array.from(new Set(paths.flatMap((path) => step(disk, path, part))));
    }
    for (const path of paths) if (disk.kind(path)) matches.add(path);
  }
  return Array.from(matches);
}

function step(disk: Disk, path: string, part: string): string[] {
  if (disk.kind(path) !== "folder") return [];
  if (part === "**") return foldersBelow(disk, path, 0);
  if (!part.includes("*")) return [joinPath(path, part)];
  return disk.list(path).flatMap((name) => (matchesName(part, name) ? [joinPath(path, name)] : []));
}

function foldersBelow(disk: Disk, folder: string, depth: number): string[] {
  const inside = depth < MAX_FOLDER_DEPTH ? step(disk, folder, "*") : [];
  const folders = inside.filter((path) => disk.kind(path) === "folder" && disk.link(path) === undefined);
  return [folder, ...folders.flatMap((path) => foldersBelow(disk, path, depth + 1))];
}

import { lstatSync, readdirSync, readFileSync, readlinkSync, type Stats, statSync } from "node:fs";
import { posix, resolve, sep } from "node:path";
import { type Diagnostic, error } from "../diagnostics/diagnostic.ts";
import { type Span, wholeFile } from "../diagnostics/source.ts";
import { decode } from "./decode.ts";
import type { Disk, Overlay, ReadResult } from "./disk.ts";

const MEGABYTE = 1024 * 1024;

/** A larger file is refused without being read. */
export const MAX_FILE_BYTES = 8 * MEGABYTE;

const MISSING: ReadResult = { kind: "missing" };

/** The files under `root`, each read at most once. Open it again to see later changes. */
export function openDisk(root: string, overlay?: Overlay): Disk {
  const top = resolve(root);
  const laid = new Map(Array.from(overlay ?? [], ([path, text]) => [normalPath(path), text]));
  const laidFolders = foldersOf(laid);
  // `resolve` costs more than the system call that follows it, and a normal path below the root has no need of it.
  const absolute = (path: string) => {
    if (path === ".") return top;
    return sep === "/" && path[0] !== "/" && !path.startsWith("..") ? `${top}/${path}` : resolve(top, path);
  };
  // Few paths are symlinks, so one call tells both what a path is and that it is no link.
  const ownStatus = remembered((path) => statusOf(lstatSync, absolute(path)));
  const isLink = (path: string) => {
    const found = ownStatus(path);
    return typeof found !== "string" && found.isSymbolicLink();
  };
  const status = (path: string) => (isLink(path) ? statusOf(statSync, absolute(path)) : ownStatus(path));

  const read = remembered((path): ReadResult => {
    const text = laid.get(path);
    if (text === null) return MISSING;
    if (text !== undefined) return fromOverlay(path, text);
    return readSaved(path, absolute(path), status(path));
  });

  const kind = remembered((path) => {
    const text = laid.get(path);
    if (typeof text === "string") return "file";
    if (laidFolders.has(path)) return "folder";
    const found = text === null ? "ENOENT" : status(path);
    // A symlink cycle counts as a file, so that whoever looks for one reads it and reports the cause.
    if (typeof found === "string") return found === "ELOOP" ? "file" : undefined;
    return found.isDirectory() ? "folder" : "file";
  });

  const list = remembered((path) => {
    // Asked first, since the error for a missing folder costs far more.
    const saved = typeof status(path) === "string" ? [] : namesIn(absolute(path));
    if (laid.size === 0) return saved.sort();
    const kept = saved.filter((name) => laid.get(posix.join(path, name)) !== null);
    return [...new Set([...kept, ...(laidFolders.get(path) ?? [])])].sort();
  });

  const passedOver = new Set<Diagnostic>();
  return {
    root: top,
    passedOver: () => [...passedOver],
    read,
    kind,
    list,
    link: remembered((path) => (laid.get(path) === null || !isLink(path) ? undefined : linkTarget(absolute(path)))),
    isOverlaid: (path) => laid.size > 0 && laid.has(normalPath(path)),
    text(path) {
      const result = read(path);
      if (result.kind === "unreadable" && kind(path) === "file") passedOver.add(result.problem);
      return result.kind === "text" ? result.file : undefined;
    },
  };
}

/** A path with an empty step, `.` or `..` in it. */
export const UNTIDY = /(?:^|\/)\.{0,2}(?:\/|$)/;

/** One spelling for each path: no `./`, no doubled or final slash, and `.` for the root. */
export function normalPath(path: string): string {
  if (path === "." || !UNTIDY.test(path)) return path;
  const normal = posix.normalize(path);
  return normal.length > 1 && normal.endsWith("/") ? normal.slice(0, -1) : normal;
}

function remembered<T>(compute: (path: string) => T): (path: string) => T {
  const known = new Map<string, T>();
  return (given) => {
    const found = known.get(given);
    if (found !== undefined || known.has(given)) return found as T;
    const path = normalPath(given);
    if (!known.has(path)) known.set(path, compute(path));
    return known.get(path) as T;
  };
}

/** The folders that an overlay's files imply, each with the names directly in it. */
function foldersOf(overlay: Overlay): Map<string, Set<string>> {
  const folders = new Map<string, Set<string>>();
  for (const [file, text] of overlay) {
    if (text === null) continue;
    for (let path = file; path !== "." && path !== "/"; path = posix.dirname(path)) {
      const folder = posix.dirname(path);
      folders.set(folder, (folders.get(folder) ?? new Set<string>()).add(posix.basename(path)));
    }
  }
  return folders;
}

/** The code of a failed system call, such as `ENOENT`. */
export function errorCode(cause: unknown): string | undefined {
  const code = (cause as { code?: unknown } | null | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}

/** What is at a path, or the code of the error that looking gave. */
function statusOf(look: typeof statSync, absolute: string): Stats | string {
  try {
    return look(absolute, { throwIfNoEntry: false }) ?? "ENOENT";
  } catch (cause) {
    return errorCode(cause) ?? "EIO";
  }
}

function namesIn(absolute: string): string[] {
  try {
    return readdirSync(absolute);
  } catch {
    return [];
  }
}

function linkTarget(absolute: string): string | undefined {
  try {
    return readlinkSync(absolute);
  } catch {
    return undefined;
  }
}

function fromOverlay(path: string, text: string): ReadResult {
  if (text.length > MAX_FILE_BYTES) return tooLarge(path, text.length);
  if (text.startsWith("\ufeff")) return { kind: "text", file: { path, text: text.slice(1), encoding: "utf-8-bom" } };
  return { kind: "text", file: { path, text, encoding: "utf-8" } };
}

function readSaved(path: string, absolute: string, status: Stats | string): ReadResult {
  if (typeof status === "string") return failed(path, status);
  if (!status.isFile()) {
    // Reading a pipe or a device could wait, or go on, for ever.
    const what = status.isDirectory() ? "a folder" : "a pipe, socket or device";
    return unreadable("files/not-a-file", path, `is ${what}, not a file`, "move it away, or put a file in its place");
  }
  if (status.size > MAX_FILE_BYTES) return tooLarge(path, status.size);
  let bytes: Buffer;
  try {
    // Node reads UTF-8 in one native call. Any other form shows as one of these characters.
    const text = readFileSync(absolute, "utf8");
    if (!text.includes("\0") && !text.includes("\ufffd") && !text.startsWith("\ufeff")) {
      return { kind: "text", file: { path, text, encoding: "utf-8" } };
    }
    bytes = readFileSync(absolute);
  } catch (cause) {
    return failed(path, errorCode(cause) ?? "EIO");
  }
  const decoded = decode(bytes);
  if (decoded) return { kind: "text", file: { path, ...decoded } };
  return unreadable("files/not-text", path, "is not text: it holds zero bytes", "save it as UTF-8 text");
}

function failed(path: string, code: string): ReadResult {
  switch (code) {
    case "ENOENT":
    case "ENOTDIR":
    case "ENAMETOOLONG":
    case "ERR_INVALID_ARG_VALUE":
      return MISSING;
    case "ELOOP":
      return unreadable("files/symlink-cycle", path, "is a cycle of symlinks", "point the link at a real file");
    case "EACCES":
    case "EPERM":
      return unreadable(
        "files/unreadable",
        path,
        "cannot be read: permission denied",
        "give yourself read access to it and to the folders above it",
      );
    default:
      return unreadable("files/unreadable", path, `cannot be read (${code})`, "check the disk, then try again");
  }
}

function tooLarge(path: string, bytes: number): ReadResult {
  return unreadable(
    "limit/file-size",
    path,
    `is ${Math.ceil((bytes / MEGABYTE) * 10) / 10} MB, over the limit of ${MAX_FILE_BYTES / MEGABYTE} MB`,
    "check that this is the file you meant, and move bulky data to a file of its own",
  );
}

/** For a format that has a lower limit of its own. `limit` ends the sentence, as in "512 kB for YAML". */
export function tooLargeForFormat(span: Span, limit: string): Diagnostic {
  const message = `\`${span.source.path}\` is over the limit of ${limit}`;
  return error("limit/file-size", span, message, "check that this is the file you meant");
}

function unreadable(code: string, path: string, predicate: string, help: string): ReadResult {
  return { kind: "unreadable", problem: error(code, wholeFile(path), `\`${path}\` ${predicate}`, help) };
}

import { readFileSync } from "node:fs";
import { errorCode } from "../open-disk.ts";
import type { WorkTree } from "./locate.ts";
import { type GitFailure, runGit } from "./run.ts";

export type EntryMode = "file" | "symlink" | "submodule";

export interface Entry {
  readonly path: string;
  readonly mode: EntryMode;
  /** Added with `git add -N`: git knows the name and has none of the text. */
  readonly intentToAdd: boolean;
}

/** The index's entries in git's order. Names stay bytes, one to a character, as most are never looked at. */
export interface GitIndex {
  readonly kind: "index";
  readonly count: number;
  readonly names: string;
  readonly hasSubmodules: boolean;
  /** Three numbers for each entry: where its name starts and ends in `names`, and its traits. */
  readonly table: Uint32Array | readonly number[];
}

// The format is described in git's Documentation/gitformat-index.txt.
const HEADER_BYTES = 12;
const SHA1_BYTES = 20;
const SHA256_BYTES = 32;
const STAT_BYTES = 40;
const MODE_OFFSET = 24;
const HAS_EXTENDED_FLAGS = 0x4000;
const NAME_LENGTH = 0x0fff;
const EXTENDED_INTENT_TO_ADD = 0x2000;

// An entry's traits are the four type bits of its mode, and one bit of our own.
const TYPE = 0b1111;
const TYPE_SYMLINK = 0b1010;
const TYPE_SUBMODULE = 0b1110;
const INTENT_TO_ADD = 0b10000;

/** Reads the index without starting git, unless it is in a form that only git can read. */
export function loadIndex(tree: WorkTree): GitIndex | GitFailure {
  try {
    const bytes = readFileSync(tree.indexFile);
    // The entries and extensions end at the checksum for only one length of hash, so git's settings need not be read.
    return parseIndex(bytes, SHA1_BYTES) ?? parseIndex(bytes, SHA256_BYTES) ?? askGit(tree);
  } catch (cause) {
    // A repository has no index until something is added.
    if (errorCode(cause) === "ENOENT") return { kind: "index", count: 0, names: "", hasSubmodules: false, table: [] };
    return askGit(tree);
  }
}

/** Undefined for an index that is split, sparse, damaged, of an unknown version or with another length of hash. */
function parseIndex(bytes: Buffer, hashLength: number): GitIndex | undefined {
  try {
    return readEntries(bytes, hashLength);
  } catch (cause) {
    if (cause instanceof RangeError) return undefined;
    throw cause;
  }
}

function readEntries(bytes: Buffer, hashLength: number): GitIndex | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const version = view.getUint32(4);
  const count = view.getUint32(8);
  if (bytes.toString("latin1", 0, 4) !== "DIRC" || version < 2 || version > 4) return undefined;
  if (count * STAT_BYTES > bytes.length) return undefined;

  const table = new Uint32Array(count * 3);
  const expanded = version === 4 ? new ExpandedNames(bytes) : undefined;
  let at = HEADER_BYTES;
  let hasSubmodules = false;
  for (let row = 0; row < table.length; row += 3) {
    let traits = (view.getUint32(at + MODE_OFFSET) >> 12) & TYPE;
    if (traits === TYPE_SUBMODULE) hasSubmodules = true;
    let name = at + STAT_BYTES + hashLength + 2;
    const flags = view.getUint16(name - 2);
    if (flags & HAS_EXTENDED_FLAGS) {
      if (view.getUint16(name) & EXTENDED_INTENT_TO_ADD) traits |= INTENT_TO_ADD;
      name += 2;
    }
    if (expanded) {
      at = expanded.readNext(name);
      table[row] = expanded.start;
      table[row + 1] = expanded.end;
    } else {
      const length = flags & NAME_LENGTH;
      const end = length === NAME_LENGTH ? bytes.indexOf(0, name) : name + length;
      if (bytes[end] !== 0) return undefined;
      table[row] = name;
      table[row + 1] = end;
      at += (end - at + 8) & ~7;
    }
    table[row + 2] = traits;
  }

  // An extension whose name is not capitalised changes what the entries mean: `link` (split) and `sdir` (sparse).
  for (; at < bytes.length - hashLength; at += 8 + view.getUint32(at + 4)) {
    if (!/[A-Z]/.test(bytes.toString("latin1", at, at + 1))) return undefined;
  }
  if (at !== bytes.length - hashLength) return undefined;
  const names = expanded ? expanded.names.toString("latin1", 0, expanded.end) : bytes.toString("latin1", 0, at);
  return { kind: "index", count, names, hasSubmodules, table };
}

/** Version 4 stores a name as how many bytes to drop from the one before, and what to add. */
class ExpandedNames {
  names: Buffer;
  start = 0;
  end = 0;
  private readonly bytes: Buffer;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
    this.names = Buffer.allocUnsafe(bytes.length);
  }

  /** Appends the name stored at `offset`, and returns where the next entry starts. */
  readNext(offset: number): number {
    const { bytes, start, end } = this;
    let at = offset;
    let byte = bytes[at++] ?? 0;
    let dropped = byte & 0x7f;
    while (byte & 0x80) {
      byte = bytes[at++] ?? 0;
      dropped = (dropped + 1) * 128 + (byte & 0x7f);
    }
    let stop = at;
    while (bytes[stop]) stop++;
    const kept = end - start - dropped;
    if (kept < 0) throw new RangeError("a name drops more bytes than the one before it has");
    const needed = end + kept + stop - at;
    if (needed > this.names.length) this.names = Buffer.concat([this.names], needed * 2);
    const { names } = this;
    names.copyWithin(end, start, start + kept);
    for (let to = end + kept; at < stop; ) names[to++] = bytes[at++] ?? 0;
    this.start = end;
    this.end = needed;
    return stop + 1;
  }
}

/** How the name of the empty blob starts, in SHA-1 and SHA-256. `ls-files` shows intent to add in no other way. */
const EMPTY_BLOB = /^(e69de29bb2d1d643|473a0f4c3be8a936)/;

function askGit(tree: WorkTree): GitIndex | GitFailure {
  const result = runGit(tree, ["ls-files", "--stage", "-z"]);
  if (result.kind !== "done") return result;
  const table: number[] = [];
  const names = result.output.toString("latin1");
  for (const line of names.matchAll(/(\d+) (\w+) \d\t([^\0]*)\0/g)) {
    const [whole, mode = "", object = "", name = ""] = line;
    const end = line.index + whole.length - 1;
    table.push(
      end - name.length,
      end,
      (Number.parseInt(mode, 8) >> 12) | (EMPTY_BLOB.test(object) ? INTENT_TO_ADD : 0),
    );
  }
  return { kind: "index", count: table.length / 3, names, hasSubmodules: /(^|\0)160000 /.test(names), table };
}

const NOT_ASCII = /[\x80-\uffff]/;

/** The entry for a path, which is named from the top of the work tree. */
export function findEntry(index: GitIndex, path: string): Entry | undefined {
  const entry = entryAt(index, firstNotBefore(index, asStored(path)));
  return entry?.path === path ? entry : undefined;
}

/** Whether a path has an entry, or is a folder with one below it. */
export function holds(index: GitIndex, path: string): boolean {
  if (path === "") return index.count > 0;
  const name = asStored(path);
  if (nameAt(index, firstNotBefore(index, name)) === name) return true;
  return nameAt(index, firstNotBefore(index, `${name}/`)).startsWith(`${name}/`);
}

function asStored(path: string): string {
  return NOT_ASCII.test(path) ? Buffer.from(path).toString("latin1") : path;
}

function nameAt({ count, names, table }: GitIndex, position: number): string {
  return position < count ? names.slice(table[position * 3], table[position * 3 + 1]) : "";
}

/** The entries below a folder; all of them for the empty path. A file in a merge conflict comes once per side. */
export function* entriesUnder(index: GitIndex, folder: string): Generator<Entry> {
  const start = folder === "" ? "" : `${folder}/`;
  for (let position = firstNotBefore(index, asStored(start)); ; position++) {
    const entry = entryAt(index, position);
    if (!entry?.path.startsWith(start)) return;
    yield entry;
  }
}

function entryAt({ count, names, table }: GitIndex, position: number): Entry | undefined {
  if (position >= count) return undefined;
  const traits = table[position * 3 + 2] ?? 0;
  const type = traits & TYPE;
  const name = names.slice(table[position * 3], table[position * 3 + 1]);
  return {
    path: NOT_ASCII.test(name) ? Buffer.from(name, "latin1").toString() : name,
    mode: type === TYPE_SYMLINK ? "symlink" : type === TYPE_SUBMODULE ? "submodule" : "file",
    intentToAdd: (traits & INTENT_TO_ADD) !== 0,
  };
}

/** Takes a name as it is stored: git sorts by bytes, which is not the order of JavaScript's strings. */
function firstNotBefore({ count, names, table }: GitIndex, wanted: string): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (wanted > names.slice(table[middle * 3], table[middle * 3 + 1])) low = middle + 1;
    else high = middle;
  }
  return low;
}

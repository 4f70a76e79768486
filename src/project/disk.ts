import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { Source } from "../diagnostics/source.ts";

export type Encoding = "utf-8" | "utf-8-bom" | "utf-16le" | "utf-16be" | "latin-1";

/** A file's text, decoded and without its byte-order mark. Line ends are kept. */
export interface TextFile extends Source {
  readonly encoding: Encoding;
}

export type ReadResult =
  | { readonly kind: "text"; readonly file: TextFile }
  | { readonly kind: "missing" }
  /** Too large, not text, not permitted, a folder or a symlink cycle. */
  | { readonly kind: "unreadable"; readonly problem: Diagnostic };

/** A read-only, remembered view of a project's files. Paths are relative to `root`, and symlinks are followed. */
export interface Disk {
  readonly root: string;
  read(path: string): ReadResult;
  /** The file, or undefined when it is missing or unreadable. */
  text(path: string): TextFile | undefined;
  /** Why `text` gave nothing for files that are there, so that none is left out in silence. */
  passedOver(): Diagnostic[];
  kind(path: string): "file" | "folder" | undefined;
  /** The names in a folder, sorted; none when it is missing. */
  list(path: string): readonly string[];
  /** Where a symlink points, as stored; undefined for anything else. */
  link(path: string): string | undefined;
  /** Whether the overlay has other text for a file, or hides it. */
  isOverlaid(path: string): boolean;
}

/** Text to use in place of what is saved: an editor's buffers, or a plan not yet applied. `null` hides a file. */
export type Overlay = ReadonlyMap<string, string | null>;

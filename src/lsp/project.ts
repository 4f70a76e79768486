import { realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Range } from "vscode-languageserver/node";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { checkWorkspace } from "../check/check.ts";
import { registry } from "../components/registry.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { regionOf } from "../diagnostics/render/region.ts";
import type { Span } from "../diagnostics/source.ts";
import type { Disk } from "../project/disk.ts";
import { openDisk } from "../project/open-disk.ts";
import { type OpenWorkspace, openWorkspace } from "../workspace/open.ts";
import { enclosingProject } from "../workspace/root.ts";

/** Undefined for a document that is no file, such as an untitled one. */
export function fileOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

/** One spelling for each file, whichever symlinks lead to it, and whether or not it is saved yet. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
  }
}

/** The root of a document's project. A component's file makes a project even before it is first saved. */
export function rootOf(uri: string): string | undefined {
  const file = fileOf(uri);
  if (file === undefined) return undefined;
  const folder = dirname(file);
  const isComponent = basename(folder) === "nix" && registry.some(({ name }) => basename(file) === `${name}.nix`);
  return enclosingProject(folder) ?? enclosingProject(realPath(folder)) ?? (isComponent ? dirname(folder) : undefined);
}

/** A project as the editor has it at one moment. Paths are relative to `root`. */
export class EditorProject {
  readonly saved: Disk;
  /** The open files that differ from what is saved. */
  readonly unsaved = new Map<string, string>();
  private readonly documents = new Map<string, TextDocument>();
  private checked: { workspace: OpenWorkspace; diagnostics: readonly Diagnostic[] } | undefined;

  constructor(
    readonly root: string,
    open: readonly TextDocument[],
  ) {
    this.saved = openDisk(root);
    const layout = openWorkspace(this.saved);
    const componentPaths = registry.map(({ name }) => layout.pathOf(name));
    const byRealPath = new Map(componentPaths.map((path) => [realPath(join(root, path)), path]));
    for (const document of open) {
      const file = fileOf(document.uri);
      if (file === undefined) continue;
      const real = realPath(file);
      const path = byRealPath.get(real) ?? inside(root, file) ?? inside(realPath(root), real);
      if (path !== undefined) this.add(path, document);
    }
  }

  /** Editors hide a file's encoding from the server, so an unchanged file is read from disk, where it shows. */
  private add(path: string, document: TextDocument): void {
    this.documents.set(path, document);
    const file = this.saved.text(path);
    const text = document.getText();
    const isSaved = text === file?.text || (file?.encoding === "utf-8-bom" && text === `\ufeff${file.text}`);
    if (!isSaved) this.unsaved.set(path, text);
  }

  /** What `iog-flake check` would find if everything were saved. */
  check(): { readonly workspace: OpenWorkspace; readonly diagnostics: readonly Diagnostic[] } {
    if (!this.checked) {
      const workspace = openWorkspace(openDisk(this.root, this.unsaved));
      this.checked = { workspace, diagnostics: checkWorkspace(workspace).diagnostics };
    }
    return this.checked;
  }

  pathOf(uri: string): string | undefined {
    return [...this.documents].find(([, document]) => document.uri === uri)?.[0];
  }

  documentAt(path: string): TextDocument | undefined {
    return this.documents.get(path);
  }

  /** An open file keeps the editor's own spelling. */
  uriOf(path: string): string {
    return this.documents.get(path)?.uri ?? pathToFileURL(resolve(this.root, path)).href;
  }

  /** A span's offsets leave out a byte-order mark, which the editor's text may have. */
  rangeOf(span: Span): Range {
    const { line, column, endLine, endColumn } = regionOf(span);
    const hasMark = this.documents.get(span.source.path)?.getText().startsWith("\ufeff");
    const position = (line: number, column: number) => ({
      line: line - 1,
      character: column - 1 + (hasMark && line === 1 ? 1 : 0),
    });
    return { start: position(line, column), end: position(endLine, endColumn) };
  }
}

function inside(root: string, file: string): string | undefined {
  const steps = relative(root, file).split(sep);
  return steps[0] === ".." || isAbsolute(steps.join(sep)) ? undefined : steps.join("/");
}

import type { Workspace } from "../../components/workspace.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Expr, NixFile } from "../../nix/ast.ts";
import { staticSteps } from "../../nix/names.ts";
import { walk } from "../../nix/syntax/walk.ts";
import type { Disk } from "../../project/disk.ts";
import { folderOf, joinPath } from "../../project/haskell/glob.ts";
import type { Detected } from "../../project/iogx.ts";
import { literalText, spanIn } from "./flake.ts";

/** The files of haskell.nix arguments that iogx read by their names. */
export const iogxProjectFiles: Partial<Record<Detected["generation"], string>> = {
  "iogx-v2": "nix/haskell-project.nix",
  "iogx-v3": "nix/cabal-project.nix",
};

/** flake.nix and the files that it leads to. Any other Nix file may be a template or a leftover, and is not read. */
export function handWrittenFiles(workspace: Workspace, flake: NixFile, iogx: Detected | undefined): NixFile[] {
  const files = new Set([flake]);
  const add = (path: string | undefined) => {
    const file = path !== undefined && !path.startsWith("..") && workspace.parse(path);
    if (file) files.add(file);
  };
  add(iogx && iogxProjectFiles[iogx.generation]);
  for (const file of files) {
    walk(file.root, (expr, parent) => {
      const path = expr.kind === "path" ? literalText(expr) : undefined;
      if (path === undefined || /^[/~]/.test(path)) return;
      const isModule = parent?.kind === "list" || (file === flake && iogx !== undefined);
      if (isLoader(parent) || (isModule && path.endsWith(".nix"))) add(joinPath(folderOf(file.source.path), path));
    });
    if (iogx?.input) for (const { path, exists } of siblingsIn(file, workspace.disk)) add(exists ? path : undefined);
  }
  return [...files];
}

function isLoader(expr: Expr | undefined): boolean {
  return expr?.kind === "apply" && /^(import(Apply)?|callPackages?)$/.test(namesOf(expr.callee).at(-1) ?? "");
}

/** `a`, `b` and `c` for `a.b.c`. */
export function namesOf(expr: Expr): string[] {
  if (expr.kind === "variable") return [expr.name];
  return expr.kind === "select" ? [...namesOf(expr.subject), ...staticSteps(expr.path)] : [];
}

export interface Sibling {
  readonly path: string;
  readonly exists: boolean;
  readonly span: Span;
}

/** The Nix files that a file of an iogx flake names, as `repoRoot.nix.shell` does nix/shell.nix. */
export function siblingsIn({ source, root }: NixFile, disk: Disk): Sibling[] {
  const siblings: Sibling[] = [];
  walk(root, (expr) => {
    if (expr.kind !== "select" || expr.fallback || expr.subject.kind !== "variable") return;
    if (expr.subject.name !== "repoRoot") return;
    let path = ".";
    for (const step of staticSteps(expr.path)) {
      path = joinPath(path, step);
      const exists = disk.kind(`${path}.nix`) === "file";
      if (exists || !disk.kind(path)) siblings.push({ path: `${path}.nix`, exists, span: spanIn(source, expr) });
      if (exists || disk.kind(path) !== "folder") return;
    }
  });
  return siblings;
}

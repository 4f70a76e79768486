import { posix } from "node:path";
import { type Diagnostic, error, warning } from "../../../diagnostics/diagnostic.ts";
import type { Located } from "../../../project/haskell/model.ts";
import { items, member, scalar, type Yaml } from "../../../project/haskell/yaml-tree.ts";
import { isVisible, untracked } from "../../tracked.ts";
import type { Workspace } from "../../workspace.ts";
import { readHostingFile } from "./file.ts";
import { checkKeys } from "./keys.ts";

/** The rules for .readthedocs.yaml. They hold in any repository, whatever builds its site locally. */
export function checkReadTheDocsConfig(workspace: Workspace): Diagnostic[] {
  const { root, diagnostics = [] } = readHostingFile(workspace.disk) ?? {};
  return root ? [...diagnostics, ...checkKeys(root), ...checkNamedFiles(root, workspace)] : [...diagnostics];
}

function checkNamedFiles(root: Yaml, workspace: Workspace): Diagnostic[] {
  const build = member(root, "build");
  if (member(build, "commands")) return [];
  const named = [
    member(member(root, "sphinx"), "configuration"),
    member(member(root, "mkdocs"), "configuration"),
    member(member(root, "conda"), "environment"),
    ...items(member(member(root, "python"), "install")).map((install) => member(install, "requirements")),
  ];
  const mayBeMade = member(build, "jobs") !== undefined;
  return named
    .flatMap((node) => scalar(node) ?? [])
    .flatMap((file) => checkNamedFile(file, workspace, mayBeMade) ?? []);
}

function checkNamedFile({ value, span }: Located, workspace: Workspace, mayBeMade: boolean): Diagnostic | undefined {
  const { disk, git } = workspace;
  // Read the Docs starts every path at the top of the repository, wherever this file is.
  const path = posix.relative(`/${git?.prefix ?? ""}`, posix.join("/", value)) || ".";
  if (path.startsWith("..") || git?.submoduleOf(path) !== undefined) return undefined;
  if (disk.kind(path)) {
    if (mayBeMade || isVisible(workspace, path)) return undefined;
    return {
      ...untracked(workspace, [path], span),
      message: `git does not track ${path}, so Read the Docs cannot see it`,
    };
  }
  const help = "correct the path, which starts at the top of the repository";
  return (mayBeMade ? warning : error)("read-the-docs/missing-file", span, `${value} does not exist`, help);
}

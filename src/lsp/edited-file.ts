import { checkWorkspace } from "../check/check.ts";
import type { FileKind } from "../components/component.ts";
import { registry } from "../components/registry.ts";
import type { Workspace } from "../components/workspace.ts";
import type { Overlay } from "../project/disk.ts";
import { openDisk } from "../project/open-disk.ts";
import { type OpenWorkspace, openWorkspace } from "../workspace/open.ts";

/** What completion and hover know of a declarative file, apart from its text. */
export interface EditedFile {
  readonly kind: FileKind;
  readonly workspace: Workspace;
}

/** Undefined for a file that holds no options. */
export function editedFile(root: string, unsaved: Overlay, path: string): EditedFile | undefined {
  if (!path.endsWith(".nix")) return undefined;
  const workspace = readableWorkspace(root, unsaved);
  if (!workspace.adopted) return undefined;
  const kind = registry.find(({ name }) => workspace.pathOf(name) === path) ?? importedKind(workspace, path);
  return kind && { kind, workspace };
}

/** Only the components' rules know which further files they read, such as shell fragments. */
function importedKind(workspace: OpenWorkspace, path: string): FileKind | undefined {
  checkWorkspace(workspace, { generated: false });
  return workspace.read.settingsFiles.find((file) => file.path === path)?.kind;
}

/** A half-typed file would leave the whole project unknown. It counts as it was saved, or failing that as empty. */
function readableWorkspace(root: string, unsaved: Overlay): OpenWorkspace {
  const overlay = new Map(unsaved);
  const open = () => openWorkspace(openDisk(root, overlay));
  const brokenIn = (workspace: OpenWorkspace) =>
    registry.filter((one) => workspace.hasFile(one.name) && !workspace.fileOf(one).syntax);
  const typed = open();
  const broken = brokenIn(typed);
  if (broken.length === 0) return typed;
  const saved = openWorkspace(openDisk(root));
  for (const { name } of broken) {
    const path = typed.pathOf(name);
    overlay.set(path, saved.parse(path)?.source.text ?? "{ }");
  }
  return open();
}

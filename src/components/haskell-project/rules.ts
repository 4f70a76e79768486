import { posix } from "node:path";
import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.ts";
import { nixPath } from "../../nix/print.ts";
import { findProjectFolders } from "../../project/haskell/read.ts";
import type { Workspace } from "../workspace.ts";
import { backendOf } from "./backend.ts";
import { checkExecutables } from "./executables/index.ts";
import { haskellOf } from "./facts.ts";
import { checkBaseBounds, checkMatrix } from "./matrix-rules.ts";
import { checkOverrides } from "./override-rules.ts";
import { rawArgumentsOf } from "./raw-modules.ts";
import { checkReferences } from "./reference-rules.ts";
import type { ProjectSettings } from "./schema.ts";

export function check(settings: ProjectSettings, workspace: Workspace): Diagnostic[] {
  return [
    ...checkProject(settings, workspace),
    ...checkMatrix(settings, workspace),
    ...backendOf(settings).check(settings, workspace),
    ...checkExecutables(settings, workspace),
  ];
}

/** The settings against the project on disk. */
function checkProject(settings: ProjectSettings, workspace: Workspace): Diagnostic[] {
  const project = haskellOf(workspace);
  if (!project) return checkSource(settings, workspace);
  return [
    ...project.diagnostics,
    ...checkBaseBounds(settings, project, workspace),
    ...checkOverrides(settings, project, workspace),
    ...checkReferences(settings, project, workspace),
  ];
}

function checkSource(settings: ProjectSettings, workspace: Workspace): Diagnostic[] {
  const { value: folder, span, given } = settings.get("src");
  // A folder that is missing altogether is reported with the other paths.
  if (folder === undefined || folder.startsWith("/") || workspace.disk.kind(folder) === undefined) return [];
  if (!settings.get("projectFile").decided || rawArgumentsOf(settings).some((raw) => raw.get("src").given)) return [];

  const code = "haskell-project/no-project";
  const place = folder === "." ? "the top folder" : `\`${folder}\``;
  const message = `${place} has no cabal.project, stack.yaml, .cabal file or package.yaml`;
  const [found] = findProjectFolders(workspace.disk);
  if (found === undefined) return [(given ? error : warning)(code, span, message, "start a package with `cabal init`")];
  const path = nixPath(posix.relative(posix.dirname(workspace.pathOf("haskell-project")), found));
  return [error(code, span, message, `set \`src = ${path.text};\``)];
}

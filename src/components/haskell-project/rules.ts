import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { Workspace } from "../workspace.ts";
import { backendOf } from "./backend.ts";
import { checkExecutables } from "./executables/index.ts";
import { haskellOf } from "./facts.ts";
import type { ProjectSettings } from "./schema.ts";

export function check(settings: ProjectSettings, workspace: Workspace): Diagnostic[] {
  return [
    ...(haskellOf(workspace)?.diagnostics ?? []),
    ...backendOf(settings).check(settings, workspace),
    ...checkExecutables(settings, workspace),
  ];
}

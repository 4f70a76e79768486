import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.ts";
import { jobSystems, unknownSystems, unmatchedFilters } from "../hydra-jobs/rules.ts";
import type { Workspace } from "../workspace.ts";
import { WORKFLOW_FILE } from "./path.ts";
import { builtSystems, type Settings } from "./wiring.ts";

export function checkWorkflow(settings: Settings, workspace: Workspace): Diagnostic[] {
  const systems = settings.get("systems");
  if (builtSystems(settings, workspace).length === 0) {
    const jobs = workspace.pathOf("hydra-jobs");
    const help = workspace.uses("hydra-jobs")
      ? `choose a system that has jobs: see \`systems\` here and in ${jobs}`
      : `it builds the jobs of ${jobs}: remove \`enable = false\` there`;
    return [error("github-actions/no-jobs", systems.span, "the workflow would have nothing to build", help)];
  }
  return [
    ...unknownSystems(systems, jobSystems(workspace), "github-actions/unknown-system", "the systems that have jobs"),
    ...unmatchedFilters(settings.get("exclude"), workspace, "jobs", "github-actions/unmatched-filter"),
    ...checkPlace(settings, workspace),
  ];
}

function checkPlace(settings: Settings, { git, disk }: Workspace): Diagnostic[] {
  if (!git?.prefix) return [];
  const atTop = `${git.prefix.replace(/[^/]+/g, "..")}/${WORKFLOW_FILE}`;
  const copy = disk.text(atTop)?.text;
  if (copy !== undefined && copy === disk.text(WORKFLOW_FILE)?.text) return [];
  const message = `GitHub runs only the workflows at the top of a repository, and this flake is in ${git.prefix}`;
  return [
    warning(
      "github-actions/not-at-top",
      settings.key,
      message,
      `after \`generate\`, copy ${WORKFLOW_FILE} to ${atTop}`,
    ),
  ];
}

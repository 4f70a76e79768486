import type { Setting } from "../../options/setting.ts";
import type { Wiring } from "../component.ts";
import { config } from "../config/index.ts";
import { jobSystems } from "../hydra-jobs/rules.ts";
import type { Workspace } from "../workspace.ts";
import { WORKFLOW_FILE } from "./path.ts";
import type { GitHubActionsSettings } from "./schema.ts";
import { printWorkflow, type Workflow } from "./workflow.ts";

export type Settings = Setting<GitHubActionsSettings>;
type System = keyof GitHubActionsSettings["runners"];

export function builtSystems(settings: Settings, workspace: Workspace): System[] {
  const chosen = settings.get("systems").value;
  return (jobSystems(workspace) as System[]).filter((system) => chosen?.includes(system) ?? true);
}

function cachixOf(settings: Settings): Workflow["cachix"] {
  const cachix = settings.get("cachix").value;
  return typeof cachix === "string" ? { name: cachix, secret: "CACHIX_AUTH_TOKEN" } : cachix;
}

export function wireWorkflow(settings: Settings, workspace: Workspace): Wiring {
  const others = workspace.components
    .filter(({ name }) => name !== "github-actions")
    .map((component) => workspace.wiringOf(component));
  const prefix = workspace.settingsOf(config)?.get("outputsPrefix").value;
  const text = printWorkflow({
    source: workspace.pathOf("github-actions"),
    branches: settings.get("branches").value ?? [],
    runners: builtSystems(settings, workspace).map((system) => ({
      system,
      labels: settings.get("runners").get(system).value ?? [],
    })),
    caches: others.flatMap(({ caches }) => caches ?? []),
    cachix: cachixOf(settings),
    exclude: settings.get("exclude").value ?? [],
    required: prefix === undefined ? "required" : `${prefix}.required`,
    folder: workspace.git?.prefix ?? "",
    needsSubmodules:
      others.some(({ inputs }) => inputs?.self) || !!workspace.settingsOf(config)?.get("inputs").get("self").given,
    needsSpace: workspace.uses("haskell-project"),
  });
  return { stanzas: [], files: [{ path: WORKFLOW_FILE, text }] };
}

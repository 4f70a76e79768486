import { posix } from "node:path";
import { printNix } from "../../nix/print.ts";
import type { Setting } from "../../options/setting.ts";
import { type Component, type Prediction, projectArguments, type Wiring } from "../component.ts";
import { WORKFLOW_FILE } from "../github-actions/path.ts";
import type { Workspace } from "../workspace.ts";
import { checkHooks } from "./rules.ts";
import { options, type PreCommitSettings } from "./schema.ts";

function wire(_settings: unknown, workspace: Workspace): Wiring {
  // A formatter's change to one of these would count as an edit, and stop `generate`.
  const generatedFiles = [
    "flake.nix",
    posix.join(workspace.tool.folder, "iog-flake"),
    ...(workspace.uses("github-actions") ? [WORKFLOW_FILE] : []),
  ];
  return {
    skeletons: ["pre-commit"],
    inputs: { "git-hooks": { url: "github:cachix/git-hooks.nix", inputs: { nixpkgs: { follows: "nixpkgs" } } } },
    stanzas: [
      {
        binding: "hooks",
        skeleton: "pre-commit.nix",
        arguments: {
          ...(workspace.uses("haskell-project") && { project: "project" }),
          ...(workspace.uses("beam-project") && { beam: "beam" }),
          ...(workspace.uses("shell") && { shell: "shell" }),
          generatedFiles: printNix(generatedFiles),
        },
      },
    ],
  };
}

function predict(settings: Setting<PreCommitSettings>): Prediction {
  const certain = settings.get("enable").decided;
  const hasFormatter = settings.get("formatter").value;
  const check = { path: ["checks", "pre-commit"], description: "every hook, on every file", certain };
  const formatter = { path: ["formatter"], description: "the hooks that format", certain: certain && !!hasFormatter };
  return { outputs: hasFormatter === false ? [check] : [check, formatter], complete: true };
}

export const preCommit: Component<PreCommitSettings> = {
  name: "pre-commit",
  title: "the git hooks",
  summary: "formatters and linters, as git hooks, a check and `nix fmt`",
  options,
  arguments: projectArguments,
  extendsShell: { binding: "hooks", scripts: () => [], env: () => [] },
  check: checkHooks,
  wire,
  predict,
  scaffold: async () => (await import("./scaffold.ts")).scaffold,
};

import { type Component, projectArguments } from "../component.ts";
import { checkOwnJobs } from "../hydra-jobs/own-jobs.ts";
import { predictWritten } from "./outputs.ts";
import { checkWritten } from "./rules.ts";
import { perSystemOutputsOptions, systemIndependentOutputsOptions } from "./schema.ts";

export const perSystemOutputs: Component = {
  name: "per-system-outputs",
  title: "the per-system outputs",
  summary: "any outputs of your own, in plain Nix",
  options: perSystemOutputsOptions,
  arguments: [...projectArguments, "shell"],
  check: (settings, workspace) => [
    ...checkWritten(perSystemOutputs, settings, workspace),
    ...checkOwnJobs(perSystemOutputs, settings, workspace),
  ],
  wire: (_, workspace) => ({
    stanzas: [
      {
        binding: "custom",
        skeleton: "per-system-outputs.nix",
        arguments: {
          ...(workspace.uses("haskell-project") && { project: "project" }),
          ...(workspace.uses("shell") && { shell: "shell" }),
        },
      },
    ],
  }),
  predict: (settings, workspace) => predictWritten(settings, workspace.pathOf("per-system-outputs"), false),
  scaffold: async () => (await import("./scaffold.ts")).perSystemScaffold,
  keepsNames: true,
};

export const systemIndependentOutputs: Component = {
  name: "system-independent-outputs",
  title: "the system-independent outputs",
  summary: "any outputs of your own that have no system, in plain Nix",
  options: systemIndependentOutputsOptions,
  arguments: ["inputs", "lib"],
  check: (settings, workspace) => checkWritten(systemIndependentOutputs, settings, workspace),
  wire: () => ({ stanzas: [{ binding: "global", skeleton: "system-independent-outputs.nix", scope: "flake" }] }),
  predict: (settings, workspace) => predictWritten(settings, workspace.pathOf("system-independent-outputs"), true),
  scaffold: async () => (await import("./scaffold.ts")).systemIndependentScaffold,
  keepsNames: true,
};

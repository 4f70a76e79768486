import type { Component } from "../component.ts";
import { jobsFile } from "./file.ts";
import { predictJobs } from "./jobs.ts";
import { checkJobs } from "./rules.ts";
import type { HydraJobsSettings } from "./schema.ts";

export const hydraJobs: Component<HydraJobsSettings> = {
  ...jobsFile,
  summary: "every package, test run and shell as a CI job, and one job that stands for them all",
  impliedBy: (inUse) => inUse.some(({ name }) => name === "github-actions"),
  check: checkJobs,
  wire: (_, workspace) => ({
    skeletons: ["hydra-jobs"],
    stanzas: [
      {
        binding: "jobs",
        skeleton: "hydra-jobs.nix",
        scope: "jobs",
        arguments: {
          outputs: "outputs",
          ...(workspace.uses("haskell-project") && { extraJobs: "project.extraJobs" }),
          outputsPrefix: "config.settings.outputsPrefix",
        },
      },
    ],
  }),
  predict: predictJobs,
  scaffold: async () => (await import("./scaffold.ts")).scaffold,
};

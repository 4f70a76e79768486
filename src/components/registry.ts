import { beamProject } from "./beam-project/index.ts";
import type { Component } from "./component.ts";
import { config } from "./config/index.ts";
import { containers } from "./containers/index.ts";
import { githubActions } from "./github-actions/index.ts";
import { haskellProject } from "./haskell-project/index.ts";
import { hydraJobs } from "./hydra-jobs/index.ts";
import { perSystemOutputs, systemIndependentOutputs } from "./outputs-files/index.ts";
import { preCommit } from "./pre-commit/index.ts";
import { readTheDocs } from "./read-the-docs/index.ts";
import { services } from "./services/index.ts";
import { shell } from "./shell/index.ts";

/**
 * Every component, in the order of flake.nix and of the wizard: config, haskell-project, beam-project, services,
 * pre-commit, read-the-docs, containers, shell, the two outputs files, hydra-jobs, github-actions.
 */
export const registry: readonly Component[] = [
  config,
  // What builds the project:
  haskellProject,
  beamProject,

  // What adds to it and to its shell:
  services,
  preCommit,
  readTheDocs,
  containers,

  // The shell, and the escape hatches:
  shell,
  perSystemOutputs,
  systemIndependentOutputs,
  // What builds all of the above:
  hydraJobs,
  githubActions,
];

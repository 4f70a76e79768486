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

/** Every component, in the order of flake.nix and of the wizard. One that builds on another comes after it. */
export const registry: readonly Component[] = [
  config,
  haskellProject,
  beamProject,
  services,
  preCommit,
  readTheDocs,
  containers,
  shell,
  perSystemOutputs,
  systemIndependentOutputs,
  hydraJobs,
  githubActions,
];

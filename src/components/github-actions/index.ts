import type { Component } from "../component.ts";
import { checkWorkflow } from "./rules.ts";
import { type GitHubActionsSettings, options } from "./schema.ts";
import { wireWorkflow } from "./wiring.ts";

export const githubActions: Component<GitHubActionsSettings> = {
  name: "github-actions",
  title: "the GitHub workflow",
  summary: "a GitHub Actions workflow that builds every job",
  options,
  arguments: ["lib"],
  check: checkWorkflow,
  wire: wireWorkflow,
  scaffold: async () => (await import("./scaffold.ts")).scaffold,
};

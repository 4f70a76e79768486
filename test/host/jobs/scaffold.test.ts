import { expect, it } from "vitest";
import { hostEvaluate, hostNix, hostSystem } from "../../support/host.ts";
import { flatJobs, jobsAmong } from "../../support/jobs.ts";
import { folderWith, predictedNames, run } from "../../support/project.ts";

it("gives a new project with jobs, a site and hooks that passes `nix flake check`", () => {
  const dir = folderWith();
  const components = "haskell-project,shell,hydra-jobs,read-the-docs,pre-commit";
  const flags = ["--yes", "--name", "kit", "--with", components];
  expect(run([dir, ...flags], { program: "create-iog-flake" })).toMatchObject({ status: 0 });
  expect(run(["check", "--strict", dir])).toMatchObject({ status: 0 });
  expect(hostNix(dir, ["flake", "check"])).toMatchObject({ status: 0 });

  const names = Object.keys(hostEvaluate(dir, `.#hydraJobs.${hostSystem}`, flatJobs())).sort();
  expect(names).toEqual(jobsAmong(predictedNames(dir, hostSystem)));
  expect(names).toEqual(expect.arrayContaining(["packages.read-the-docs-site", "checks.pre-commit"]));
});

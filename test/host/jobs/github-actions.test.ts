import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { WORKFLOW_FILE } from "../../../src/components/github-actions/path.ts";
import { hostEnvironment, hostSystem, overrideArguments } from "../../support/host.ts";
import { oneSystem } from "../../support/jobs.ts";
import { folderWith, generated, writeFiles } from "../../support/project.ts";

/** Runs the steps that call Nix as GitHub would, until one fails. Nix is pointed at the stand-ins. */
function runSteps(dir: string) {
  const { steps } = parse(readFileSync(join(dir, WORKFLOW_FILE), "utf8")).jobs.build;
  const nix = `nix() { command nix "$@" ${overrideArguments(dir)
    .map((word) => `'${word}'`)
    .join(" ")}; }`;
  const { PATH, NIX_CONFIG } = hostEnvironment();
  const shared = {
    ...process.env,
    PATH: `${PATH}:/usr/bin`,
    NIX_CONFIG,
    SYSTEM: hostSystem,
    RUNNER_TEMP: folderWith(),
  };
  const results = [];
  for (const { run, env } of steps.filter((step) => step.run?.includes("nix "))) {
    const options = { cwd: dir, env: { ...shared, ...env }, encoding: "utf8" } as const;
    results.push(spawnSync("bash", ["-eo", "pipefail", "-c", `${nix}\n${run}`], options));
    if (results.at(-1).status !== 0) break;
  }
  return results;
}

const outputs = (jobs: string) => ({
  "nix/per-system-outputs.nix": `{ pkgs }: let failing = pkgs.runCommand "failing" { } "exit 1"; in { ${jobs} }`,
});

it("lists and builds the jobs, warns of an optional failure, and fails for a required one added later", () => {
  const jobs = `
    packages = { "kit:exe:kit" = pkgs.jq; "it's $(id)" = failing; };
    checks = { broken = pkgs.absent; flaky = failing; };
    hydraJobs."odd 1.0%" = pkgs.git;`;
  const dir = generated({
    ...oneSystem(hostSystem),
    ...outputs(jobs),
    "nix/hydra-jobs.nix": '{ optional = [ "checks" ]; }',
    "nix/github-actions.nix": `{ exclude = [ "packages.it's $(id)" ]; }`,
  });
  const [list, required, optional] = runSteps(dir);
  expect(list.stdout.trim().split("\n")).toEqual([
    "optional checks.broken",
    "optional checks.flaky",
    "required packages.kit-exe-kit",
    'required "odd%201.0%25"',
  ]);
  expect(required).toMatchObject({ status: 0 });
  expect(optional.status).toBe(0);
  expect(optional.stdout.match(/^::warning::/gm)).toHaveLength(2);

  writeFiles(dir, outputs(`${jobs} devShells.new = failing;`));
  expect(runSteps(dir).map(({ status }) => status === 0)).toEqual([true, false]);
});

it("finds the jobs under a prefix with no hydra-jobs.nix, and passes when none is left", () => {
  const files = { ...oneSystem(hostSystem, 'outputsPrefix = "next";'), "nix/shell.nix": "{ }" };
  const [list, ...builds] = runSteps(generated({ ...files, "nix/github-actions.nix": "{ }" }));
  expect(list.stdout).toBe("required next.devShells.next-default\n");
  expect(builds.map(({ status }) => status)).toEqual([0, 0]);

  const none = runSteps(generated({ ...files, "nix/github-actions.nix": '{ exclude = [ "devShells" ]; }' }));
  expect(none.map(({ status, stdout }) => [status, stdout])).toEqual(Array(3).fill([0, ""]));
});

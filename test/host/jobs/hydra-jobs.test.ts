import { describe, expect, it } from "vitest";
import { hostBuild, hostEvaluate, hostNix, hostSystem } from "../../support/host.ts";
import { flatJobs, jobsAmong, oneSystem } from "../../support/jobs.ts";
import { generated, predictedNames, writeFiles } from "../../support/project.ts";

const outputs = `{ pkgs }: let made = name: pkgs.runCommand name { } "mkdir $out"; in {
  packages = {
    "kit:exe:kit" = made "exe";
    "kit:bench:speed" = made "bench";
    "my-bench-kit:lib:my-bench-kit" = made "lib";
    "profiled:kit:exe:kit" = made "profiled";
    "tool-1.2" = made "dotted";
  };
  checks = { pre-commit = made "hooks"; slow = made "slow"; };
  devShells = { default = made "shell"; profiled = made "profiled-shell"; };
  apps.deploy = { type = "app"; program = "\${pkgs.jq}/bin/jq"; };
  legacyPackages.tools = { jq = pkgs.jq; git = pkgs.git; };
  hydraJobs.nightly = pkgs.gnused;
}`;

const project = (settings: string, more = {}) =>
  generated({
    ...oneSystem(hostSystem),
    "nix/per-system-outputs.nix": outputs,
    "nix/hydra-jobs.nix": settings,
    ...more,
  });
const jobs = `.#hydraJobs.${hostSystem}`;
const namesIn = (dir: string) => Object.keys(hostEvaluate(dir, jobs, flatJobs())).sort();
const requiredIn = (dir: string) => hostEvaluate(dir, `${jobs}.required.constituents`, "map (job: job.name)").sort();

describe("the jobs", () => {
  const packages = ["kit-bench-speed", "kit-exe-kit", "my-bench-kit-lib-my-bench-kit", "tool-1-2"].map(
    (name) => `packages.${name}`,
  );

  it.each([
    ["{ }", ["checks.pre-commit", "checks.slow", "devShells.default", ...packages]],
    [
      '{ exclude = [ "packages.*:bench:*" "packages.tool-1.2" "*-exe-kit" ]; includePreCommit = false; }',
      ["checks.slow", "devShells.default", "packages.my-bench-kit-lib-my-bench-kit"],
    ],
    [
      '{ include = [ "apps" "legacyPackages.tools.j*" "devShells" ]; }',
      ["apps.deploy", "devShells.default", "legacyPackages.tools.jq"],
    ],
    ['{ include = [ "*profiled*" ]; }', ["devShells.profiled", "packages.profiled-kit-exe-kit"]],
    ['{ include = [ "devShells" ]; includeProfiled = true; }', ["devShells.default", "devShells.profiled"]],
    ["{ include = [ ]; }", []],
  ])("are those that `outputs` predicts for %s", (settings, expected) => {
    const dir = project(settings);
    const names = namesIn(dir);
    expect(names).toEqual([...expected, "nightly", "required"].sort());
    expect(jobsAmong(predictedNames(dir, hostSystem))).toEqual(names);
  });

  it("pass `nix flake check`, and `required` builds all but the optional ones", () => {
    const dir = project('{ include = [ "checks" "apps" ]; optional = [ "checks.slow" "nightly" ]; }');
    expect(hostNix(dir, ["flake", "check"])).toMatchObject({ status: 0 });
    expect(requiredIn(dir)).toEqual(["apps-deploy", "hooks"]);
    expect(hostBuild(dir, `${jobs}.required`)).toMatch(/-required$/);
  });

  it("go under the prefix, which filters may leave out", () => {
    const dir = project('{ include = [ "devShells.default" ]; }', {
      ...oneSystem(hostSystem, 'outputsPrefix = "next";'),
      "nix/shell.nix": "{ }",
    });
    const names = namesIn(dir);
    expect(names).toEqual(["next.devShells.default", "next.devShells.next-default", "next.required", "nightly"]);
    expect(jobsAmong(predictedNames(dir, hostSystem))).toEqual(names);
  });

  it("leave a broken output alone when it is excluded or optional", () => {
    const dir = project('{ exclude = [ "packages.a" ]; optional = [ "packages.b" ]; }', {
      "nix/per-system-outputs.nix": "{ pkgs }: { packages = { a = pkgs.absent; b = pkgs.absent; c = pkgs.jq; }; }",
    });
    expect(requiredIn(dir)).toEqual(["jq-0"]);
  });

  it("have Nix report what only it can see: an idle filter, a misspelt option and two outputs for one name", () => {
    const dir = project('{ exclude = [ "packages.nothing" ]; }');
    const evaluate = () => hostNix(dir, ["eval", `${jobs}.required.drvPath`]).stderr;
    expect(evaluate()).toContain("nix/hydra-jobs.nix: `packages.nothing` in `exclude` matches no job");
    writeFiles(dir, { "nix/hydra-jobs.nix": "{ exclde = [ ]; }" });
    expect(evaluate()).toContain("nix/hydra-jobs.nix: `exclde` is not an option");
    writeFiles(dir, {
      "nix/hydra-jobs.nix": "{ }",
      "nix/per-system-outputs.nix":
        '{ pkgs }: { packages = { "a:b" = pkgs.jq; a-b = pkgs.git; "c:d" = pkgs.jq; c-d = pkgs.jq; }; }',
    });
    expect(hostNix(dir, ["eval", `${jobs}.packages.a-b.name`]).stderr).toContain("would both be the job `a-b`");
    expect(hostEvaluate(dir, `${jobs}.packages.c-d.name`)).toBe("jq-0");
  });

  it("work alone from a hand-written flake", () => {
    const dir = project("{ }");
    writeFiles(dir, {
      "flake.nix": `{
        inputs.nixpkgs.url = "github:NixOS/nixpkgs";
        outputs = { nixpkgs, ... }: let pkgs = nixpkgs.legacyPackages.${hostSystem}; in {
          hydraJobs.${hostSystem} = (import ./nix/iog-flake/hydra-jobs.nix {
            inherit pkgs;
            root = ./.;
            outputs.packages = { inherit (pkgs) jq git; };
            settings.optional = [ "packages.git" ];
          }).outputs.hydraJobs;
        };
      }`,
    });
    expect(namesIn(dir)).toEqual(["packages.git", "packages.jq", "required"]);
    expect(requiredIn(dir)).toEqual(["jq-0"]);
  });
});

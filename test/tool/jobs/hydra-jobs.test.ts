import { describe, expect, it } from "vitest";
import { hydraJobs } from "../../../src/components/hydra-jobs/index.ts";
import { haskellPackage, jobsAmong, scaffoldIn } from "../../support/jobs.ts";
import { diagnose, folderWith, predictedNames } from "../../support/project.ts";

const project = { ...haskellPackage, "nix/haskell-project.nix": "{ }", "nix/shell.nix": "{ }" };
const check = (jobs: string, outputs?: string) =>
  diagnose({ ...project, "nix/hydra-jobs.nix": jobs, ...(outputs && { "nix/per-system-outputs.nix": outputs }) });
const codes = (jobs: string, outputs?: string) => check(jobs, outputs).map(({ code }) => code);

describe("filters", () => {
  it.each([
    ['exclude = [ "devShell" ];', "the closest name is `devShells`"],
    ['exclude = [ "my-bench-kit:test:unit" ];', "my-bench-kit:test:unit`"],
    ['include = [ "x86_64-linux.packages" ];', "write `packages`"],
    ['include = [ "*ghc914*" ];', "lists the names"],
    ['exclude = [ "checks" ]; optional = [ "checks.*:test:*" ];', "lists the names"],
  ])("reports the idle one in %s", (settings, help) => {
    expect(check(`{ ${settings} }`)).toMatchObject([
      { code: "hydra-jobs/unmatched-filter", severity: "warning", help: expect.stringContaining(help) },
    ]);
  });

  it("accepts groups, globs, and both the output's name and the job's", () => {
    const filters = '"devShells" "packages.*:bench:*" "checks.my-bench-kit-test-unit" "packages.kit" "roots"';
    expect(check(`{ exclude = [ ${filters} ]; }`)).toEqual([]);
    expect(check('{ include = [ "apps.kit" ]; }')).toEqual([]);
  });

  it("accepts one that matches on one system only, or that only Nix can decide", () => {
    const jobs = '{ exclude = [ "packages.a.b" ]; }';
    const onLinux =
      '{ pkgs, lib, system }: { packages = lib.optionalAttrs (system == "x86_64-linux") { "a.b" = pkgs.jq; }; }';
    expect(check(jobs, onLinux)).toEqual([]);
    expect(check(jobs, "{ pkgs }: { packages = pkgs.callPackage (_: { }) { }; }")).toEqual([]);
    expect(check('{ include = [ "tools.a.b" ]; }', "{ pkgs }: { tools.a = pkgs.callPackage (_: { }) { }; }")).toEqual(
      [],
    );
    expect(codes(jobs, "{ pkgs }: { hydraJobs.a = pkgs.callPackage (_: { }) { }; }")).toEqual([
      "hydra-jobs/unmatched-filter",
    ]);
  });
});

describe("systems", () => {
  it("must be the flake's", () => {
    expect(codes('{ systems = [ "x86_64-darwin" ]; }')).toEqual(["hydra-jobs/unknown-system"]);
  });

  it("are the only ones with jobs", () => {
    const dir = folderWith({ "nix/shell.nix": "{ }", "nix/hydra-jobs.nix": '{ systems = [ "x86_64-linux" ]; }' });
    expect(jobsAmong(predictedNames(dir))).toEqual(["devShells.default", "required"]);
    expect(jobsAmong(predictedNames(dir, "aarch64-darwin"))).toEqual([]);
  });
});

describe("jobs of the user's own", () => {
  const aggregate = (name: string, more = "") =>
    `{ pkgs }: { hydraJobs.all = pkgs.releaseTools.aggregate { name = "all"; constituents = [ "${name}" ]; }; ${more} }`;

  it("may have no dot in a name, even with no hydra-jobs.nix", () => {
    const file = (name: string) => ({
      "nix/per-system-outputs.nix": `{ pkgs }: { hydraJobs.ghc."${name}" = pkgs.jq; }`,
    });
    expect(diagnose(file("9.6"))).toMatchObject([{ code: "hydra-jobs/dotted-name", help: "call it `9-6`" }]);
    expect(diagnose(file("9-6"))).toEqual([]);
  });

  it("may not take a generated job's name", () => {
    expect(codes("{ }", "{ pkgs }: { hydraJobs.required = pkgs.jq; }")).toEqual(["hydra-jobs/name-clash"]);
    expect(codes("{ }", "{ pkgs }: { hydraJobs.packages.jq = pkgs.jq; }")).toEqual([]);
  });

  it("must name real jobs in an aggregate", () => {
    expect(check("{ }", aggregate("packages.kit"))).toMatchObject([
      {
        code: "hydra-jobs/unknown-constituent",
        severity: "error",
        help: expect.stringContaining("x86_64-linux.packages.kit"),
      },
    ]);
    expect(codes("{ }", aggregate("x86_64-linux.packages.kit"))).toEqual([]);
    expect(codes("{ }", aggregate("x86_64-linux.packages.x", "packages = pkgs.callPackage (_: { }) { };"))).toEqual([]);
  });
});

it("gives iogx's option names their new ones", () => {
  expect(check("{ excludedPaths = [ ]; }")[0].help).toContain("`exclude`");
});

it("scaffolds a list of systems only where it differs from the flake's", async () => {
  const settings = async (options: object) =>
    (
      await scaffoldIn(
        folderWith({ "nix/config.nix": '{ systems = [ "x86_64-darwin" "aarch64-darwin" ]; }' }),
        hydraJobs,
        options,
      )
    ).settings;
  expect(await settings({ chosen: ["haskell-project"] })).toMatch(/systems = \[ "\w+-darwin" \];/);
  expect(await settings({ chosen: ["haskell-project", "github-actions"] })).toMatch(/\n\{ \}\n$/);
  expect(await settings({ answers: { "job-systems": ["x86_64-darwin"] } })).toContain('[ "x86_64-darwin" ]');
});

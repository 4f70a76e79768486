import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { hostSystem, standIn } from "../support/host.ts";
import { nixEnvironment } from "../support/nix.ts";
import { contentsOf, folderWith, generated, generateIn, git, report, run } from "../support/project.ts";

const config = (nixpkgs = standIn("nixpkgs")) => ({
  "nix/config.nix": `{ systems = [ "${hostSystem}" ]; inputs.nixpkgs = "path:${nixpkgs}"; }`,
});

function deep(dir, env = nixEnvironment()) {
  const { status, stdout } = run(["check", "--deep", "--format", "json", dir], { env });
  return { status, ...JSON.parse(stdout) };
}

test("decides what plain check cannot, and writes nothing", () => {
  const shell = '{ pkgs, ... }: { packages = [ pkgs.jq "git" ]; env.A = "${pkgs.jq}"; }';
  const dir = generated({ ...config(), "nix/shell.nix": shell }, { git: true });
  const before = contentsOf(dir);
  expect(report(dir).summary.valuesUndecided).toBe(2);
  expect(deep(dir)).toMatchObject({ status: 0, diagnostics: [], summary: { valuesUndecided: 0 } });
  expect(contentsOf(dir)).toEqual(before);
});

test("reports each of Nix's errors at the user's line, in fragments and imported files too", () => {
  const dir = generated({
    ...config(),
    "nix/shell.nix": `{ pkgs, lib, ... }:
{
  imports = [ ./more.nix ];
  packages = [
    pkgs.jq
    /* é */ pkgs.jqq
  ];
  shells.ci.packages = [ "gitt" ];
  name = pkgs.jq.meta;
  env = import ./env.nix pkgs;
}`,
    "nix/more.nix": '{ pkgs, lib }: {\n  packages = lib.optional (pkgs ? nothing) "git" ++ [\n "kurl" ];\n}',
    "nix/env.nix": "pkgs: {\n  A = pkgs.jq.nothing;\n}",
  });
  expect(report(dir).diagnostics).toEqual([]);
  const { status, diagnostics } = deep(dir);
  expect(status).toBe(1);
  expect(diagnostics.map(({ file, line, column, message }) => `${file}:${line}:${column} ${message}`)).toEqual([
    "nix/env.nix:2:7 attribute 'nothing' missing",
    "nix/more.nix:3:2 `packages` names `kurl`, which nixpkgs does not have",
    "nix/shell.nix:6:13 attribute 'jqq' missing",
    "nix/shell.nix:8:26 `shells.ci.packages` names `gitt`, which nixpkgs does not have",
    expect.stringMatching(/^nix\/shell\.nix:9:10 `name` must be .*, but it is of type set$/),
  ]);
  expect(diagnostics[2].help).toContain("jq");
});

test("a value that needs a build stays undecided", () => {
  const shell = '{ pkgs, ... }: { env.A = builtins.readFile (pkgs.runCommand "never-built" { } "exit 1"); }';
  expect(deep(generated({ ...config(), "nix/shell.nix": shell }))).toMatchObject({
    status: 0,
    summary: { valuesUndecided: 1 },
  });
});

test("works in a subfolder, with a space, of a repository", () => {
  const top = folderWith();
  cpSync(folderWith({ ...config(), "nix/shell.nix": '{ packages = [ "jqq" ]; }' }), join(top, "my café"), {
    recursive: true,
  });
  git(top, "init", "--quiet");
  expect(deep(generateIn(join(top, "my café"))).diagnostics).toMatchObject([{ code: "deep/nix-error", line: 1 }]);
});

test("says so when an input cannot be had, or Nix is missing", () => {
  const dir = generated({ ...config("/no/such/nixpkgs"), "nix/shell.nix": "{ }" });
  expect(deep(dir)).toMatchObject({ status: 1, diagnostics: [{ code: "deep/flake-failed" }] });
  expect(deep(dir, { PATH: dir })).toMatchObject({ status: 1, diagnostics: [{ code: "deep/no-nix" }] });
});

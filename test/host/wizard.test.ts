import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { hostBuild, hostNix, hostSystem } from "../support/host.ts";
import { folderWith, writeFiles } from "../support/project.ts";
import { create, existingPackage, scaffolded, tool } from "../support/wizard.ts";

const forThisComputer = ["--systems", hostSystem];

function expectSuccess(result) {
  expect(result.status, result.stderr).toBe(0);
  return result.stdout;
}

test("a new project passes `nix flake check` as the wizard left it, and all its parts work", () => {
  const description = `Greets \${you} & "all" '' \\ $(exit 1)`;
  const dir = scaffolded("--with", "read-the-docs", "--description", description, ...forThisComputer);
  expectSuccess(hostNix(dir, ["flake", "check"]));
  expect(JSON.parse(expectSuccess(hostNix(dir, ["flake", "metadata", "--json"]))).description).toBe(description);
  expect(execFileSync(join(hostBuild(dir, ".#default"), "bin/hello")).toString()).toMatch(/^Hello/);
  expect(readFileSync(join(hostBuild(dir, ".#read-the-docs-site"), "index.html"), "utf8")).toContain("$(exit 1)");

  writeFiles(dir, { "nix/shell.nix": '{ env.WHO = "Ada"; scripts.greet.exec = "echo Hi $WHO"; }' });
  expect(expectSuccess(hostNix(dir, ["develop", "-c", "greet"]))).toContain("Hi Ada");

  writeFiles(dir, { "test/Main.hs": 'main :: IO ()\nmain = fail "on purpose"\n' });
  const failed = hostNix(dir, ["flake", "check", "--print-build-logs"]);
  expect([failed.status, failed.stderr]).toEqual([100, expect.stringContaining("on purpose")]);
});

test("an existing project builds from another folder, past its ignore rules, and after add and remove", () => {
  const own = { "nix/shell.nix": 'throw "mine"', "nix/overlay.nix": "_: _: { }", ".gitignore": "shell.nix\n" };
  const dir = folderWith({ ...existingPackage, ...own });
  expectSuccess(create(dir, ["--yes", ...forThisComputer]));
  expectSuccess(tool(dir, "remove", "hydra-jobs,shell"));
  expectSuccess(tool(dir, "add", "shell", "--packages", "jq"));
  expectSuccess(hostNix(dir, ["build", "--no-link", ".#ledger:lib:ledger"]));
  expect(expectSuccess(hostNix(dir, ["develop", "-c", "jq", "-n", "1+1"]))).toContain("2");
});

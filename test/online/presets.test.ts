import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { hostSystem } from "../support/host.ts";
import { presets } from "../support/presets.ts";
import { folderWith, run } from "../support/project.ts";

/** Nix as a user has it: with the real inputs, the real caches and its sandbox. */
function nix(cwd, ...args) {
  const flags = ["--accept-flake-config", "--print-build-logs"];
  return spawnSync("nix", [...flags, ...args], { cwd, stdio: ["ignore", "inherit", "inherit"] }).status;
}

test.each(Object.entries(presets))("the preset %s builds", (_, flags) => {
  const dir = join(folderWith(), "sample");
  const systems = ["--systems", hostSystem, "--job-systems", hostSystem];
  expect(run([dir, "--yes", ...flags, ...systems], { program: "create-iog-flake" }).status).toBe(0);
  expect(nix(dir, "build", "--no-link", `.#hydraJobs.${hostSystem}.required`)).toBe(0);
  expect(nix(dir, "develop", "--command", "true")).toBe(0);
  expect(run(["check", "--deep", dir]).status).toBe(0);
});

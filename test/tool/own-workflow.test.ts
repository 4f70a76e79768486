import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { installedPath } from "../../src/installation.ts";
import { presets } from "../support/presets.ts";
import { folderWith, report, run } from "../support/project.ts";
import { syntaxErrors } from "../support/workflow.ts";

const workflow = readFileSync(installedPath(".github/workflows/ci.yml"), "utf8");

test("this repository's workflow is valid, and builds every preset", async () => {
  expect(await syntaxErrors(workflow)).toEqual([]);
  expect(parse(workflow).jobs.online.strategy.matrix.preset).toEqual(Object.keys(presets));
});

test.each(Object.entries(presets))("the preset %s of the online tier scaffolds a clean project", (_, flags) => {
  const dir = join(folderWith(), "sample");
  const systems = ["--systems", "x86_64-linux", "--job-systems", "x86_64-linux"];
  const { status, stderr } = run(["init", dir, "--yes", ...flags, ...systems]);
  expect(status, stderr).toBe(0);
  expect(report(dir).diagnostics).toEqual([]);
});

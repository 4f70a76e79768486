import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { explain } from "../../src/explain/explain.ts";
import { skeletonFiles } from "../../src/flake/skeletons.ts";
import { installedPath } from "../../src/installation.ts";
import { contentsOf, folderWith, report, run } from "../support/project.ts";

const inThisNode = (args: string[]) => execFileSync(process.execPath, args, { encoding: "utf8", stdio: "pipe" });

/** Runs `check`, and tells which scripts it loaded, each with whether V8 refused its cache. */
function scriptsOfCheck(tool: string, project: string) {
  const program = join(folderWith(), "probe.cjs");
  writeFileSync(
    program,
    `const { loadMain, loaded } = require(${JSON.stringify(join(tool, "dist/launch.cjs"))});
    loadMain()("iog-flake", ["check", ${JSON.stringify(project)}]).then(() => {
      console.log(JSON.stringify([...loaded].map(([name, { script }]) => [name, script.cachedDataRejected])));
    });`,
  );
  const [summary, scripts] = inThisNode([program]).trim().split("\n");
  return { summary, scripts: JSON.parse(scripts) };
}

function scaffold(tool: string): string {
  const project = folderWith();
  inThisNode([join(tool, "bin/create-iog-flake.js"), project, "--yes", "--name", "hello"]);
  return project;
}

test("check loads one script, from its cache, and agrees with the sources on the generated files", () => {
  const project = scaffold(installedPath());
  expect(scriptsOfCheck(installedPath(), project).scripts).toEqual([["check", false]]);
  expect(report(project).diagnostics).toEqual([]);
});

function fromAnotherV8(cache: string) {
  // The header's second word is a hash of V8's version.
  const bytes = readFileSync(cache);
  bytes[4] ^= 0xff;
  writeFileSync(cache, bytes);
}

test.each([
  ["made by another version of Node", fromAnotherV8, true],
  ["missing", (cache: string) => rmSync(cache), null],
])("the commands work the same with caches that are %s", (_, spoil, isRefused) => {
  const tool = folderWith();
  for (const name of ["package.json", "bin", "data", "dist", "skeletons"]) {
    cpSync(installedPath(name), join(tool, name), { recursive: true });
  }
  for (const name of readdirSync(join(tool, "dist"))) if (name.endsWith(".cache")) spoil(join(tool, "dist", name));

  const project = scaffold(tool);
  expect(contentsOf(project)).toEqual(contentsOf(scaffold(installedPath())));
  expect(scriptsOfCheck(tool, project)).toEqual({
    summary: expect.stringMatching(/^no problems/),
    scripts: [["check", isRefused]],
  });
});

test("the built tool's one file of skeletons holds them all", () => {
  const files = contentsOf(installedPath("skeletons", "components"));
  const names = skeletonFiles("");
  expect(names.toSorted()).toEqual(Object.keys(files).sort());
  expect(readFileSync(installedPath("dist", "skeletons.txt"), "utf8")).toBe(names.map((name) => files[name]).join(""));
});

test.each([
  "haskell-project.variants.compiler",
  "haskell-project.packages.flags",
  "config.inputs.follows",
  "shell.python.package",
])("the built tool reads %s from its own file, and explains it as the sources do", (topic) => {
  const [beforeExample] = explain(topic).text.split("```");
  expect(run(["explain", topic]).stdout).toContain(beforeExample.trim());
});

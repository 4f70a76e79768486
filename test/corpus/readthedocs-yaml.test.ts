import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkReadTheDocsConfig } from "../../src/components/read-the-docs/hosting/rules.ts";
import { workspaceOf } from "../support/project.ts";

test("only the .readthedocs.yaml files from before `build.os` was required have faults", () => {
  const corpus = process.env.IOG_FLAKE_CORPUS;
  if (!corpus) throw new Error("set IOG_FLAKE_CORPUS to a folder of projects: see docs/testing.md");
  const files = readdirSync(corpus).flatMap((name) => {
    const workspace = workspaceOf(join(corpus, name));
    const text = workspace.disk.text(".readthedocs.yml")?.text ?? workspace.disk.text(".readthedocs.yaml")?.text;
    return text ? [{ name, isOld: !/^ +os:/m.test(text), faults: checkReadTheDocsConfig(workspace).length }] : [];
  });
  expect(files.length).toBeGreaterThan(10);
  expect(files.filter(({ isOld, faults }) => isOld !== faults > 0)).toEqual([]);
});

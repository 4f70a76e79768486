import { expect, test } from "vitest";
import { FORMAT } from "../../../src/flake/header.ts";
import { formats, outputsOfFormat, projectOfFormat } from "../../support/formats.ts";
import { predictedNames, report, run } from "../../support/project.ts";

test("the current format has a frozen project", () => {
  expect(formats).toContain(String(FORMAT));
});

test.each(formats)("a project of format %s upgrades with no manual step, and keeps its outputs", (format) => {
  const dir = projectOfFormat(format);
  const { status, stdout, stderr } = run(["upgrade", "--yes", "--format", "json", dir]);
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ from: `iog-flake-${format}`, renamedOutputs: [], manual: [] });
  expect(report(dir).summary.errors).toBe(0);
  expect(predictedNames(dir)).toEqual(expect.arrayContaining(outputsOfFormat(format)));
  expect(run(["upgrade", "--check", dir]).status).toBe(0);
});

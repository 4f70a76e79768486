import { expect, test } from "vitest";
import { formats, projectOfFormat } from "../support/formats.ts";
import { hostNix } from "../support/host.ts";
import { run } from "../support/project.ts";

test.each(formats)("a project of format %s works in Nix after an upgrade", (format) => {
  const dir = projectOfFormat(format);
  expect(run(["upgrade", "--yes", dir]).status).toBe(0);
  const built = hostNix(dir, ["build", "--no-link", ".#hello", ".#notes"]);
  expect(built.status, built.stderr).toBe(0);
  expect(hostNix(dir, ["develop", "-c", "greet"])).toMatchObject({ status: 0, stdout: "Hello Ada\n" });
});

import { cpSync, existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { findProjectFolders } from "../../src/project/haskell/read.ts";
import { openDisk } from "../../src/project/open-disk.ts";
import { folderWith, git, report, run } from "../support/project.ts";

const corpus = process.env.IOG_FLAKE_CORPUS;
if (!corpus) throw new Error("set IOG_FLAKE_CORPUS to a folder of real projects");

/** Errors that are true. Nix refuses this file too. */
const faults = {
  "input-output-hk+marlowe-cardano@80de9f0": ["syntax/undefined-variable"],
};

/** That a project has no flake, or an iogx one, is no fault of its files. Read the Docs has tests of its own. */
const errorsIn = (dir) => [
  ...new Set(
    report(dir)
      .diagnostics.filter(({ severity }) => severity === "error")
      .map(({ code }) => code)
      .filter((code) => !/^(upgrade\/due|project\/not-found|read-the-docs\/)/.test(code)),
  ),
];

test.each(readdirSync(corpus))("%s has no false error, as it stands or adopted", (row) => {
  const dir = folderWith();
  cpSync(join(corpus, row), dir, { recursive: true, verbatimSymlinks: true });
  git(dir, "init", "--quiet");
  git(dir, "add", "--force", "--intent-to-add", "--all");
  expect(errorsIn(dir)).toEqual(faults[row] ?? []);

  for (const folder of readdirSync(dir).filter((name) => existsSync(join(dir, name, "flake.nix")))) {
    expect(errorsIn(join(dir, folder)), folder).toEqual([]);
  }

  if (findProjectFolders(openDisk(dir)).length > 0) {
    for (const name of ["flake.nix", "flake.lock", "nix"]) rmSync(join(dir, name), { recursive: true, force: true });
    const { status, stdout, stderr } = run([dir, "--yes"], { program: "create-iog-flake" });
    expect(status, stdout + stderr).toBe(0);
    expect(errorsIn(dir)).toEqual([]);
  }
  rmSync(dir, { recursive: true });
});

import { execFileSync } from "node:child_process";
import { existsSync, renameSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { haskellOf } from "../../src/components/haskell-project/facts.ts";
import { PACKAGES } from "../support/plain-projects.ts";
import { folderWith, git, workspaceOf } from "../support/project.ts";
import { commitAll, create, tool } from "../support/wizard.ts";

const corpus = process.env.IOG_FLAKE_CORPUS;
if (!corpus) throw new Error("set IOG_FLAKE_CORPUS to a folder of real projects");

/** The projects' own faults, as a count of warnings for each code. */
const faults = {
  // rio-orphans runs hspec-discover and does not declare it.
  "commercialhaskell+rio@b9b08cb": { "cabal/undeclared-tool": 1 },
  // The cookbook's packages are named `cookbook-x`, in files named `x.cabal`.
  "haskell-servant+servant@6a594bc": { "cabal/file-name": 17 },
  // haskell.nix knows wireplumber-0.4, and the project asks for 0.5.
  "taffybar+taffybar@8b51594": { "haskell-nix/unmapped-pkgconfig": 1 },
};

test.each(Object.entries(PACKAGES))("%s gets a flake with its packages, and only its own faults", (row, expected) => {
  const dir = join(folderWith(), "project");
  execFileSync("cp", ["-RP", join(corpus, row), dir]);
  execFileSync("chmod", ["-R", "u+w", dir]);
  if (existsSync(join(dir, "flake.nix"))) {
    expect(create(dir, ["--yes"]).stderr).toContain("error[wizard/file-exists]");
    renameSync(join(dir, "flake.nix"), join(dir, "flake.nix.old"));
  }
  git(dir, "init", "--quiet");
  commitAll(dir);

  const created = create(dir, ["--yes"]);
  expect(created.status, created.stderr).toBe(0);
  const checked = tool(dir, "check", "--format", "json");
  expect(checked.status, checked.stdout).toBe(0);
  const counts = {};
  for (const { code } of JSON.parse(checked.stdout).diagnostics) counts[code] = (counts[code] ?? 0) + 1;
  expect(counts).toEqual(faults[row] ?? {});

  const changed = git(dir, "diff", "--numstat", "--diff-filter=a").trim().split("\n").filter(Boolean);
  for (const line of changed) expect(line).toMatch(/^\d+\t[01]\t\.(gitignore|envrc)$/);
  const found = haskellOf(workspaceOf(dir)).packages.map((pkg) => pkg.name.value);
  expect(found.sort()).toEqual(expected.split(/\s+/).sort());
});

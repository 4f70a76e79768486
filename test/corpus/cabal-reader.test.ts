import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseCabalFile } from "../../src/project/haskell/cabal-file.ts";
import { findProjectFolders, readHaskellProject } from "../../src/project/haskell/read.ts";
import { openDisk } from "../../src/project/open-disk.ts";
import { PACKAGES } from "../support/plain-projects.ts";

const corpus = process.env.IOG_FLAKE_CORPUS;
if (!corpus) throw new Error("set IOG_FLAKE_CORPUS to a folder of real projects");

function projectsOf(row) {
  const disk = openDisk(join(corpus, row));
  return findProjectFolders(disk).map((folder) => readHaskellProject(disk, folder));
}

const rows = readdirSync(corpus).filter((row) => projectsOf(row).length > 0);

test.each(rows)("%s is read whole, with no fault", (row) => {
  for (const project of projectsOf(row)) {
    expect(project.diagnostics.map(({ span, message }) => `${span.source.path}: ${message}`)).toEqual([]);
    expect(project.complete).toBe(true);
    expect(project.packages).not.toEqual([]);
    for (const pkg of project.packages) {
      const dependencies = pkg.components.flatMap((component) => component.details.buildDepends);
      expect(dependencies, pkg.name.value).not.toEqual([]);
    }
  }
});

test.each(Object.entries(PACKAGES))("%s has the packages that its project file lists", (row, expected) => {
  const found = projectsOf(row).flatMap((project) => project.packages.map((pkg) => pkg.name.value));
  expect(found.sort()).toEqual(expected.split(/\s+/).sort());
});

test("of Cabal's own .cabal fixtures, only those that are broken on purpose are faulted", () => {
  const disk = openDisk(join(corpus, "haskell+cabal@f5319cd"));
  const paths = readdirSync(disk.root, { recursive: true }).filter(
    (path) => path.endsWith(".cabal") && disk.text(path),
  );
  const faulted = paths.filter((path) => {
    const problems = [];
    const components = parseCabalFile(disk.text(path), problems)?.components ?? [];
    for (const component of components) expect(component.details).toBeDefined();
    return problems.length > 0;
  });
  expect(paths.length).toBeGreaterThan(900);
  expect(faulted.filter((path) => !/ParserTests\/errors\/|Sanity\/No(Name|Version)\//.test(path))).toEqual([]);
  expect(faulted).toContain("Cabal-tests/tests/ParserTests/errors/undefined-flag.cabal");
});

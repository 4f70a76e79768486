import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseCabalFile } from "../../src/project/haskell/cabal-file.ts";
import { findProjectFolders, readHaskellProject } from "../../src/project/haskell/read.ts";
import { openDisk } from "../../src/project/open-disk.ts";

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

/** Taken from each project file's entries and the `name` lines of the packages that they lead to. */
const PACKAGES = {
  "CardanoSolutions+kupo@7ee832c": "kupo websockets-json",
  "commercialhaskell+rio@b9b08cb": "rio rio-orphans",
  "harryprayiv+cheeblr@73b07bd": "cheeblr-backend",
  "haskell+cabal@f5319cd": `cabal-benchmarks solver-benchmarks buildinfo-reference-generator Cabal
    Cabal-described Cabal-syntax Cabal-hooks cabal-install cabal-install-solver
    hooks-exe cabal-testsuite Cabal-QuickCheck Cabal-tests Cabal-tree-diff
    cabal-validate`,
  "haskell-servant+servant@6a594bc": `servant servant-client-core servant-client servant-server servant-auth
    servant-auth-client servant-auth-docs servant-auth-server servant-auth-swagger
    servant-docs servant-foreign servant-http-streams servant-quickcheck
    servant-swagger tutorial servant-machines servant-conduit servant-pipes
    cookbook-basic-auth cookbook-curl-mock cookbook-custom-errors
    cookbook-basic-streaming cookbook-db-postgres-pool cookbook-db-sqlite-simple
    cookbook-file-upload cookbook-named-routes cookbook-hoist-server-with-context
    cookbook-https cookbook-jwt-and-basic-auth cookbook-pagination cookbook-uverb
    cookbook-structuring-apis cookbook-using-custom-monad
    cookbook-using-free-client cookbook-managed-resource cookbook-infinite-streams
    expose-prometheus`,
  "IntersectMBO+cardano-api@3e9a0f1": "cardano-api cardano-api-gen cardano-wasm cardano-rpc",
  "taffybar+taffybar@8b51594": `taffybar my-taffybar xdg-desktop-entry gtk-scaling-image gtk-sni-tray gtk-strut
    status-notifier-item dbus-menu dbus-hslogger gi-wireplumber`,
};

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

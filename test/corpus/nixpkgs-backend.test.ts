import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { installedPath } from "../../src/installation.ts";
import { nixString } from "../../src/nix/print.ts";
import { componentId, flagValues, isBuildable } from "../../src/project/haskell/component.ts";
import { evaluateCondition } from "../../src/project/haskell/condition.ts";
import { findProjectFolders, readHaskellProject } from "../../src/project/haskell/read.ts";
import { openDisk } from "../../src/project/open-disk.ts";
import { standIn } from "../support/host.ts";
import { nixJson } from "../support/nix.ts";

const corpus = process.env.IOG_FLAKE_CORPUS;
if (!corpus) throw new Error("set IOG_FLAKE_CORPUS to a folder of real projects");

const facts = { os: "linux", arch: "x86_64", ghc: "9.6.7" };
const projects = readdirSync(corpus).flatMap((row) => {
  const disk = openDisk(join(corpus, row));
  return findProjectFolders(disk).map((folder) => ({
    path: join(row, folder),
    project: readHaskellProject(disk, folder),
  }));
});

/** The components as the backend's own reader finds them. A package with no .cabal file would need hpack. */
function readInNix(folder: string): string[] {
  const expression = `let
    lib = import (${nixString(standIn("nixpkgs"))} + "/lib.nix");
    part = name: import (${nixString(installedPath("skeletons", "components", "haskell-project", "nixpkgs"))} + name);
    holds = part "/conditions.nix" { inherit lib; platform = lib.systems.elaborate "x86_64-linux"; ghcVersion = "${facts.ghc}"; };
    project = part "/project-file.nix" { inherit lib holds; fail = throw; settings = { src = /. + ${nixString(folder)}; projectFile = null; }; };
    hasCabalFile = folder: lib.any (lib.hasSuffix ".cabal") (lib.attrNames (builtins.readDir folder));
    idsOf = { name, flags, componentsWith, ... }:
      map (one: "\${name}:\${one.kind}:\${one.name}") (componentsWith (flags // project.flagsOf "*" // project.flagsOf name));
  in lib.concatMap (folder: idsOf (part "/package-file.nix" { inherit lib holds; fail = throw; pkgs = { }; } folder))
    (lib.filter hasCabalFile (lib.unique project.folders))`;
  return nixJson(["eval", "--json", "--impure", "--expr", expression]);
}

test.each(projects)("Nix finds the same components as `outputs` in $path", ({ path, project }) => {
  const expected = project.packages
    .filter((pkg) => pkg.cabalFile && evaluateCondition(pkg.conditions, facts))
    .flatMap((pkg) =>
      pkg.components
        .filter((component) => isBuildable(component, { ...facts, flags: flagValues(project, pkg, facts) }))
        .map((component) => componentId(pkg, component)),
    );
  expect(readInNix(join(corpus, path)).sort()).toEqual(expected.sort());
});

/**
  Coverage and documentation, each from a copy of the project, so that the usual builds stay as they are.

  # Arguments

  - `project`: the haskell.nix project of the default build.
  - `contentsOf`: the result of ./contents.nix.

  # Result

  `coverage` and `documentation`, as ../coverage.nix and ../haddock.nix describe them.
*/
{
  lib,
  project,
  contentsOf,
}:
let
  inherit (project.pkgs.haskell-nix) haskellLib;
  ghc = project.pkg-set.config.ghc.package;
  local = contentsOf project;

  copyWith =
    names: change:
    project.appendModule { modules = [ { packages = lib.genAttrs names (_: change); } ]; };

  instrumented = copyWith local.packages { doCoverage = true; };
  measured = contentsOf instrumented;

  # A package that is asked for by name gets its pages even where `doHaddock` is off.
  docsOf =
    names:
    let
      documented = copyWith names { doHaddock = lib.mkOverride 40 true; };
      libraries = (contentsOf documented).libraries;
      dependency = name: documented.hsPkgs.${name};
      isLibrary = name: dependency name != null && (dependency name).components ? library;
    in
    lib.genAttrs names (
      name:
      if libraries ? ${name} then
        libraries.${name}.doc
      else if isLibrary name then
        (dependency name).components.library.doc
      else
        throw "Haddock was asked for `${name}`, which is not a library that this project builds."
    );
in
{
  coverage = {
    inherit (local) packages;
    inherit (measured) libraries;
    tests = measured.checks;
    projectReport = haskellLib.projectCoverageReport instrumented;
    report =
      {
        name,
        tests,
        libraries,
      }:
      haskellLib.coverageReport {
        inherit name ghc;
        checks = tests;
        mixLibraries = libraries;
      };
  };

  documentation = names: {
    inherit ghc;
    docs =
      if names == [ ] then
        lib.mapAttrs (_: library: library.doc) (lib.filterAttrs (_: library: library ? doc) local.libraries)
      else
        docsOf names;
  };
}

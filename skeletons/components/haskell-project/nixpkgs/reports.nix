/**
  Coverage and documentation, each from a copy of the packages, so that the usual builds stay as they are.

  # Arguments

  - `hsPkgs` and `local`: the result of ./package-set.nix for the default build.
  - `contentsOf`: a package set to the `components` and `checks` of the local packages in it.

  # Result

  `coverage` and `documentation`, as ../coverage.nix and ../haddock.nix describe them.
*/
{
  pkgs,
  lib,
  hsPkgs,
  local,
  contentsOf,
}:
let
  inherit (pkgs.haskell.lib.compose) overrideCabal;
  inherit (hsPkgs) ghc;

  copyWith =
    names: change:
    hsPkgs.extend (_: prev: lib.genAttrs names (name: overrideCabal change prev.${name}));

  # The test suites of a package with a custom Setup.hs are built with a library of their own, which is not measured.
  instrumented = copyWith (lib.attrNames local) (old: {
    doCoverage = true;
    # nixpkgs copies this folder, but newer versions of Cabal make it only when tests run.
    preInstall = "mkdir -p dist/hpc\n${toString (old.preInstall or "")}";
  });

  # Each instrumented process writes its counts there, whether it is the test suite or a program that it starts.
  measured = overrideCabal (old: {
    preCheck = "mkdir -p $out && export HPCTIXDIR=$out/tix\n${old.preCheck}";
  });

  usual = (contentsOf hsPkgs).components;
  withLibrary = lib.filter (name: usual ? "${name}:lib:${name}") (lib.attrNames local);

  report =
    {
      name,
      tests,
      libraries,
      parts ? [ ],
    }:
    pkgs.runCommand "${name}-coverage-report" {
      nativeBuildInputs = [ ghc ];
      title = name;
      inherit parts tests;
      libraries = map (library: "${library}=${library.src}") libraries;
      LANG = "C.UTF-8";
      passthru.measures = { inherit tests libraries; };
    } (builtins.readFile ./coverage-report.sh);

  # A package that is asked for by name gets its pages even where `doHaddock` is off.
  docsOf =
    names:
    let
      isLibrary = name: hsPkgs.${name}.isHaskellLibrary or false;
      documented = copyWith (lib.filter isLibrary names) (_: {
        doHaddock = true;
      });
    in
    lib.genAttrs names (
      name:
      if isLibrary name then
        documented.${name}.doc
      else
        throw "Haddock was asked for `${name}`, which is not a library that this project builds."
    );
in
{
  coverage = {
    inherit report;
    packages = lib.unique (map (id: lib.head (lib.splitString ":" id)) (lib.attrNames usual));
    tests = lib.mapAttrs (_: measured) (contentsOf instrumented).checks;
    libraries = lib.genAttrs withLibrary (name: instrumented.${name});
    projectReport =
      parts:
      let
        all = group: lib.unique (lib.concatMap (part: part.measures.${group}) parts);
      in
      report {
        name = "all";
        tests = all "tests";
        libraries = all "libraries";
        inherit parts;
      };
  };

  documentation = names: {
    inherit ghc;
    docs =
      if names == [ ] then
        lib.genAttrs (lib.filter (name: hsPkgs.${name} ? doc) withLibrary) (name: hsPkgs.${name}.doc)
      else
        docsOf names;
  };
}

/**
  The haskell.nix backend. Any backend takes what it needs of these arguments, and gives this result.

  # Arguments

  - `pkgs`, `lib`, `system`, `inputs`, `root`, `hpack` and `wholeTree`: as for ../../haskell-project.nix.
  - `settings`: the options, with defaults filled in. `fail`: throws a message that names their file.
  - `matrix`: the builds to make. See ../matrix.nix.

  # Result

  - `builds.<name>`, for each entry of `matrix`:
    - `pkgs`, `hsPkgs` and `raw`.
    - `components."package:kind:name"`: every local component. A program has `meta.mainProgram`.
    - `checks."package:test:name"`: a run of each test suite.
    - `extraJobs`: what only Hydra builds.
    - `tool`: a name and a version or module to that tool, built with this build's compiler.
    - `mkShell`: `{ name; packages; shellHook; withHoogle; haskell; }` to a shell.
  - `coverage`: see ../coverage.nix.
  - `documentation`: see ../haddock.nix.
  - `apps`: any apps of its own.
*/
{
  pkgs,
  lib,
  inputs,
  root,
  hpack,
  wholeTree,
  settings,
  fail,
  matrix,
}:
let
  withMappings = _: prev: {
    haskell-nix = prev.haskell-nix // {
      extraPkgconfigMappings = prev.haskell-nix.extraPkgconfigMappings // settings.pkgconfigMappings;
    };
  };

  haskell-nix =
    if !pkgs ? haskell-nix then
      fail "nixpkgs lacks haskell.nix's overlay. Run `iog-flake generate`, or add the overlay to your own flake."
    else if settings.pkgconfigMappings == { } then
      pkgs.haskell-nix
    else
      (pkgs.extend withMappings).haskell-nix;

  plans = import ./materialized.nix {
    inherit
      pkgs
      lib
      root
      settings
      ;
  };

  project = import ./project.nix {
    inherit
      fail
      haskell-nix
      hpack
      inputs
      lib
      matrix
      plans
      root
      settings
      wholeTree
      ;
  };

  nativeProject = name: if name == "default" then project else project.projectVariants.${name};
  projects = lib.mapAttrs (
    name: build:
    if build.cross == null then
      nativeProject name
    else
      (nativeProject build.cross.base).projectCross.${build.cross.platform}
  ) matrix;

  contentsOf = import ./contents.nix { inherit lib; };

  buildOf = raw: {
    inherit raw;
    inherit (raw) pkgs hsPkgs;
    inherit (contentsOf raw) components checks;
    tool = import ./tools.nix { inherit lib raw; };
    mkShell = import ./shell.nix { inherit lib raw; };
    extraJobs = {
      inherit (raw) roots;
      plan-nix = plans.checked raw;
    };
  };

  reports = import ./reports.nix { inherit lib project contentsOf; };
in
{
  builds = lib.mapAttrs (_: buildOf) projects;
  inherit (reports) coverage documentation;
  apps = lib.optionalAttrs (settings.materialized != null) {
    update-materialized = plans.updater matrix projects;
  };
}

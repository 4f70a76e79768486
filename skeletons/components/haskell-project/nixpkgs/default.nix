/**
  The nixpkgs backend: `haskell.packages.<compiler>`, with the local packages added by cabal2nix.

  # Arguments

  - `pkgs` and `lib`: as for ../../haskell-project.nix.
  - `settings`: the options, with defaults filled in. `fail`: throws a message that names their file.
  - `matrix`: the builds to make. See ../matrix.nix.

  # Result

  - `builds.<name>`, for each entry of `matrix`:
    - `pkgs`, and the package set as both `hsPkgs` and `raw`.
    - `components` and `checks`: see ./components.nix.
    - `tool` and `mkShell`: see ./shell.nix.
    - `extraJobs`: none.
  - `coverage` and `documentation`: see ./reports.nix.
  - `apps`: none.
*/
{
  pkgs,
  lib,
  settings,
  fail,
  matrix,
}:
let
  baseFor =
    compiler:
    let
      known = lib.filter (lib.hasPrefix "ghc") (lib.attrNames pkgs.haskell.packages);
    in
    pkgs.haskell.packages.${compiler}
      or (fail "nixpkgs has no compiler `${compiler}`. It has: ${toString known}");

  sets = lib.mapAttrs (
    _: build:
    import ./package-set.nix {
      inherit
        build
        fail
        lib
        pkgs
        settings
        ;
      base = baseFor build.compiler;
    }
  ) matrix;

  contentsOf =
    local: hsPkgs:
    let
      byPackage = lib.mapAttrs (
        name: package:
        import ./components.nix {
          inherit
            fail
            lib
            package
            pkgs
            ;
          whole = hsPkgs.${name};
        }
      ) local;
    in
    {
      components = lib.concatMapAttrs (_: own: own.components) byPackage;
      checks = lib.concatMapAttrs (_: own: own.checks) byPackage;
      localPackages = lib.mapAttrs (_: own: own.withSuites) byPackage;
    };

  buildOf =
    name:
    { hsPkgs, local }:
    let
      contents = contentsOf local hsPkgs;
      shell = import ./shell.nix {
        inherit hsPkgs lib pkgs;
        inherit (contents) localPackages;
        base = baseFor matrix.${name}.compiler;
      };
    in
    {
      inherit hsPkgs pkgs;
      inherit (contents) components checks;
      inherit (shell) tool mkShell;
      raw = hsPkgs;
      extraJobs = { };
    };

  reports = import ./reports.nix {
    inherit lib pkgs;
    inherit (sets.default) hsPkgs local;
    contentsOf = contentsOf sets.default.local;
  };

  refused = import ./refusals.nix { inherit lib settings; };
in
if refused != [ ] then
  fail "`${lib.head refused}` needs haskell.nix, but `backend` is \"nixpkgs\". Remove one of the two."
else
  {
    builds = lib.mapAttrs buildOf sets;
    inherit (reports) coverage documentation;
    apps = { };
  }

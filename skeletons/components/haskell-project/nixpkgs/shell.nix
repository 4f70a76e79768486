/**
  The shell of one build.

  # Arguments

  - `base`: nixpkgs' own set for the build's compiler. `hsPkgs`: the project's.
  - `localPackages.<name>`: each local package, with the dependencies of its tests and benchmarks.

  # Result

  - `tool`: a name on Hackage and a version, or "latest" for the one in nixpkgs, to that tool.
  - `mkShell`: a shell with the compiler and the dependencies of the chosen packages.
    - `name`, `shellHook` and `withHoogle`. `packages`: programs for the PATH.
    - `haskell.packages`: the local packages to work on, or null for all.
    - `haskell.additional`: other Haskell packages to provide.
    - `haskell.exactDeps`: keeps cabal from choosing any other dependencies.
*/
{
  pkgs,
  lib,
  base,
  hsPkgs,
  localPackages,
}:
let
  packageNames = {
    cabal = "cabal-install";
    gen-hie = "implicit-hie";
    refactor = "apply-refact";
    sos = "steeloverseer";
  };

  # These load what GHC writes, so they need the same compiler. The rest are cached for nixpkgs' default one.
  tiedToGhc = [
    "apply-refact"
    "calligraphy"
    "doctest"
    "ghci-dap"
    "ghcide"
    "haskell-debugger"
    "haskell-language-server"
    "hiedb"
    "retrie"
    "stan"
    "weeder"
  ];

  tool =
    name: wanted:
    let
      package = packageNames.${name} or name;
      set = if lib.elem package tiedToGhc then base else pkgs.haskellPackages;
      version = if lib.isString wanted then wanted else wanted.version or "latest";
      usual =
        set.${package} or (throw "The shell's tool `${name}` is not among nixpkgs' Haskell packages.");
      exactName = "${package}_${lib.replaceStrings [ "." ] [ "_" ] version}";
      fromHackage = pkgs.haskell.lib.compose.dontCheck (set.callHackage package version { });
    in
    if !lib.isString wanted && !(lib.isAttrs wanted && removeAttrs wanted [ "version" ] == { }) then
      throw "The shell's tool `${name}` is a haskell.nix module, but the backend is nixpkgs. Give a version or a package."
    else if version == "latest" || set.${package}.version or null == version then
      lib.getBin usual
    else
      lib.getBin (set.${exactName} or fromHackage);

  localPackage =
    name: localPackages.${name} or (throw "The shell names `${name}`, which is not a local package.");
  dependency =
    name: hsPkgs.${name} or (throw "The shell names `${name}`, which nixpkgs does not have.");

  mkShell =
    {
      name,
      packages ? [ ],
      shellHook ? "",
      withHoogle ? false,
      haskell ? { },
    }:
    let
      worked = lib.defaultTo (lib.attrNames localPackages) (haskell.packages or null);
      # shellFor would not recognise them: with their tests, they are other derivations than those in `hsPkgs`.
      isWorkedOn = input: input ? isHaskellLibrary && lib.elem input.pname worked;
      withoutThem =
        value: if lib.isList value then lib.filter (input: !isWorkedOn input) value else value;
    in
    hsPkgs.shellFor (
      {
        inherit name shellHook withHoogle;
        packages = _: map localPackage worked;
        doBenchmark = true;
        extraDependencies = _: { libraryHaskellDepends = map dependency (haskell.additional or [ ]); };
        genericBuilderArgsModifier = lib.mapAttrs (_: withoutThem);
        nativeBuildInputs = packages;
      }
      // lib.optionalAttrs (haskell.exactDeps or false) {
        # With no repository, cabal has only the installed packages to choose from.
        CABAL_CONFIG = pkgs.writeText "cabal.config" "";
      }
    );
in
{
  inherit tool mkShell;
}

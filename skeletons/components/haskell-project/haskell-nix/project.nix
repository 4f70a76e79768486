/**
  The haskell.nix project of the default build. The other native builds are its `projectVariants`.

  # Arguments

  - `haskell-nix`: `pkgs.haskell-nix`. `plans`: the result of ./materialized.nix.
  - The rest: as for ./default.nix.
*/
{
  lib,
  haskell-nix,
  inputs,
  root,
  hpack,
  wholeTree,
  settings,
  fail,
  matrix,
  plans,
}:
let
  overrides = import ./overrides.nix { inherit lib fail; };
  source = import ./source.nix {
    inherit
      fail
      haskell-nix
      hpack
      inputs
      lib
      root
      settings
      wholeTree
      ;
  };

  # Anything in `extraArgs` outranks the first, even with `mkDefault`. Only `mkForce` outranks the second.
  unlessGiven = lib.mkOverride 1100;
  unlessForced = lib.mkOverride 75;

  # Stack projects do not resolve a name such as ghc96, and before October 2023 nothing did it for them.
  resolve =
    name:
    let
      releases = lib.filter (other: builtins.match "${lib.escapeRegex name}[0-9]" other != null) (
        lib.attrNames haskell-nix.compiler
      );
    in
    if haskell-nix ? resolve-compiler-name then
      haskell-nix.resolve-compiler-name name
    else
      lib.last ([ name ] ++ releases);

  # What the project and a variant can both set. In cabal.project the later line wins, hence `order`.
  modulesOf = order: own: [
    (source.withLines order (overrides.flagLines own.packages) own.cabalProjectLocal)
    { inherit (own) modules; }
    own.extraArgs
  ];

  choicesOf =
    name: build: rank:
    { pkgs, ... }:
    {
      compiler-nix-name = lib.mkIf (name == "default" || build.compiler != matrix.default.compiler) (
        rank (resolve build.compiler)
      );
      materialized = lib.mkIf (settings.materialized != null) (rank (plans.savedFor name pkgs));
    };

  profiled.modules = [
    {
      enableLibraryProfiling = true;
      enableProfiling = true;
    }
  ];

  variantOf = name: build: {
    imports = [
      (choicesOf name build unlessForced)
    ]
    ++ lib.optional build.profiling profiled
    ++ lib.optionals (build.variant != null) (
      modulesOf lib.mkAfter build.variant
      ++ [ { modules = [ (overrides.variantModule build.variant.packages) ]; } ]
    );
  };

  base = {
    name = unlessGiven (lib.strings.sanitizeDerivationName settings.name);
    src = unlessGiven source.src;
    evalSystem = lib.mkIf (settings.evalSystem != null) (unlessGiven settings.evalSystem);
    sha256map = lib.mkIf (settings.sha256map != { }) settings.sha256map;
    modules = [ (overrides.module settings.packages) ];
    flake.variants = lib.mapAttrs variantOf (
      lib.filterAttrs (name: build: name != "default" && build.cross == null) matrix
    );
  };

  modules = [
    base
    (source.arguments unlessGiven)
    (choicesOf "default" matrix.default unlessGiven)
  ]
  # haskell.nix has had `package-keys` since September 2024.
  ++ lib.optional (haskell-nix.haskellLib ? addPackageKeys) ./package-keys.nix
  ++ modulesOf lib.id settings;

  makeProject = if source.isStack then haskell-nix.stackProject' else haskell-nix.cabalProject';
in
(makeProject modules).appendOverlays settings.overlays

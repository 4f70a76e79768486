/**
  The shell of one haskell.nix project, `raw`.

  # Result

  A function to a shell with the compiler and the dependencies of the chosen packages. It takes:

  - `name`, `shellHook` and `withHoogle`. `packages`: programs for the PATH.
  - `haskell.packages`: the local packages to work on, or null for all.
  - `haskell.additional`: other Haskell packages to provide.
  - `haskell.exactDeps`: keeps cabal from choosing any other dependencies.
*/
{ lib, raw }:
let
  inherit (raw.pkgs.haskell-nix) haskellLib;

  # `extraArgs.shell` has the last word.
  unlessGiven = lib.mkOverride 1100;

  # Hoogle's dependencies do not allow GHC 9.14. It reads only text, so another compiler can build it.
  compiler = raw.pkgs.haskell-nix.compiler.${raw.pkg-set.config.compiler.nix-name};
  isTooNewForHoogle = lib.versionAtLeast compiler.version "9.14";

  # haskell.nix has a unit for each component, so a name can stand for several.
  localUnits =
    hsPkgs: name:
    let
      all = lib.attrValues (haskellLib.selectLocalPackages hsPkgs);
      units = lib.filter (unit: unit.identifier.name == name) all;
    in
    if units == [ ] then throw "The shell names `${name}`, which is not a local package." else units;

  dependency =
    hsPkgs: name: hsPkgs.${name} or (throw "The shell names `${name}`, which is not in the project's plan.");

  # A package that comes with GHC is null, and is in every shell.
  selection =
    {
      packages ? null,
      additional ? [ ],
      exactDeps ? false,
    }:
    {
      exactDeps = unlessGiven exactDeps;
      additional = unlessGiven (hsPkgs: lib.remove null (map (dependency hsPkgs) additional));
    }
    // lib.optionalAttrs (packages != null) {
      packages = unlessGiven (hsPkgs: lib.concatMap (localUnits hsPkgs) packages);
    };
in
{
  name,
  packages ? [ ],
  shellHook ? "",
  withHoogle ? false,
  haskell ? { },
}:
let
  extended = raw.appendModule {
    shell = selection haskell // {
      name = unlessGiven name;
      withHoogle = unlessGiven withHoogle;
      tools = lib.optionalAttrs (withHoogle && isTooNewForHoogle) {
        hoogle = unlessGiven { compiler-nix-name = lib.mkForce "ghc912"; };
      };
      nativeBuildInputs = packages;
      # haskell.nix takes one hook only.
      shellHook = lib.mkOverride 40 (raw.args.shell.shellHook + "\n" + shellHook);
    };
  };
  inherit (extended) args;
  isPlain = args.shell.crossPlatforms raw.projectCross == [ ] && args.builderVersion or 1 == 1;
in
# `extended.shell` evaluates every package anew, so the project's own package set is used where it will do.
if isPlain then
  raw.pkg-set.config.hsPkgs.shellFor (removeAttrs args.shell [ "crossPlatforms" ])
else
  extended.shell

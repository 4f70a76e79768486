/**
  nixpkgs' Haskell packages for one build, with the local packages and your overrides in them.

  # Arguments

  - `build`: an entry of ../matrix.nix. `base`: nixpkgs' own set for its compiler.
  - The rest: as for ./default.nix.

  # Result

  - `hsPkgs`: the set. A local package's tests are not part of it: see ./components.nix.
  - `local`: see ./local.nix.
*/
{
  pkgs,
  lib,
  settings,
  fail,
  build,
  base,
}:
let
  inherit (pkgs.haskell.lib.compose) overrideCabal;
  ghcOptions = import ./ghc-options.nix { inherit lib fail; };

  project = import ./local.nix {
    inherit
      build
      fail
      lib
      pkgs
      settings
      ;
    ghcVersion = base.ghc.version;
  };
  inherit (project) chosen fromGit local;

  untested.doCheck = false;
  profiled = lib.optionalAttrs build.profiling {
    enableLibraryProfiling = true;
    enableExecutableProfiling = true;
  };

  packageOf =
    final: prev: name:
    let
      layers = chosen.${name} or [ ];
      source = project.sourceOf name;
      flagOption = flag: on: "-f${lib.optionalString (!on) "-"}${flag}";
      flags = lib.mapAttrsToList flagOption (project.flagsOf name);

      # Flags decide dependencies, so cabal2nix must see them. It hands them on to Cabal.
      fromFolder =
        { src, ... }:
        final.callCabal2nixWithOptions name src (toString ([ "--no-hpack" ] ++ flags)) { };
      withFlags = overrideCabal (old: {
        configureFlags = old.configureFlags or [ ] ++ flags;
      });

      switchesIn =
        layer:
        lib.filterAttrs (_: value: value != null) { inherit (layer) doCheck doHaddock jailbreak; };
      switches = lib.foldl' (all: layer: all // switchesIn layer) { } layers;
      options = ghcOptions (lib.concatMap (layer: layer.ghcOptions) layers);
      change =
        arguments:
        overrideCabal (old: arguments // { configureFlags = old.configureFlags or [ ] ++ options; });
    in
    if local ? ${name} && source != null then
      fail "`packages.${name}` is a local package, so it cannot also come from elsewhere"
    else if local ? ${name} then
      change (switches // untested // profiled) (fromFolder local.${name})
    else if source ? version then
      change (untested // switches) (withFlags (source.call final))
    else if source != null || fromGit ? ${name} then
      change (untested // switches) (fromFolder (lib.defaultTo fromGit.${name} source))
    else if prev.${name} == null then
      lib.warn "`${name}` comes with GHC, so its flags and settings have no effect." null
    else
      # Whoever overrides a package that nixpkgs marks as broken means to mend it.
      change ({ broken = false; } // switches) (withFlags prev.${name});

  isKnown =
    name: local ? ${name} || fromGit ? ${name} || base ? ${name} || project.sourceOf name != null;
  unknown = lib.filter (name: !isKnown name) (lib.attrNames chosen);

  names = lib.attrNames (local // fromGit // chosen) ++ lib.filter isKnown project.flagged;
  overlay = final: prev: lib.genAttrs names (packageOf final prev);
in
{
  inherit local;
  hsPkgs =
    if unknown != [ ] then
      fail "`packages.${lib.head unknown}` is neither local nor in nixpkgs. Correct the name, or give it a `version`, `git` or `path`."
    else
      base.extend (lib.composeManyExtensions ([ overlay ] ++ settings.overlays));
}

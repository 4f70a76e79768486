/**
  nixpkgs' Haskell packages for one build, with the local packages and your overrides in them.

  # Arguments

  - `build`: an entry of ../matrix.nix. `base`: nixpkgs' own set for its compiler.
  - The rest: as for ./default.nix.

  # Result

  - `hsPkgs`: the set. A local package's tests are not part of it: see ./components.nix.
  - `local.<name>`: the result of ./package-file.nix, with `components`, and `settings`: the project's
    `packages.<name>` and then the variant's, as a list.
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

  holds = import ./conditions.nix {
    inherit lib;
    platform = pkgs.stdenv.hostPlatform;
    ghcVersion = base.ghc.version;
  };
  project = import ./project-file.nix { inherit lib settings fail holds; };
  readPackage = import ./package-file.nix { inherit pkgs lib fail holds; };
  byName = folders: lib.listToAttrs (map (package: lib.nameValuePair package.name package) (map readPackage folders));
  fromGit = byName project.gitFolders;

  chosen = lib.zipAttrs ([ settings.packages ] ++ lib.optional (build.variant != null) build.variant.packages);
  valuesOf = name: option: lib.remove null (lib.catAttrs option chosen.${name} or [ ]);

  # Cabal's flags ignore letter case.
  flagsOf =
    name:
    lib.foldl' (all: flags: all // lib.mapAttrs' (flag: lib.nameValuePair (lib.toLower flag)) flags) (
      lib.optionalAttrs (local ? ${name}) (builtins.intersectAttrs local.${name}.flags (project.flagsOf "*"))
      // project.flagsOf name
    ) (valuesOf name "flags");
  flagOptions = name: lib.mapAttrsToList (flag: on: "-f${lib.optionalString (!on) "-"}${flag}") (flagsOf name);

  local = lib.mapAttrs (
    name: package:
    let
      fields = {
        test = "tests";
        bench = "benchmarks";
      };
      isWanted = { kind, ... }: fields ? ${kind} -> project.wants name fields.${kind};
    in
    package
    // {
      settings = chosen.${name} or [ ];
      components = lib.filter isWanted (package.componentsWith (package.flags // flagsOf name));
    }
  ) (byName project.folders);

  sourceOf = import ./source.nix { inherit lib fail readPackage; };

  packageOf =
    final: prev: name:
    let
      source = sourceOf name chosen.${name} or [ ];
      # Flags decide dependencies, so cabal2nix must see them.
      fromFolder =
        package: final.callCabal2nixWithOptions name package.src (toString ([ "--no-hpack" ] ++ flagOptions name)) { };
      change =
        defaults: flags:
        overrideCabal (
          old:
          defaults
          // lib.genAttrs (lib.filter (option: valuesOf name option != [ ]) switches) (option: lib.last (valuesOf name option))
          // {
            configureFlags = old.configureFlags or [ ] ++ flags ++ ghcOptions (lib.concatLists (valuesOf name "ghcOptions"));
          }
        );
      switches = [ "doHaddock" "jailbreak" ] ++ lib.optional (!local ? ${name}) "doCheck";
      untested = { doCheck = false; };
      profiled = lib.optionalAttrs build.profiling {
        enableLibraryProfiling = true;
        enableExecutableProfiling = true;
      };
    in
    if local ? ${name} then
      if source != null then
        fail "`packages.${name}` is a local package, so it cannot also come from elsewhere"
      else
        change (untested // profiled) [ ] (fromFolder local.${name})
    else if source ? version then
      change untested (flagOptions name) (source.call final)
    else if source != null || fromGit ? ${name} then
      change untested [ ] (fromFolder (lib.defaultTo fromGit.${name} source))
    else if prev.${name} == null then
      lib.warn "`${name}` comes with GHC, so its flags and settings have no effect with the nixpkgs backend." null
    else
      # Whoever overrides a package that nixpkgs marks as broken means to mend it.
      change { broken = false; } (flagOptions name) prev.${name};

  ghcOptions = import ./ghc-options.nix { inherit lib fail; };

  named = lib.attrNames (local // fromGit // chosen) ++ lib.filter (name: base ? ${name}) project.flagged;
  isUnknown = name: !(local ? ${name} || fromGit ? ${name} || base ? ${name}) && sourceOf name chosen.${name} == null;
  unknown = lib.filter isUnknown (lib.attrNames chosen);
in
{
  inherit local;
  hsPkgs =
    if unknown != [ ] then
      fail "`packages.${lib.head unknown}` is neither local nor in nixpkgs. Correct the name, or give it a `version`, `git` or `path`."
    else
      base.extend (lib.composeManyExtensions ([ (final: prev: lib.genAttrs named (packageOf final prev)) ] ++ settings.overlays));
}

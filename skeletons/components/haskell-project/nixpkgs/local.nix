/**
  The project as one build sees it: a compiler and a variant can each change flags and components.

  # Arguments

  - `build`: an entry of ../matrix.nix. `ghcVersion`: that of its compiler.
  - The rest: as for ./default.nix.

  # Result

  - `chosen.<name>`: the project's `packages.<name>` and then the variant's, as a list.
  - `local.<name>`: the result of ./package-file.nix, with its `components`, and its `chosen` as `settings`.
  - `fromGit.<name>`: the result of ./package-file.nix for each `source-repository-package`.
  - `sourceOf`: a package's name to the result of ./source.nix.
  - `flagsOf`: a package's name to the flags that are set for it.
  - `flagged`: the packages that the project file sets flags for.
*/
{
  pkgs,
  lib,
  settings,
  fail,
  build,
  ghcVersion,
}:
let
  holds = import ./conditions.nix {
    inherit ghcVersion lib;
    platform = pkgs.stdenv.hostPlatform;
  };
  project = import ./project-file.nix {
    inherit
      fail
      holds
      lib
      settings
      ;
  };
  readPackage = import ./package-file.nix {
    inherit
      fail
      holds
      lib
      pkgs
      ;
  };
  readAll =
    folders:
    lib.listToAttrs (map (package: lib.nameValuePair package.name package) (map readPackage folders));
  described = readAll project.folders;

  chosen = lib.zipAttrs (
    [ settings.packages ] ++ lib.optional (build.variant != null) build.variant.packages
  );

  # The narrower setting wins. Cabal's flags ignore letter case.
  flagsOf =
    name:
    let
      forAll = builtins.intersectAttrs (described.${name}.flags or { }) (project.flagsOf "*");
      add =
        flags: layer: flags // lib.mapAttrs' (flag: lib.nameValuePair (lib.toLower flag)) layer.flags;
    in
    lib.foldl' add (forAll // project.flagsOf name) (chosen.${name} or [ ]);

  switches = {
    test = "tests";
    bench = "benchmarks";
  };

  complete =
    name: package:
    let
      isWanted = { kind, ... }: switches ? ${kind} -> project.wants name switches.${kind};
    in
    package
    // {
      settings = chosen.${name} or [ ];
      components = lib.filter isWanted (package.componentsWith (package.flags // flagsOf name));
    };
in
{
  inherit chosen flagsOf;
  inherit (project) flagged;
  local = lib.mapAttrs complete described;
  fromGit = readAll project.gitFolders;
  sourceOf = name: import ./source.nix { inherit fail lib readPackage; } name (chosen.${name} or [ ]);
}

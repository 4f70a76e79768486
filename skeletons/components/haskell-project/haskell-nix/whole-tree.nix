/**
  The source of a project that lies in a folder of the repository, and uses files from outside that folder.

  # Arguments

  - `root`: the repository. `subDir`: the project's folder in it.

  # Result

  - `src`: the whole repository, marked with that folder.
  - `module`: a module of the package set, for a Cabal project.
*/
{
  lib,
  haskellLib,
  root,
  subDir,
}:
let
  folder =
    path:
    haskellLib.cleanSourceWith {
      name = "source";
      src = root;
      subDir = lib.removePrefix "/" (toString (/. + "/${path}"));
      includeSiblings = true;
    };

  pathOf = unit: unit.pkg-src.path or "";
  goesUp = unit: unit.style or null == "local" && lib.elem ".." (lib.splitString "/" (pathOf unit));
in
{
  src = folder subDir;

  # Cabal's plan says `app/../core`. Given that, haskell.nix filters out both `app` and the package's .cabal file.
  module =
    { config, ... }:
    {
      packages = lib.listToAttrs (
        map (unit: lib.nameValuePair unit.id { src = lib.mkOverride 90 (folder (pathOf unit)); }) (
          lib.filter goesUp config.plan-json.install-plan or [ ]
        )
      );
    };
}

/**
  A Cabal or Stack project, built with each compiler, variant and cross target.

  # Arguments

  - `pkgs`: nixpkgs, with haskell.nix's overlay unless `backend = "nixpkgs"`. `lib` and `system` default to its own.
  - `inputs`: the flake's inputs. `cardano = true` needs `CHaP`.
  - `root`: the project's folder.
  - `settings`: the path of your haskell-project.nix, or what it would hold.
  - `hpack`: the folders, from `root`, of the packages that have a package.yaml. By default `src`, if it has one.
  - `wholeTree`: whether the packages use files outside `src`. By default, whether the project file has a `../`.

  # Result

  - `outputs`: `packages`, `apps` and `checks`, which are also attributes of their own.
  - `name`, `backend` and `compiler`, the default one.
  - `hsPkgs`: the Haskell packages. `raw`: the haskell.nix project, or nixpkgs' package set.
  - `variants.<prefix>`: `compiler`, `hsPkgs`, `raw`, `packages`, `apps` and `checks` of another build.
  - `executables.<name>`: by `package:exe:name`, and by bare name where that is unique.
  - `shells.<name>`: `{ compiler; project; tool; mkShell; }`, for shell.nix.
  - `haddock`: `{ packages; prologue; }` to their documentation as one site, in `share/doc`.
  - `extraJobs`: what only Hydra builds.
*/
{
  pkgs,
  lib ? pkgs.lib,
  system ? pkgs.stdenv.hostPlatform.system,
  inputs ? { },
  root,
  settings ? { },
  hpack ? null,
  wholeTree ? null,
}:
let
  read = import ./lib/settings.nix {
    name = "haskell-project";
    options = ./options/haskell-project.nix;
    inherit root settings;
    arguments = {
      inherit
        inputs
        lib
        pkgs
        system
        ;
    };
  };
  chosen = read.settings;
  fail = problem: throw "${read.file}: ${problem}";
  ifEnabled = lib.optionalAttrs chosen.enable;

  context = {
    settings = chosen;
    inherit
      fail
      hpack
      inputs
      lib
      matrix
      pkgs
      root
      system
      wholeTree
      ;
  };
  callPart =
    path: more:
    import path (builtins.intersectAttrs (builtins.functionArgs (import path)) context // more);

  matrix = callPart ./haskell-project/matrix.nix { };

  # Each backend gives `builds.<name>`, `coverage`, `documentation` and `apps`. See haskell-nix/default.nix.
  backendFolder = ./haskell-project + "/${lib.replaceStrings [ "." ] [ "-" ] chosen.backend}";
  backend =
    if builtins.pathExists backendFolder then
      callPart backendFolder { }
    else
      fail "this flake was not generated for the backend `${chosen.backend}`. Run `iog-flake generate`.";

  names = callPart ./haskell-project/names.nix { inherit (backend) builds; };
  coverageReports = callPart ./haskell-project/coverage.nix { inherit (backend) coverage; };

  outputs = {
    packages = ifEnabled (names.packages // coverageReports);
    apps = ifEnabled (names.apps // backend.apps);
    checks = ifEnabled names.checks;
  };

  shellOf = name: {
    inherit (names.builds.${name}) compiler;
    inherit (backend.builds.${name}) tool mkShell;
    project = project // {
      inherit (names.builds.${name}) compiler hsPkgs raw;
      variant = name;
      base = project;
    };
  };

  project = {
    inherit (read) file settings;
    inherit (chosen) name backend;
    inherit (matrix.default) compiler;
    inherit (outputs) packages apps checks;
    inherit outputs;

    hsPkgs = ifEnabled backend.builds.default.hsPkgs;
    raw = ifEnabled backend.builds.default.raw;
    variants = ifEnabled (removeAttrs names.builds [ "default" ]);
    executables = ifEnabled names.executables;
    extraJobs = ifEnabled names.extraJobs;
    haddock = callPart ./haskell-project/haddock.nix { inherit (backend) documentation; };

    shells = ifEnabled (
      {
        ${matrix.default.compiler} = shellOf "default";
      }
      // lib.mapAttrs (name: _: shellOf name) (lib.filterAttrs (_: build: build.cross == null) matrix)
    );
  };
in
project

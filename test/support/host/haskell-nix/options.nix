# The options of haskell.nix's modules/cabal-project.nix and project-common.nix, and the common package options.
{ lib, merge, haskellLib }:
let
  inherit (merge) anything bool lines list optionalString record set setOf string;
  each = names: option: lib.genAttrs (lib.splitString " " names) (_: option);
  required = name: throw "The option `${name}' was accessed but has no value defined.";

  # Null where nothing is said, so that a component falls back on its package, and that on the project.
  building =
    each "doCheck doCrossCheck doHaddock doHoogle doHyperlinkSource doQuickjump doCoverage dontStrip" (bool null)
    // each "enableProfiling enableLibraryProfiling enableShared enableStatic enableDWARF buildable" (bool null)
    // each "ghcOptions configureFlags setupHaddockFlags testFlags testWrapper" list
    // each "preBuild postBuild preCheck postCheck preInstall postInstall" lines
    // { profilingDetail = optionalString; };

  component = record (building // each "build-tools libs pkgconfig" list);
in
{
  project =
    each "index-state index-sha256 plan-sha256 evalSystem" optionalString
    // each "materialized checkMaterialization compilerSelection evalPackages evalSrc cabalProject" (anything null)
    // each "cabalProjectLocal cabalProjectFreeze configureArgs" lines
    // each "sha256map inputMap extra-hackage-tarballs source-repo-override" set
    // each "modules pkg-def-extras extra-hackages prebuilt-depends" list
    // each "supportHpack ignorePackageYaml useLocalGhcLib" (bool false)
    // {
      name = string "haskell-project";
      src = merge.single lib.isStringLike (required "src");
      compiler-nix-name = string (required "compiler-nix-name");
      cabalProjectFileName = string "cabal.project";
      builderVersion = merge.single lib.isInt 1;
      crossPlatforms = anything (_: [ ]);

      shell = record (
        each "packages components additional" (merge.single lib.isFunction null)
        // each "withHoogle withHaddock allToolDeps packageSetupDeps" (bool true)
        // each "exactDeps enableDWARF" (bool false)
        // each "inputsFrom buildInputs nativeBuildInputs" list
        // each "tools passthru" set
        // { name = optionalString; shellHook = string ""; crossPlatforms = merge.single lib.isFunction (_: [ ]); }
      );

      flake = record (
        each "crossPlatforms" (merge.single lib.isFunction null)
        // { packages = merge.single lib.isFunction haskellLib.selectProjectPackages; }
        // { variants = set; doCoverage = bool false; coverageProjectModule = anything { }; }
      );
    };

  packageSet = building // {
    package-keys = list;
    reinstallableLibGhc = bool true;
    packages = setOf (
      merge.submodule (
        building
        // {
          flags = setOf (bool null);
          patches = list;
          components = record (each "sublibs exes tests benchmarks" (setOf component) // { library = component; });
        }
      )
    );
  };
}

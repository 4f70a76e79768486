/** The options that any haskell.nix since mid-2023 declares in its modules/ folder. */
const words = (text: string): readonly string[] => text.trim().split(/\s+/);

/** What the module system itself takes. */
const moduleKeys = "_file _module _class key imports disabledModules config options";

export const projectOptions = words(`${moduleKeys}
  branchMap builderVersion cabal-install cabalProject cabalProjectFileName cabalProjectFreeze cabalProjectLocal cache
  checkMaterialization compiler-nix-name compilerSelection configureArgs crossPlatforms evalPackages evalSrc evalSystem
  extra-hackage-tarballs extra-hackages flake ghc ghcOverride hsPkgs ignorePackageYaml index-sha256 index-state inputMap
  lookupBranch materialized modules name nix-tools pkg-def-extras plan-sha256 prebuilt-depends resolverSha256 sha256map
  shell source-repo-override src stack-sha256 stackYaml supportHpack useLocalGhcLib`);

export const shellOptions = words(`
  additional allToolDeps buildInputs components crossPlatforms enableDWARF exactDeps exposePackagesVia inputsFrom name
  nativeBuildInputs packageSetupDeps packages passthru shellHook tools withHaddock withHoogle`);

export const flakeOptions = words("coverageProjectModule crossPlatforms doCoverage packages variants");

/** These can be set for all packages, for one, or for one component. */
const building = `
  buildable configureAllComponents configureFlags configureOptions contentAddressed doCheck doCoverage doCrossCheck
  doExactConfig doHaddock doHoogle doHyperlinkSource doQuickjump dontPatchELF dontStrip
  dontUpdateAutotoolsGnuConfigScripts enableDWARF enableDeadCodeElimination enableExecutableDynamic enableLibraryForGhci
  enableLibraryProfiling enableProfiling enableSeparateDataOutput enableShared enableStatic extraIncludeDirs
  extraLibDirs ghcOptions hardeningDisable keepConfigFiles keepGhc keepSource planned postBuild postCheck postConfigure
  postHaddock postInstall postPatch postUnpack preBuild preCheck preConfigure preHaddock preInstall prePatch preUnpack
  profilingDetail programOptions setupBuildFlags setupHaddockFlags setupInstallFlags shellHook testFlags testWrapper
  writeHieFiles`;

export const packageSetOptions = words(`${moduleKeys} ${building}
  bootPkgs builderVersion cabal cabalProjectLocal compiler crossTemplateHaskellSupport errorHandler evalPackages ghc
  hackage hsPkgs nonReinstallablePkgs package-ids-by-name package-keys packages plan plan-json plan-json-by-id
  preExistingPkgs prebuilt-depends reinstallableLibGhc setup-depends use-package-keys`);

export const packageOptions = words(`${building}
  allComponent cabal-generator components flags name package package-description-override patches revision
  revisionSha256 sha256 src`);

export const componentGroupNames = words("benchmarks exes foreignlibs library setup sublibs tests");

export const componentOptions = words(`${building}
  asmSources build-tools cSources cmmSources cxxSources depends extraSrcFiles frameworks hsSourceDirs includeDirs
  includes jsSources libs mainPath modules pkgconfig platforms plugins pre-existing`);

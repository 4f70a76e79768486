const beforeV4 = `debug systems project projects meta l name prompt welcomeMessage scripts env enterShell enable enabled
  extraOptions png optimization modules overlays sha256map cabalProjectLocal shellWithHoogle siteFolder includedPaths
  excludedPaths isCross stdenv hostPlatform buildPlatform default ghc8107 ghc927 ghc928 exe profiled`;

/** For `lostText`: the words of each generation's interface and template, which the new files say in other ways. */
export const vocabulary = {
  "iogx-v4": `mkHaskellProject mkShell mkHydraRequiredJob mkContainerFromCabalExe cabalProject _cabalProject shellArgs project
    appendOverlays compiler name src inputMap shell withHoogle mkDefault variants modules enableProfiling
    enableLibraryProfiling devShell devShells default cross preCommit extraOptions enable tools env scripts shellHook
    welcomeMessage includeMingwW64HydraJobs includeProfiledHydraJobs readTheDocs siteFolder combinedHaddock nixpkgsArgs
    isCross stdenv hostPlatform buildPlatform debug check pre commit haskellCompilerVersion index state utils filterEmptyStrings`,
  "iogx-v5": `cabalProject project compiler name src cleanSource cleanSources inputMap mkDefault variants modules
    enableProfiling enableLibraryProfiling projectVariants tool tools allTools ghc mkShell shell shellFor devShells default
    buildInputs nativeBuildInputs shellHook preCommitCheck check run enabledPackages package components exes wrapper
    overlay overlays crypto extra eachDefaultSystem eachSystem utils numtide stdenv hostPlatform args ps full`,
  "iogx-v3": `${beforeV4} iogxRepoRoot haskellProject haskellProjects supportedCompilers defaultCompiler nixpkgsConfig
    enableCrossCompilation defaultChangelogPackages enableCombinedHaddock projectPackagesWithHaddock
    combinedHaddockPrologue includeDefaultOutputs haskellCompiler shell`,
  "iogx-v2": `${beforeV4} haskellCompilers defaultHaskellCompiler shouldCrossCompile includeProfiledBuilds x jobs
    includePreCommitCheck haskellProjectFile perSystemOutputsFile topLevelOutputsFile shellFile hydraJobsFile
    readTheDocsFile preCommitCheckFile systemized flakeOutputsPrefix defaultCompiler crossSystem deferPluginErrors shaMap
    cabalConfig extraHaddockPackages haddockPrologue buildSystems excludeProfiledHaskell blacklistedJobs
    enablePreCommitCheck`,
  "iogx-v1": `${beforeV4} systemized flakeopts ghc deferPluginErrors enableProfiling optional cabalProject appendOverlays
    compiler src shell withHoogle inputMap flakeOutputsPrefix haskellCompilers defaultHaskellCompiler haskellCrossSystem
    haskellProjectFile perSystemOutputs perSystemOutputsFile shellModuleFile shellName shellPrompt shellWelcomeMessage
    includeHydraJobs excludeProfiledHaskellFromHydraJobs blacklistedHydraJobs enableHydraPreCommitCheck
    readTheDocsSiteDir readTheDocsHaddockPrologue readTheDocsExtraHaddockPackages preCommitCheckHooks _ options`,
};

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
};

/** For `lostText`: the words of each generation's interface and template, which the new files say in other ways. */
export const vocabulary = {
  "iogx-v4": `mkHaskellProject mkShell mkHydraRequiredJob mkContainerFromCabalExe cabalProject _cabalProject shellArgs project
    appendOverlays compiler name src inputMap shell withHoogle mkDefault variants modules enableProfiling
    enableLibraryProfiling devShell devShells default cross preCommit extraOptions enable tools env scripts shellHook
    welcomeMessage includeMingwW64HydraJobs includeProfiledHydraJobs readTheDocs siteFolder combinedHaddock nixpkgsArgs
    isCross stdenv hostPlatform buildPlatform debug check pre commit haskellCompilerVersion index state utils filterEmptyStrings`,
};

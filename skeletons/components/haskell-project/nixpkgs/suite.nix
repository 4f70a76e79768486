/**
  A test suite or benchmark, built on top of its installed package.

  # Arguments

  - `package` and `whole`: as for ./components.nix. `has`: whether the package has a component of a kind.
  - `component`: `{ kind; name; }`. `valuesOf`: the name of one of its options to all that is set for it.

  # Result

  - `program`: the suite, in `bin`. `check`: the log of a test suite's run.
*/
{
  pkgs,
  lib,
  fail,
  package,
  whole,
  has,
  component,
  valuesOf,
}:
let
  inherit (pkgs.haskell.lib.compose) overrideCabal;
  inherit (component) kind name;
  ghcOptions = import ./ghc-options.nix { inherit lib fail; };
  listOf = option: lib.concatLists (valuesOf option);

  # Cabal can configure one component, against the installed library. A custom Setup.hs may expect them all.
  alone = !package.hasCustomSetup;
  target = "${kind}:${name}";

  built = overrideCabal (old: {
    isLibrary = false;
    doHaddock = false;
    doCoverage = false;
    doCheck = kind == "test";
    doBenchmark = kind == "bench";
    enableSeparateBinOutput = false;
    enableSeparateDataOutput = false;
    buildTarget = target;
    buildDepends = old.buildDepends or [ ] ++ lib.optional (alone && has "lib") whole;
    buildTools = old.buildTools or [ ] ++ lib.optional (has "exe") whole ++ listOf "buildTools";
    configureFlags =
      old.configureFlags or [ ]
      # Cabal refuses a component beside the `--enable-tests` that nixpkgs gives first.
      ++ lib.optionals alone [
        target
        "--disable-tests"
        "--disable-benchmarks"
      ]
      # No data files are installed, so the suite finds them in the source.
      ++ [
        "--datadir=${package.src}/${package.dataDir}"
        "--datasubdir=."
      ]
      ++ ghcOptions (listOf "ghcOptions");
  }) whole;

  testArguments = [ name ] ++ map (flag: "--test-option=${flag}") (listOf "testFlags");
in
{
  program = overrideCabal (_: {
    pname = "${package.name}-${kind}-${name}";
    mainProgram = name;
    checkPhase = ":";
    installPhase = ''
      name=${lib.escapeShellArg name}
      # Cabal adds "Stub" to the program of a detailed-0.9 test suite.
      [ -d "dist/build/''${name}Stub" ] && built=''${name}Stub || built=$name
      install -D "dist/build/$built/$built" "$out/bin/$name"
    '';
  }) built;

  check = overrideCabal (old: {
    pname = "${package.name}-test-${name}-check";
    preCheck = ''
      ${toString (old.preCheck or "")}
      checkFlagsArray+=(${lib.escapeShellArgs testArguments})
      ${lib.concatLines (valuesOf "preCheck")}
    '';
    installPhase = "mkdir -p $out && cp dist/test/*.log $out";
  }) built;
}

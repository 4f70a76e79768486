/**
  The components of one local package. nixpkgs builds its libraries and executables in one derivation.
  Each test suite and benchmark is built on top of that, so a failing test breaks only its own check.

  # Arguments

  - `package`: an entry of `local` from ./package-set.nix. `whole`: its derivation.

  # Result

  - `components` and `checks`: by `package:kind:name`.
  - `withSuites`: `whole` with the dependencies of its tests and benchmarks, for a shell.
*/
{
  pkgs,
  lib,
  fail,
  package,
  whole,
}:
let
  inherit (pkgs.haskell.lib.compose) overrideCabal;
  ghcOptions = import ./ghc-options.nix { inherit lib fail; };

  groups = {
    test = "tests";
    bench = "benchmarks";
  };
  valuesOf =
    { kind, name }:
    option:
    lib.remove null (map (layer: layer.components.${groups.${kind}}.${name}.${option} or null) package.settings);
  listOf = component: option: lib.concatLists (valuesOf component option);
  lastWord = switches: lib.last ([ true ] ++ lib.remove null switches);

  present = lib.filter (one: groups ? ${one.kind} -> lastWord (valuesOf one "buildable")) package.components;
  has = kind: lib.any (one: one.kind == kind) present;
  isRun = one: one.kind == "test" && lastWord (lib.catAttrs "doCheck" package.settings ++ valuesOf one "doCheck");

  # A copy does not refer to the libraries, which would bring in all of GHC. Private executables are in libexec.
  executable =
    name:
    pkgs.runCommand (lib.strings.sanitizeDerivationName "${package.name}-exe-${name}-${whole.version}")
      {
        passthru = {
          inherit (whole) version;
          exeName = name;
        };
        meta = builtins.intersectAttrs { description = null; homepage = null; license = null; } whole.meta // {
          mainProgram = name;
        };
      }
      ''
        name=${lib.escapeShellArg name}
        program=${lib.getBin whole}/bin/$name
        [ -e "$program" ] || program=$(find ${whole}/libexec -name "$name" -type f)
        install -D -t $out/bin "$program"
      '';

  # Cabal can configure one component, against the installed library. A custom Setup.hs may expect them all.
  suite =
    { kind, name }@component:
    more:
    let
      alone = !package.hasCustomSetup;
      target = "${kind}:${name}";
    in
    overrideCabal (
      old:
      {
        isLibrary = false;
        doHaddock = false;
        doCoverage = false;
        doCheck = kind == "test";
        doBenchmark = kind == "bench";
        enableSeparateBinOutput = false;
        enableSeparateDataOutput = false;
        buildTarget = target;
        buildDepends = old.buildDepends or [ ] ++ lib.optional (alone && has "lib") whole;
        buildTools = old.buildTools or [ ] ++ lib.optional (has "exe") whole ++ listOf component "buildTools";
        configureFlags =
          old.configureFlags or [ ]
          ++ lib.optionals alone [ target "--disable-tests" "--disable-benchmarks" ]
          ++ [ "--datadir=${package.src}/${package.dataDir}" "--datasubdir=." ]
          ++ ghcOptions (listOf component "ghcOptions");
      }
      // more old
    ) whole;

  # Cabal adds "Stub" to the program of a `detailed-0.9` test suite.
  program =
    { kind, name }@component:
    suite component (_: {
      pname = "${package.name}-${kind}-${name}";
      mainProgram = name;
      checkPhase = ":";
      installPhase = ''
        name=${lib.escapeShellArg name}
        [ -d "dist/build/''${name}Stub" ] && built=''${name}Stub || built=$name
        install -D "dist/build/$built/$built" "$out/bin/$name"
      '';
    });

  check =
    { name, ... }@component:
    suite component (old: {
      pname = "${package.name}-test-${name}-check";
      preCheck = lib.concatLines (
        [
          (toString (old.preCheck or ""))
          "checkFlagsArray+=(${lib.escapeShellArgs ([ name ] ++ map (flag: "--test-option=${flag}") (listOf component "testFlags"))})"
        ]
        ++ valuesOf component "preCheck"
      );
      installPhase = "mkdir -p $out && cp dist/test/*.log $out";
    });

  derivationOf =
    component:
    if groups ? ${component.kind} then
      program component
    else if component.kind == "exe" then
      executable component.name
    else
      whole;

  byId = make: list: lib.listToAttrs (map (one: lib.nameValuePair "${package.name}:${one.kind}:${one.name}" (make one)) list);
in
{
  components = byId derivationOf present;
  checks = byId check (lib.filter isRun present);
  withSuites = overrideCabal (_: {
    doCheck = lib.any isRun present;
    doBenchmark = has "bench";
  }) whole;
}

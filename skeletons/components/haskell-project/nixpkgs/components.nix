/**
  The components of one local package. nixpkgs builds its libraries and executables in one derivation.
  Each test suite and benchmark is built on top of that, so a failing test breaks only its own check.

  # Arguments

  - `package`: an entry of `local` from ./local.nix. `whole`: its derivation.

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
  groups = {
    test = "tests";
    bench = "benchmarks";
  };
  isSuite = component: groups ? ${component.kind};

  valuesOf =
    { kind, name }:
    option:
    lib.remove null (
      map (layer: layer.components.${groups.${kind}}.${name}.${option} or null) package.settings
    );
  lastWord = switches: lib.last ([ true ] ++ lib.remove null switches);

  present = lib.filter (one: isSuite one -> lastWord (valuesOf one "buildable")) package.components;
  has = kind: lib.any (one: one.kind == kind) present;
  isRun =
    one:
    one.kind == "test" && lastWord (lib.catAttrs "doCheck" package.settings ++ valuesOf one "doCheck");

  suiteOf =
    component:
    import ./suite.nix {
      inherit
        component
        fail
        has
        lib
        package
        pkgs
        whole
        ;
      valuesOf = valuesOf component;
    };

  about = builtins.intersectAttrs {
    description = null;
    homepage = null;
    license = null;
  } whole.meta;

  # A copy leaves the libraries behind, which would bring in all of GHC. Private executables are in libexec.
  executable =
    name:
    pkgs.runCommand (lib.strings.sanitizeDerivationName "${package.name}-exe-${name}-${whole.version}")
      {
        passthru = {
          inherit (whole) version;
          exeName = name;
        };
        meta = about // {
          mainProgram = name;
        };
      }
      ''
        name=${lib.escapeShellArg name}
        program=${lib.getBin whole}/bin/$name
        [ -e "$program" ] || program=$(find ${whole}/libexec -name "$name" -type f)
        install -D -t $out/bin "$program"
      '';

  derivationOf =
    component:
    if isSuite component then
      (suiteOf component).program
    else if component.kind == "exe" then
      executable component.name
    else
      whole;

  idOf = { kind, name }: "${package.name}:${kind}:${name}";
  byId = make: list: lib.listToAttrs (map (one: lib.nameValuePair (idOf one) (make one)) list);
in
{
  components = byId derivationOf present;
  checks = byId (test: (suiteOf test).check) (lib.filter isRun present);
  withSuites = pkgs.haskell.lib.compose.overrideCabal (_: {
    doCheck = lib.any isRun present;
    doBenchmark = has "bench";
  }) whole;
}

/**
  What a haskell.nix project holds of its own.

  haskell.nix keys packages by unit id, one for each component, and its own names for outputs have
  changed over time. So the names are made here, from what each unit says about itself.

  # Result

  A function from a project to:

  - `packages`: the names of the local packages.
  - `components` and `checks`: by `package:kind:name`.
  - `libraries`: the main libraries, by package.
*/
{ lib }:
project:
let
  units = lib.attrValues (project.args.flake.packages project.hsPkgs);
  fromUnits = select: lib.foldl' (all: unit: all // select unit.identifier.name unit) { } units;
  withIds = package: kind: lib.mapAttrs' (name: lib.nameValuePair "${package}:${kind}:${name}");

  # Older pins do not say which program a derivation holds.
  program = drv: drv // { meta = drv.meta // { mainProgram = drv.exeName; }; };

  libraries = fromUnits (
    package: unit: lib.optionalAttrs (unit.components ? library) { ${package} = unit.components.library; }
  );

  components =
    lib.mapAttrs' (package: lib.nameValuePair "${package}:lib:${package}") libraries
    // fromUnits (
      package:
      { components, ... }:
      withIds package "lib" components.sublibs
      // withIds package "flib" components.foreignlibs
      // lib.mapAttrs (_: program) (
        withIds package "exe" components.exes
        // withIds package "test" components.tests
        // withIds package "bench" components.benchmarks
      )
    );
in
{
  inherit components libraries;
  packages = lib.attrNames (lib.groupBy (id: lib.head (lib.splitString ":" id)) (lib.attrNames components));
  checks = fromUnits (
    package: unit: withIds package "test" (removeAttrs unit.checks [ "recurseForDerivations" ])
  );
}

# Stands in for importing cabal2nix's output, behind callCabal2nix and callHackage.
# A local package gets its dependencies from the plan; any other package gets none.
lib: self: super:
let
  localPackages = (lib.importJSON <iog-flake-plans/project.json>).packages;

  expression =
    { name, src, extraCabal2nixOptions ? "", ... }:
    let
      parsed = builtins.parseDrvName name;
      package = lib.findFirst (each: each.name == name) {
        inherit (parsed) name;
        version = if parsed.version == "" then "0" else parsed.version;
        components = [ { kind = "lib"; name = parsed.name; depends = [ ]; } ];
      } localPackages;

      ofKind = kind: lib.filter (component: component.kind == kind) package.components;
      namesIn = components: lib.remove package.name (lib.unique (lib.concatMap (each: each.depends) components));
      isLocal = dependency: lib.any (each: each.name == dependency) localPackages;
      programs = ofKind "exe";

      build =
        args:
        let
          depends = kind: map (dependency: args.${dependency} or null) (namesIn (ofKind kind));
        in
        args.mkDerivation (
          {
            pname = package.name;
            inherit (package) version;
            inherit src;
            isLibrary = ofKind "lib" != [ ];
            isExecutable = programs != [ ];
            libraryHaskellDepends = depends "lib";
            executableHaskellDepends = depends "exe";
            testHaskellDepends = depends "test";
            benchmarkHaskellDepends = depends "bench";
            configureFlags = lib.filter (lib.hasPrefix "-f") (lib.splitString " " extraCabal2nixOptions);
            license = lib.licenses.bsd3;
          }
          // lib.optionalAttrs (lib.length programs == 1) { mainProgram = (lib.head programs).name; }
        );
    in
    # The stand-in for Hackage is not complete, so only local dependencies must be found.
    lib.setFunctionArgs build (
      lib.genAttrs (namesIn package.components) (each: !isLocal each) // { mkDerivation = false; }
    );
in
{
  haskellSrc2nix = args: super.haskellSrc2nix args // expression args;
}

# What nix-tools would write for a package, from the harness's description of it. Only a local one has a `src`.
{ package, src }:
{ pkgs, hsPkgs, ... }:
let
  inherit (pkgs) lib;
  isMainLibrary = component: component.kind == "lib" && component.name == package.name;

  # A Cabal project takes the dependencies from plan.json instead, and passes an empty `hsPkgs` here.
  describe = component: {
    buildable = true;
    hsSourceDirs = component.sourceDirs or [ ];
    depends = map (name: hsPkgs.${name}) (lib.filter (name: hsPkgs.${name}.isLocal or false) component.depends);
  };
  group =
    kind:
    lib.listToAttrs (
      map (each: lib.nameValuePair each.name (describe each)) (
        lib.filter (each: each.kind == kind && !isMainLibrary each) package.components
      )
    );
  library = lib.findFirst isMainLibrary null package.components;
in
{
  inherit (package) flags;
  src = lib.mkDefault src;
  package = {
    identifier = { inherit (package) name version; };
    specVersion = "3.0";
    license = "BSD-3-Clause";
    buildType = "Simple";
    isLocal = src != null;
    detailLevel = if src != null then "FullDetails" else "MinimalDetails";
  } // lib.genAttrs [ "copyright" "maintainer" "author" "homepage" "url" "synopsis" "description" ] (_: "");
  components =
    lib.mapAttrs (_: group) { sublibs = "lib"; foreignlibs = "flib"; exes = "exe"; tests = "test"; benchmarks = "bench"; }
    // lib.optionalAttrs (library != null) { library = describe library; };
}

/**
  The options in `settings` that only haskell.nix supports.

  # Result

  A list of their names, such as `[ "crossTargets" "variants.fast.modules" ]`.
*/
{ lib, settings }:
let
  isSet = value: value != null && value != false && value != "" && value != [ ] && value != { };
  among = names: owner: lib.filter (name: isSet owner.${name}) names;
  below = prefix: map (name: "${prefix}.${name}");
  inEach =
    find: owners: lib.concatLists (lib.mapAttrsToList (name: owner: below name (find owner)) owners);

  # nixpkgs builds a package's libraries and executables in one go, so they have no settings of their own.
  inComponent =
    component:
    lib.optional (component.buildable != null) "buildable"
    ++ among [ "buildTools" "ghcOptions" ] component;
  inPackage =
    { components, ... }:
    below "components" (
      below "library" (inComponent components.library)
      ++ inEach (inEach inComponent) { inherit (components) exes foreignlibs sublibs; }
    );

  inVariant =
    owner:
    among [ "cabalProjectLocal" "extraArgs" "modules" ] owner
    ++ below "packages" (inEach inPackage owner.packages);
in
among [
  "cardano"
  "crossTargets"
  "evalSystem"
  "indexState"
  "inputMap"
  "materialized"
  "pkgconfigMappings"
  "sha256map"
] settings
++ inVariant settings
++ below "variants" (inEach inVariant settings.variants)

# A function from names of packages to those and the project's own, as far as they have Haddock pages.
{
  pkgs,
  lib,
  project,
}:
others:
let
  own = map (package: package.identifier.name) (
    lib.attrValues (pkgs.haskell-nix.haskellLib.selectProjectPackages project.hsPkgs)
  );
  hasPages = name: project.hsPkgs.${name}.components.library or { } ? doc;
in
lib.filter hasPages (lib.unique (own ++ others))

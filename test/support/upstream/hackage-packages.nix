# Stands in for nixpkgs' hackage-packages.nix: the real `mkDerivation` for each name, with no dependencies.
packages:
{
  pkgs,
  lib,
  callPackage,
}:
self:
lib.mapAttrs (
  _: package:
  callPackage (
    { mkDerivation, ... }:
    mkDerivation {
      inherit (package) pname version broken;
      sha256 = lib.fakeSha256;
      # nixpkgs appends to cabal-install's.
      postInstall = "";
      isLibrary = true;
      isExecutable = true;
      license = lib.licenses.bsd3;
      mainProgram = { cabal-install = "cabal"; ShellCheck = "shellcheck"; }.${package.pname} or package.pname;
    }
  ) { }
) packages

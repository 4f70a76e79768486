# Every file in packages/ is an overlay. They apply in the order of their names, before the caller's.
{
  system ? localSystem.system or localSystem,
  localSystem ? builtins.currentSystem,
  crossSystem ? null,
  config ? { },
  overlays ? [ ],
}:
let
  lib = import ./lib.nix;
  files = builtins.filter (lib.hasSuffix ".nix") (builtins.attrNames (builtins.readDir ./packages));
  ownOverlays = map (file: import (./packages + "/${file}")) files;
  forTarget = crossSystem: import ./. { inherit system crossSystem config overlays; };

  base = final: {
    inherit lib config overlays;
    inherit (final.stdenv.hostPlatform) system;
    path = ./.;
    pkgs = final;
    buildPackages = if crossSystem == null then final else forTarget null;
    pkgsBuildBuild = final.buildPackages;
    pkgsBuildHost = final.buildPackages;
    pkgsCross = builtins.mapAttrs (_: forTarget) lib.systems.examples;
    callPackage = lib.callPackageWith final;
    extend = overlay: final.appendOverlays [ overlay ];
    appendOverlays =
      more:
      import ./. {
        inherit system crossSystem config;
        overlays = overlays ++ more;
      };

    # What the stand-ins share among themselves. Real nixpkgs has no such attribute.
    standIn = rec {
      buildPlatform = lib.systems.elaborate system;
      hostPlatform = if crossSystem == null then buildPlatform else lib.systems.elaborate crossSystem;
    };
  };
in
assert lib.assertMsg (builtins.isAttrs config || lib.isFunction config) "nixpkgs: `config` must be a set";
assert lib.assertMsg (builtins.isList overlays && builtins.all lib.isFunction overlays)
  "nixpkgs: `overlays` must be a list of functions";
lib.fix (lib.extends (lib.composeManyExtensions (ownOverlays ++ overlays)) base)

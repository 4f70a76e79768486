# A function from nix2container and an executable to an image. `iog-flake add containers` is the declarative way.
{ pkgs, lib }:
nix2container:
{
  exe,
  name ? null,
  description ? null,
  sourceUrl ? null,
  packages ? null,
}:
let
  programs =
    name: paths:
    pkgs.buildEnv {
      inherit name paths;
      pathsToLink = [ "/bin" ];
    };

  licenses = lib.toList exe.meta.license or [ ];
  labels = lib.filterAttrs (_: value: value != null) {
    "org.opencontainers.image.license" = if licenses == [ ] then null else (lib.head licenses).spdxId or null;
    "org.opencontainers.image.description" = description;
    "org.opencontainers.image.source" = sourceUrl;
  };
in
nix2container.buildImage {
  name = lib.defaultTo exe.exeName name;
  config = { entryPoint = [ (lib.getExe exe) ]; } // lib.optionalAttrs (labels != { }) { Labels = labels; };
  copyToRoot = [
    (programs "base" [
      pkgs.bashInteractive
      pkgs.coreutils
    ])
    pkgs.cacert
    pkgs.fakeNss
  ]
  ++ lib.optional (packages != null && packages != [ ]) (programs "user" packages);
}

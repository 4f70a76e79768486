/**
  Any outputs of your own, for one system: `packages.hello` here becomes `packages.<system>.hello`.

  # Arguments

  - `pkgs`: nixpkgs. `lib` and `system` default to its own.
  - `inputs`: the flake's inputs.
  - `root`: the project's folder.
  - `settings`: the path of your per-system-outputs.nix, or what it would hold.
  - `project`: the result of haskell-project.nix, if there is one.
  - `shell`: the result of shell.nix, if there is one.

  # Result

  - `outputs`: what the file holds.
*/
{
  pkgs,
  lib ? pkgs.lib,
  system ? pkgs.stdenv.hostPlatform.system,
  inputs ? { },
  root,
  settings ? { },
  project ? null,
  shell ? null,
}:
let
  read = import ./lib/settings.nix {
    name = "per-system-outputs";
    options = ./options/per-system-outputs.nix;
    inherit root settings;
    arguments = {
      inherit
        inputs
        lib
        pkgs
        system
        ;
    }
    // lib.optionalAttrs (builtins.isAttrs project) {
      inherit project;
      inherit (project) compiler;
    }
    // lib.optionalAttrs (builtins.isAttrs shell) { inherit shell; };
  };
in
{
  inherit (read) file settings;
  outputs = lib.optionalAttrs read.settings.enable (
    removeAttrs read.given [
      "enable"
      "override"
    ]
  );
  overrides = read.settings.override;
  keepsNames = true;
}

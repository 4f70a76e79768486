# The project of haskell-project.nix, in the shape of ./project-outputs.nix.
{
  inputs,
  pkgs,
  lib,
  system,
  project,
  shell,
}:
let
  documents = import ../iog-flake/read-the-docs.nix {
    inherit inputs pkgs project;
    root = ../..;
    settings = ../read-the-docs.nix;
  };

  extras =
    lib.optionalAttrs (builtins.pathExists ../read-the-docs.nix) documents.outputs.packages
    // lib.optionalAttrs (builtins.pathExists ../pre-commit.nix) {
      pre-commit-check = import ./pre-commit-check.nix { inherit inputs pkgs shell; };
    };
in
import ./project-outputs.nix { inherit inputs pkgs lib system; } {
  base = project.raw;
  shellOf = name: _: shell.outputs.devShells.${name};
  extrasOf = _: extras;
  hasWindowsJobs = lib.elem "mingwW64" project.settings.crossTargets;
  hasProfiledJobs = false;
}

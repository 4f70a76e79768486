# The project of haskell-project.nix, in the shape of ./project-outputs.nix.
{
  inputs,
  pkgs,
  lib,
  system,
  project,
  shell,
}:
import ./project-outputs.nix { inherit inputs pkgs lib system; } {
  base = project.raw;
  shellOf = name: _: shell.outputs.devShells.${name};
  extrasOf = _: { };
}

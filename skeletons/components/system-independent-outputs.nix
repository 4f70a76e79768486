/**
  Any outputs of your own that have no system, such as `overlays`, `nixosModules` or `lib`.

  # Arguments

  - `lib`: nixpkgs' library.
  - `inputs`: the flake's inputs.
  - `root`: the project's folder.
  - `settings`: the path of your system-independent-outputs.nix, or what it would hold.

  # Result

  - `outputs`: what the file holds.
*/
{
  lib,
  inputs ? { },
  root,
  settings ? { },
}:
let
  read = import ./lib/settings.nix {
    name = "system-independent-outputs";
    options = ./options/system-independent-outputs.nix;
    arguments = { inherit inputs lib; };
    inherit root settings;
  };
in
{
  inherit (read) file settings;
  outputs = lib.optionalAttrs read.settings.enable (removeAttrs read.given [ "enable" ]);
  keepsNames = true;
}

/**
  An executable with what `executables.<name>` asks to install beside it.

  # Arguments

  - `pkgs`: the nixpkgs of the executable's build, which for a cross target is the cross one.
  - `settings`: the options of this executable.
  - `name`: its bare name. `drv`: the executable as the backend built it.

  # Result

  A derivation with `meta.mainProgram`.
*/
{
  pkgs,
  settings,
  name,
  drv,
}:
drv

/**
  Development shells: `default`, one for each compiler and variant of the Haskell project, and the named ones.

  # Arguments

  - `pkgs`: nixpkgs. `lib` and `system` default to its own.
  - `inputs`: the flake's inputs.
  - `root`: the project's folder.
  - `settings`: the path of your shell.nix, or what it would hold.
  - `project`: the result of haskell-project.nix, if there is one.
  - `extensions`: the results of other components. The `shell` of each is added to the shells.

  # Result

  - `outputs.devShells`: the shells, by name.
  - `tools`: the default shell's Haskell tools, by name.
  - `packages`: the packages that your files list for the default shell.
*/
{
  pkgs,
  lib ? pkgs.lib,
  system ? pkgs.stdenv.hostPlatform.system,
  inputs ? { },
  root,
  settings ? { },
  project ? null,
  extensions ? [ ],
}:
let
  # The Haskell side of each shell. Without a project there is one shell, and it has none.
  toolchains = { default = null; } // project.shells or { };

  # Your files are read once for each toolchain, so that their `compiler` and `project` are that shell's own.
  readFor =
    toolchain: options: settings:
    import ./lib/settings.nix {
      name = "shell";
      inherit options root settings;
      arguments = {
        inherit
          inputs
          lib
          pkgs
          system
          ;
      }
      // lib.optionalAttrs (builtins.isAttrs project) {
        project = toolchain.project or project;
        compiler = toolchain.compiler or project.compiler;
      };
    };
  readings = lib.mapAttrs (_: toolchain: readFor toolchain ./options/shell.nix settings) toolchains;
  inherit (readings.default) file;

  build =
    key: toolchain: chosen:
    import ./shell/assemble.nix {
      inherit
        extensions
        file
        lib
        pkgs
        toolchain
        ;
      settings = chosen;
      name = nameOf key chosen;
      readFragment = readFor toolchain ./options/shell-fragment.nix;
    };

  nameOf =
    key: chosen:
    let
      shared = readings.default.settings.name;
      base = if shared != null then shared else project.name or "nix-shell";
    in
    if key == "default" then
      base
    else if chosen.name != null && chosen.name != shared then
      chosen.name
    else
      "${base}-${key}";

  buildNamed =
    key: chosen:
    let
      compiler = if chosen.compiler == null then "default" else chosen.compiler;
    in
    if toolchains ? ${key} then
      throw "${file}: there is a shell named `${key}` already. Give `shells.${key}` another name"
    else if !toolchains ? ${compiler} then
      throw "${file}: `shells.${key}.compiler` is `${compiler}`, but the project has only: ${toString (builtins.attrNames toolchains)}"
    else
      build key toolchains.${compiler} readings.${compiler}.settings.shells.${key};

  shells =
    lib.mapAttrs (key: toolchain: build key toolchain readings.${key}.settings) toolchains
    // lib.mapAttrs buildNamed readings.default.settings.shells;

  whenEnabled = lib.optionalAttrs readings.default.settings.enable;
in
{
  inherit (readings.default) file settings;
  tools = whenEnabled shells.default.tools;
  packages = lib.optionals readings.default.settings.enable shells.default.packages;
  outputs.devShells = whenEnabled (lib.mapAttrs (_: built: built.shell) shells);
}

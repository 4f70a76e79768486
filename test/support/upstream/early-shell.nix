/**
  What the shell's file of iogx v1, v2 or v3 asks for, when it is called as iogx called it.

  - `old`: the folder with the files from before the upgrade. `file`: the shell's file in it.
  - `flake`: the upgraded flake, which lends its inputs, `pkgs` and project.
*/
{
  generation,
  old,
  file,
  flake,
  lib,
  system,
}:
let
  components = lib.filterAttrs (name: _: lib.hasInfix ":" name) flake.packages.${system} or { };
  own = lib.filterAttrs (name: _: lib.length (lib.splitString ":" name) == 3) components;
  inherit (lib.head (lib.attrValues own)) project;
  pkgs = if own == { } then import flake.inputs.nixpkgs { inherit system; } else project.pkgs;

  plain = flake.inputs // { self = flake; iogx.inputs = flake.inputs; };
  select =
    depth: value:
    if depth == 0 || !lib.isAttrs value then
      value
    else
      lib.mapAttrs (_: select (depth - 1)) value // value.${system} or { };
  selected = select 3 plain;

  tree =
    folder:
    lib.mapAttrs' (
      name: kind:
      lib.nameValuePair (lib.removeSuffix ".nix" name) (
        if kind == "directory" then tree (folder + "/${name}") else call (import (folder + "/${name}"))
      )
    ) (builtins.readDir folder);

  arguments = {
    inherit pkgs project system;
    inputs = if generation == "iogx-v3" then plain else selected;
    inputs' = if generation == "iogx-v3" then selected else plain;
    systemized-inputs = plain;
    haskell-nix-project = project;
    haskellProject = project;
    flakeopts.repoRoot = old;
    lib = lib // builtins;
    l = lib // builtins;
    repoRoot = tree old;
    nix = tree (old + "/nix");
    iogxRepoRoot = null;
  };
  call = value: if lib.isFunction value then value (builtins.intersectAttrs (lib.functionArgs value) arguments) else value;

  shell = lib.optionalAttrs (builtins.pathExists (old + "/${file}")) (call (import (old + "/${file}")));
in
{
  packages = map (package: package.name) shell.packages or [ ];
  scripts = lib.mapAttrs (_: script: script.exec) (
    lib.filterAttrs (_: script: script.enable or script.enabled or true) shell.scripts or { }
  );
  env = lib.mapAttrs (_: toString) shell.env or { };
  hook = shell.enterShell or "";
}

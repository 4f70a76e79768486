/**
  Sphinx with the chosen extensions.

  # Result

  - `toolchain`: a package with `bin/sphinx-build`.
  - `programs`: what else a build needs on its PATH.
*/
{
  pkgs,
  lib,
  chosen,
  fail,
}:
let
  # nixpkgs spells these names with dashes today, and spelt some with underscores before 2024.
  byName =
    python: name:
    python.${builtins.replaceStrings [ "_" "." ] [ "-" "-" ] (lib.toLower name)} or python.${name}
      or python.${builtins.replaceStrings [ "-" ] [ "_" ] name}
        or (fail "`pythonPackages` names `${name}`, which nixpkgs' python3Packages does not have");

  resolve = python: map (package: if lib.isString package then byName python package else package);

  extensions = python: resolve python (lib.toFunction chosen.pythonPackages python);

  basics = [
    "sphinx"
    "sphinx-rtd-theme"
  ];
in
if chosen.toolchain == null then
  {
    toolchain = pkgs.python3.withPackages (python: resolve python basics ++ extensions python);
    # An extension brings its programs along, such as `plantuml`, only as a direct input of a build.
    programs = chosen.packages ++ extensions pkgs.python3.pkgs;
  }
else if chosen.pythonPackages == [ ] then
  {
    inherit (chosen) toolchain;
    programs = chosen.packages;
  }
else
  fail "`toolchain` replaces `pythonPackages`. Keep one of them"

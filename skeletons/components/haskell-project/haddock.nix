/**
  The Haddock pages of several packages as one site, with one index, one search, and links between them.

  # Arguments

  - `documentation`: the backend's. It takes package names, or `[ ]` for all local libraries, and gives
    `{ ghc; docs.<package>; }`. Each of `docs` holds, at any depth, a folder with `<package>.haddock`.

  # Result

  A function from `{ packages; prologue; }` to a derivation with `share/doc/index.html`.
*/
{
  pkgs,
  lib,
  settings,
  documentation,
}:
{
  packages ? [ ],
  prologue ? "",
}:
let
  inherit (documentation (if packages == null then [ ] else packages)) ghc docs;
in
pkgs.runCommand "combined-haddock" {
  nativeBuildInputs = [
    ghc
    pkgs.jq
  ];
  title = settings.name;
  prologue = toString prologue;
  passAsFile = [ "prologue" ];
  packageDocs = lib.mapAttrsToList (name: doc: "${name}=${doc}") docs;
  # Haddock reads and writes in the locale's encoding.
  LANG = "C.UTF-8";
} (builtins.readFile ./combine-haddock.sh)

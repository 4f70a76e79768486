/**
  Turns options for GHC into `configureFlags`. nixpkgs splits those at every space, and heeds no quotes.
*/
{ lib, fail }:
let
  flagsFor =
    option:
    if builtins.match ".*\".*[[:space:]].*\".*" option != null then
      fail "the nixpkgs backend cannot pass the quoted space in `${option}` to GHC. Put the option in the .cabal file."
    else
      map (word: "--ghc-options=${word}") (
        lib.filter (word: lib.isString word && word != "") (builtins.split "[[:space:]]+" option)
      );
in
lib.concatMap flagsFor

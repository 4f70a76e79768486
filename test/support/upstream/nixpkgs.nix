# `import nixpkgs`, with stand-ins for what the checkout lacks or would have to build during evaluation.
{ checkout, mirror }:
args:
let
  standIns =
    final: prev:
    {
      # `path` goes into haskell.nix's `roots`, and copying the checkout to the store takes too long.
      path = mirror;

      # callPackage hands these two to each Haskell package set, so no `overrides` of the flake can displace them.
      nonHackagePackages =
        given:
        prev.lib.composeExtensions
          (import (checkout + "/pkgs/development/haskell-modules/non-hackage-packages.nix") given)
          (import ./cabal2nix.nix prev.lib);
    }
    // prev.lib.optionalAttrs (builtins.pathExists (mirror + "/hackage-names.json")) {
      initialPackages = import ./hackage-packages.nix (prev.lib.importJSON (mirror + "/hackage-names.json"));
    };
in
import checkout ({ config = { }; } // args // { overlays = [ standIns ] ++ args.overlays or [ ]; })

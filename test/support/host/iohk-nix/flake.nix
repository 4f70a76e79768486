{
  description = "A stand-in for iohk-nix, with the overlays that Cardano projects use";

  inputs.nixpkgs.url = "flake:stand-in";

  outputs =
    { self, nixpkgs }:
    {
      overlays = {
        crypto =
          final: prev:
          prev.lib.genAttrs [ "libsodium-vrf" "libblst" "secp256k1" ] (
            name: final.runCommand name { } "mkdir -p $out/lib"
          );

        haskell-nix-crypto = final: prev: {
          haskell-nix = prev.haskell-nix or { } // {
            extraPkgconfigMappings = prev.haskell-nix.extraPkgconfigMappings or { } // {
              libblst = [ "libblst" ];
              libsodium = [ "libsodium-vrf" ];
            };
          };
        };

        cardano-lib = final: prev: { cardanoLib = { }; };
        haskell-nix-extra = final: prev: { };
      };
    };
}

{
  description = "A stand-in for haskell.nix that builds with Debian's GHC, whichever compiler is named";

  inputs = {
    nixpkgs.follows = "nixpkgs-unstable";
    nixpkgs-unstable.url = "flake:stand-in";
    nixpkgs-2605.url = "flake:stand-in";
    hackage = {
      url = "flake:stand-in";
      flake = false;
    };
  };

  outputs =
    { self, ... }:
    {
      config.allowUnsupportedSystem = true;
      overlay = self.overlays.combined;
      overlays.combined = import ./overlay.nix;
    };
}

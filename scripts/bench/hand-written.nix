# The least that gives a scaffold's shell with haskell.nix: the same inputs, compiler and tools.
{
  inputs = {
    nixpkgs.follows = "haskell-nix/nixpkgs-unstable";
    haskell-nix = {
      url = "github:input-output-hk/haskell.nix";
      inputs.hackage.follows = "hackage";
    };
    hackage = {
      url = "github:input-output-hk/hackage.nix";
      flake = false;
    };
  };

  outputs =
    { nixpkgs, haskell-nix, ... }:
    let
      pkgs = import nixpkgs {
        system = "x86_64-linux";
        overlays = [ haskell-nix.overlay ];
        inherit (haskell-nix) config;
      };
      project = pkgs.haskell-nix.cabalProject' {
        name = "hello";
        src = ./.;
        compiler-nix-name = "ghc910";
      };
    in
    {
      devShells.x86_64-linux.default = project.shellFor {
        # haskell.nix adds Hoogle unless told not to, and the scaffold's shell has none.
        withHoogle = false;
        tools = {
          cabal = "latest";
          haskell-language-server = "latest";
        };
      };
    };
}

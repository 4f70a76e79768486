{
  description = "A stand-in for git-hooks.nix";

  inputs.nixpkgs.url = "flake:stand-in";

  outputs =
    { self, nixpkgs }:
    {
      lib = builtins.mapAttrs (_: pkgs: { run = import ./run.nix pkgs; }) nixpkgs.legacyPackages;
    };
}

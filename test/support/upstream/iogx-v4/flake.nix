# Stands in for iogx v4, so that a flake can be asked before its upgrade what it wants. The project is haskell.nix's
# own. A shell is an empty one, with the settings that it was given as `asked`.
{
  inputs = {
    haskell-nix.url = "github:input-output-hk/haskell.nix";
    nixpkgs.follows = "haskell-nix/nixpkgs";
    iohk-nix.url = "github:input-output-hk/iohk-nix";
    hackage = { url = "github:input-output-hk/hackage.nix"; flake = false; };
    CHaP = { url = "github:IntersectMBO/cardano-haskell-packages"; flake = false; };
    easy-purescript-nix.url = "github:justinwoo/easy-purescript-nix";
  };

  outputs = own: {
    lib.mkFlake =
      { inputs, repoRoot, outputs, systems ? [ "x86_64-linux" ], nixpkgsArgs ? { }, ... }:
      let
        system = "x86_64-linux";
        pkgs = import own.nixpkgs {
          inherit system;
          config = own.haskell-nix.config // nixpkgsArgs.config or { };
          overlays = with own.iohk-nix.overlays;
            [ crypto cardano-lib own.haskell-nix.overlay haskell-nix-crypto haskell-nix-extra ]
            ++ [ (_: _: { gitrev = inputs.self.rev; }) ]
            ++ nixpkgsArgs.overlays or [ ];
        };
        lib = builtins // pkgs.lib // { inherit iogx; };

        withSystem = depth: value:
          if depth == 0 || !lib.isAttrs value then value
          else lib.mapAttrs (_: withSystem (depth - 1)) value // value.${system} or { };
        arguments = { inherit pkgs lib system; inputs = withSystem 3 inputs; repoRoot = tree repoRoot; };
        tree = folder: lib.mapAttrs' (name: kind:
          let path = folder + "/${name}"; in
          lib.nameValuePair (lib.removeSuffix ".nix" name) (
            if kind == "directory" then tree path
            else if lib.hasSuffix ".nix" name then import path arguments
            else lib.readFile path
          )) (builtins.readDir folder);

        iogx.mkShell = asked: pkgs.mkShell { } // { inherit asked; };
        iogx.mkHydraRequiredJob = _: pkgs.emptyFile;
        iogx.mkHaskellProject = { cabalProject, shellArgs, ... }:
          let
            bare = group: lib.mapAttrs' (id: lib.nameValuePair (lib.last (lib.splitString ":" id)))
              (lib.filterAttrs (id: _: !lib.hasInfix ":lib:" id) group);
            build = project: rec {
              cabalProject = project;
              whole = pkgs.haskell-nix.haskellLib.mkFlake project { inherit devShell; };
              devShell = iogx.mkShell (shellArgs project);
              devShells.default = devShell;
              packages = bare whole.packages;
              apps = bare whole.apps;
              checks = bare whole.checks;
              inherit (whole) hydraJobs;
              pre-commit-check = pkgs.emptyFile;
              variants = lib.mapAttrs (_: build) project.projectVariants;
              cross = lib.mapAttrs (_: build) project.projectCross;
              flake = { inherit cabalProject devShell devShells packages apps checks hydraJobs; };
            };
          in
          build cabalProject;
      in
      builtins.mapAttrs (_: value: { ${system} = value; }) (lib.foldl' lib.recursiveUpdate { } (outputs arguments));
  };
}

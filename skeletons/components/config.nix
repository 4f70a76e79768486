/**
  The flake as a whole: its systems, its nixpkgs, and the means to put components together.

  # Arguments

  - `inputs`: the flake's inputs. `nixpkgs` is required. `nixpkgs-<system>` replaces it on that system.
  - `root`: the project's folder.
  - `settings`: the path of your config.nix, or what it would hold.

  # Result

  - `settings`: the options, with defaults filled in.
  - `forEachSystem`: `(system: x)` to `{ <system> = x; }`.
  - `pkgsFor`: `{ system; overlays; config; }` to nixpkgs, with your own overlays and config on top.
  - `callWith`: arguments, a component's path and more arguments to its result, as `callPackage` would.
  - `merge`: a list of results to their outputs for one system. A name clash is an error.
  - `flakeOutputs`: `{ <system> = outputs; }` and a list of system-independent results to the flake's outputs.
*/
{
  inputs,
  root,
  settings ? { },
}:
let
  inherit (inputs.nixpkgs) lib;
  outputs = import ./lib/outputs.nix;

  read = import ./lib/settings.nix {
    name = "config";
    options = ./options/config.nix;
    arguments = { inherit inputs lib; };
    inherit root settings;
  };
  chosen = read.settings;

  prefixed = map (outputs.withPrefix chosen.outputsPrefix);
in
{
  inherit (read) file settings;

  forEachSystem = lib.genAttrs chosen.systems;

  pkgsFor =
    {
      system,
      overlays ? [ ],
      config ? { },
    }:
    import (inputs."nixpkgs-${system}" or inputs.nixpkgs) {
      inherit system;
      overlays = overlays ++ chosen.nixpkgs.overlays;
      config = config // chosen.nixpkgs.config;
    };

  callWith =
    shared: path: arguments:
    let
      component = import path;
      offered = { inherit inputs lib root; } // shared;
    in
    component (builtins.intersectAttrs (builtins.functionArgs component) offered // arguments);

  merge = results: outputs.merge (prefixed results);

  flakeOutputs =
    bySystem: systemIndependent:
    outputs.merge (
      [
        {
          file = "the outputs for each system";
          outputs = outputs.byGroup bySystem;
        }
      ]
      ++ prefixed systemIndependent
    );
}

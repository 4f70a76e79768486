# The same as `checks.pre-commit`, which the flake's own outputs may replace and so cannot read.
{
  inputs,
  pkgs,
  shell,
}:
(import ../iog-flake/pre-commit.nix {
  inherit inputs pkgs shell;
  root = ../..;
  settings = ../pre-commit.nix;
  generatedFiles = [
    "flake.nix"
    "iog-flake"
  ];
}).outputs.checks.pre-commit

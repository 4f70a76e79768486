# A function from a haskell.nix project and its shell's settings to the shape of ./project-outputs.nix.
{
  inputs,
  pkgs,
  lib,
  system,
}:
{
  cabalProject,
  shellArgs ? _: { },
  includeMingwW64HydraJobs ? false,
  includeProfiledHydraJobs ? false,
  ...
}:
let
  makeShell = import ./make-shell.nix { inherit inputs pkgs lib system; };

  shellOf =
    _: project:
    let
      compiler.tools.haskellCompilerVersion = project.args.compiler-nix-name;
      added = makeShell (lib.recursiveUpdate compiler (shellArgs project));
    in
    project.shell.overrideAttrs (own: {
      buildInputs = own.buildInputs ++ added.buildInputs;
      shellHook = "${own.shellHook or ""}\n${added.shellHook}";
    })
    // {
      inherit (added) pre-commit-check tools;
    };
in
import ./project-outputs.nix { inherit inputs pkgs lib system; } {
  inherit shellOf;
  base = cabalProject;
  extrasOf = shell: { inherit (shell) pre-commit-check; };
  hasWindowsJobs = includeMingwW64HydraJobs;
  hasProfiledJobs = includeProfiledHydraJobs;
}

/**
  A haskell.nix project in the shape that this flake's own code expects: programs by their bare names, haskell.nix's
  tree of jobs, `variants`, `cross` and `flake`.

  - `base`: the haskell.nix project.
  - `shellOf`: a variant's name, or "default", and its project, to its shell.
  - `extrasOf`: a shell to further packages by name.
*/
{
  inputs,
  pkgs,
  lib,
  system,
}:
{
  base,
  shellOf,
  extrasOf,
  hasWindowsJobs ? false,
  hasProfiledJobs ? false,
}:
let
  inherit (pkgs.haskell-nix.haskellLib) mkFlake;

  isProgram = id: _: builtins.match ".*:(exe|test|bench):.*" id != null;
  byBareName =
    group: lib.mapAttrs' (id: lib.nameValuePair (lib.last (lib.splitString ":" id))) (lib.filterAttrs isProgram group);

  crossBuild = _: cabalProject: {
    inherit cabalProject;
    hydraJobs = removeAttrs (mkFlake cabalProject { }).hydraJobs [ "devShells" ];
  };

  build =
    name: cabalProject:
    let
      devShell = shellOf name cabalProject;
      flake = mkFlake cabalProject { inherit devShell; };
    in
    extrasOf devShell
    // {
      inherit cabalProject devShell;
      inherit (flake) hydraJobs;
      devShells.default = devShell;
      packages = byBareName flake.packages;
      apps = byBareName flake.apps;
      checks = byBareName flake.checks;
      cross = lib.mapAttrs crossBuild cabalProject.projectCross;
    };

  default = build "default" base;
  variants = lib.mapAttrs build base.projectVariants;
  extras = extrasOf default.devShell;

  required = import ./required-job.nix { inherit inputs pkgs lib system; } { };
  variantJobs = lib.mapAttrs (_: variant: variant.hydraJobs) (
    removeAttrs variants (lib.optional (!hasProfiledJobs) "profiled")
  );
  windowsJobs = lib.optionalAttrs (hasWindowsJobs && system == "x86_64-linux") {
    mingwW64 = default.cross.mingwW64.hydraJobs;
  };
in
default
// {
  inherit variants;
  flake = {
    inherit (default) apps cabalProject checks devShell devShells;
    packages = default.packages // extras;
    hydraJobs = { inherit required; } // default.hydraJobs // extras // variantJobs // windowsJobs;
  };
}

# `project.flake'`: the outputs of the project, of its variants and of their cross builds.
lib: project:
let
  inherit (project.pkgs.haskell-nix) haskellLib;
  byId = components: lib.genAttrs' components (each: lib.nameValuePair each.identifier.component-id each);

  outputsOf =
    project:
    let
      selected = lib.attrValues (project.args.flake.packages project.hsPkgs);
      packages = byId (lib.concatMap haskellLib.getAllComponents selected);
      checks = byId (lib.concatMap (package: lib.filter lib.isDerivation (lib.attrValues package.checks)) selected);
      programs = lib.filterAttrs (_: each: each.identifier.component-type != "lib") packages;
      devShells.default = project.shell;
      jobs = {
        inherit packages checks devShells;
        inherit (project) roots plan-nix;
        coverage = { };
      };
    in
    {
      inherit packages checks devShells;
      apps = lib.mapAttrs (_: each: { type = "app"; program = each.exePath; inherit (each) meta; }) programs;
      hydraJobs = jobs;
      ciJobs = jobs;
    };

  prefixed =
    prefix: outputs:
    lib.mapAttrs (_: lib.mapAttrs' (name: lib.nameValuePair "${prefix}:${name}")) outputs
    // {
      devShells.${prefix} = outputs.devShells.default;
      hydraJobs.${prefix} = outputs.hydraJobs;
      ciJobs.${prefix} = outputs.ciJobs;
    };

  withCrossBuilds =
    names: project:
    let
      named =
        names: each:
        if names == [ ] then outputsOf each else prefixed (lib.concatStringsSep "-" names) (outputsOf each);
      crossProjects = lib.defaultTo project.args.crossPlatforms project.args.flake.crossPlatforms project.projectCross;
    in
    [ (named names project) ]
    ++ map (cross: named (names ++ [ cross.pkgs.stdenv.hostPlatform.config ]) cross) crossProjects;
in
lib.zipAttrsWith (_: lib.mergeAttrsList) (
  withCrossBuilds [ ] project
  ++ lib.concatLists (lib.mapAttrsToList (name: withCrossBuilds [ name ]) project.projectVariants)
)

/**
  Saved build plans. A plan holds for one system and one build, so each is saved in
  `<materialized>/<system>/<build>`. A single plan in the folder itself serves the builds that have none.

  # Result

  - `savedFor`: a native build's name and the `pkgs` that it is made with to its plan, or null.
  - `checked`: a project to a derivation of its plan, which fails if the saved one is out of date.
  - `updater`: the matrix and its projects to an app that saves their plans.
*/
{
  pkgs,
  lib,
  root,
  settings,
}:
let
  inherit (settings) materialized;

  systemOf = buildPkgs: buildPkgs.stdenv.buildPlatform.system;
  nameOf =
    name:
    { stdenv, ... }:
    if stdenv.hostPlatform.config == stdenv.buildPlatform.config then
      name
    else
      "${name}-${stdenv.hostPlatform.config}";

  isPlan = path: builtins.pathExists (path + "/plan.json") || builtins.pathExists (path + "/default.nix");
  planOf = project: project.plan-nix or project.stack-nix;

  relative = lib.removePrefix "${toString root}/" (toString materialized);
  folder = builtins.unsafeDiscardStringContext "${relative}/${systemOf pkgs}";
in
{
  savedFor =
    name: buildPkgs:
    let
      own = materialized + "/${systemOf buildPkgs}/${nameOf name buildPkgs}";
    in
    if builtins.pathExists own then
      own
    else if isPlan materialized then
      materialized
    else
      null;

  checked =
    project:
    planOf (
      if project.args.materialized == null then
        project
      else
        project.appendModule { checkMaterialization = lib.mkForce true; }
    );

  updater =
    matrix: projects:
    let
      save =
        name: project:
        "${(planOf project).passthru.generateMaterialized} ${
          lib.escapeShellArg (nameOf (matrix.${name}.cross.base or name) project.pkgs)
        }";
      script = pkgs.writeShellScript "update-materialized" ''
        set -eu
        if [ ! -f flake.nix ]; then
          echo "Run this in the folder that holds flake.nix." >&2
          exit 1
        fi
        folder=${lib.escapeShellArg folder}
        ${pkgs.coreutils}/bin/mkdir -p -- "$folder"
        cd -- "./$folder"
        ${lib.concatStringsSep "\n" (lib.mapAttrsToList save projects)}
        # Nix sees only the files that git tracks.
        if git rev-parse --is-inside-work-tree > /dev/null 2>&1; then
          git add --intent-to-add --force .
        fi
        echo "Saved the plans in $folder."
      '';
    in
    {
      type = "app";
      program = "${script}";
      meta.description = "Saves the build plans again";
    };
}

/**
  The flake's outputs as jobs for Hydra, or for any other CI, with one job that stands for them all.

  # Arguments

  - `pkgs`: nixpkgs. `lib` and `system` default to its own.
  - `inputs`: the flake's inputs.
  - `root`: the project's folder.
  - `settings`: the path of your hydra-jobs.nix, or what it would hold.
  - `outputs`: the outputs for this system: `{ packages; checks; devShells; ... }`. Any `hydraJobs`
    among them count towards `required`, and are not repeated in the result.
  - `extraJobs`: further derivations, by name.
  - `outputsPrefix`: the prefix that the outputs' names have, if any. Filters may leave it out.

  # Result

  - `outputs.hydraJobs`: the jobs and `required`. It is missing on a system that has no jobs.
    `required.listJobs filters` is for other CIs: a line `required <job>` or `optional <job>` for
    each job that no filter matches.
*/
{
  pkgs,
  lib ? pkgs.lib,
  system ? pkgs.stdenv.hostPlatform.system,
  inputs ? { },
  root,
  settings ? { },
  outputs ? { },
  extraJobs ? { },
  outputsPrefix ? null,
}:
let
  read = import ./lib/settings.nix {
    name = "hydra-jobs";
    options = ./options/hydra-jobs.nix;
    inherit root settings;
    arguments = {
      inherit
        inputs
        lib
        pkgs
        system
        ;
    };
  };
  chosen = read.settings;

  filters = import ./hydra-jobs/filters.nix { inherit lib outputsPrefix; };
  choice = import ./hydra-jobs/choice.nix { inherit lib filters chosen; };
  tree = import ./hydra-jobs/tree.nix {
    inherit
      lib
      pkgs
      filters
      choice
      ;
    inherit (read) file;
  };

  candidates = tree.candidates outputs extraJobs;

  # `path` is where the flake has a job below `hydraJobs.<system>`; `source` is what filters see.
  placed = pathOf: map (job: job // { path = pathOf job.source; });
  jobPath =
    source: lib.optional (outputsPrefix != null) outputsPrefix ++ map filters.jobName source;
  jobs =
    placed jobPath (tree.leaves choice.isChosen candidates)
    ++ placed lib.id (tree.leaves (_: true) (tree.nodes (outputs.hydraJobs or { })));

  isOptional = filters.anyMatches chosen.optional;

  unmatched =
    option: sources:
    lib.pipe (lib.defaultTo [ ] chosen.${option}) [
      (lib.filter (filter: !lib.any (filters.matches filter) sources))
      (map (filter: "${read.file}: `${filter}` in `${option}` matches no job on ${system}"))
    ];
  offered = tree.sources candidates;
  warnings =
    unmatched "include" offered
    ++ unmatched "exclude" offered
    ++ unmatched "optional" (lib.catAttrs "source" jobs);
  withWarnings = value: lib.foldr lib.warn value warnings;

  # Derivations, not names: a name that is no job stops Hydra's whole evaluation.
  required = pkgs.releaseTools.aggregate {
    name = "required";
    meta.description = "All jobs that have to pass";
    constituents = lib.pipe jobs [
      (lib.filter (job: !isOptional job.source))
      (lib.concatMap (job: lib.collect lib.isDerivation job.value))
      withWarnings
    ];
  };

  # A step of an attribute path, as it may stand after the `#` of a flake's address.
  inAddress =
    name:
    if filters.jobName name == name then
      name
    else
      ''"${builtins.replaceStrings [ "%" " " ] [ "%25" "%20" ] name}"'';

  listJobs =
    excluded:
    let
      isExcluded = filters.anyMatches excluded;
      kindOf = job: if isOptional job.source then "optional" else "required";
      line = job: "${kindOf job} ${lib.concatMapStringsSep "." inAddress job.path}\n";
    in
    lib.concatMapStrings line (withWarnings (lib.filter (job: !isExcluded job.source) jobs));

  hasJobs = chosen.enable && (chosen.systems == null || lib.elem system chosen.systems);
in
{
  inherit (read) file settings;

  outputs = lib.optionalAttrs hasJobs {
    hydraJobs = tree.jobs candidates // {
      required = required // {
        inherit listJobs;
      };
    };
  };
}

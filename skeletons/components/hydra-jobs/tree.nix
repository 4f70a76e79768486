/**
  Turns outputs into a tree of jobs. An output is evaluated only when its job is asked for, so one
  that is broken or excluded does no harm to the others.

  A node is `{ source; value; children; }`: an output's attribute path, the output, and the nodes
  inside it, which is `null` for a job.
*/
{
  lib,
  pkgs,
  file,
  filters,
  choice,
}:
let
  inherit (choice) isIncluded isInReach;

  # What fails to evaluate counts as a job, which then fails by itself.
  holds = test: value: (builtins.tryEval (test value)).value;
  isApp = value: value.type or null == "app";
  isGroup = holds (value: lib.isAttrs value && !lib.isDerivation value && !isApp value);
  isData = holds (value: !lib.isAttrs value);

  nodesIn =
    parent: set:
    lib.mapAttrsToList (name: value: rec {
      source = parent ++ [ name ];
      children =
        if !choice.isUsualOutput source && isGroup value then nodesIn source value else null;
      inherit value;
    }) set;

  # An app is only the path of a program. Its job builds whatever holds that program.
  derivationOf =
    { source, value, ... }:
    if isApp value then
      pkgs.runCommand (filters.jobName (lib.concatStringsSep "-" source)) { } ''
        mkdir $out
        ln -s ${lib.escapeShellArg "${value.program}"} $out/program
      ''
    else
      value;

  # Telling mere data from a job evaluates it, which the usual outputs and the extra jobs are spared.
  isWanted =
    keep: node:
    keep node.source && (node ? isExtra || choice.isUsualOutput node.source || !isData node.value);

  # Drops the nodes that `include` does not lead to.
  included =
    nodes:
    map (node: node // { children = lib.mapNullable included node.children; }) (
      lib.filter (
        node: isIncluded node.source || (isInReach node.source && node.children != null)
      ) nodes
    );

  clash =
    name: nodes:
    throw "${file}: ${
      lib.concatMapStringsSep " and " (node: "`${lib.concatStringsSep "." node.source}`") nodes
    } would both be the job `${name}`. Rename one of them.";

  jobOf =
    name: named:
    let
      node = lib.head named;
    in
    if lib.any (other: other.value != node.value) (lib.tail named) then
      clash name named
    else if node.children == null then
      derivationOf node
    else
      jobs node.children;

  jobs =
    nodes:
    lib.pipe nodes [
      (lib.filter (isWanted choice.isChosen))
      (builtins.groupBy (node: filters.jobName (lib.last node.source)))
      (lib.mapAttrs jobOf)
    ];

  leaves =
    keep: nodes:
    lib.concatMap (
      node:
      if node.children == null then
        [ (node // { value = derivationOf node; }) ]
      else
        leaves keep node.children
    ) (lib.filter (isWanted keep) nodes);

  # The paths that filters can match. It does not look into what is left out.
  sources = lib.concatMap (
    node:
    if choice.isChosen node.source && node.children != null then
      lib.optional (isIncluded node.source) node.source ++ sources node.children
    else
      [ node.source ]
  );
in
{
  inherit jobs leaves sources;
  nodes = nodesIn [ ];

  # Everything that `include` admits, before `exclude` and the switches have had their say.
  candidates =
    outputs: extraJobs:
    included (
      nodesIn [ ] (lib.filterAttrs (group: _: choice.isOffered group) outputs)
      ++ lib.mapAttrsToList (name: value: {
        source = [ name ];
        children = null;
        isExtra = true;
        inherit value;
      }) extraJobs
    );
}

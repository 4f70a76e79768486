/**
  Job names, and the filters that choose among them.

  A filter is a dotted path in which `*` stands for any text. It matches an output by the output's
  own name or by its job's, and it matches everything in a group that it matches. A `source` is an
  output's attribute path, as a list.
*/
{ lib, outputsPrefix }:
let
  # Hydra refers to a job only by these characters, and older versions drop a name that has a dot.
  jobName =
    name:
    lib.concatMapStrings (part: if lib.isString part then part else "-") (
      builtins.split "[^A-Za-z0-9_-]+" name
    );

  unprefixed = if outputsPrefix == null then lib.id else lib.removePrefix "${outputsPrefix}:";

  spellings =
    source:
    lib.concatMap (path: [
      (lib.concatStringsSep "." path)
      (lib.concatMapStringsSep "." jobName path)
    ]) ([ source ] ++ lib.optional (outputsPrefix != null) (map unprefixed source));

  matches =
    filter:
    let
      regex = lib.concatMapStringsSep ".*" lib.escapeRegex (lib.splitString "*" filter);
      matchesItOrItsGroup =
        source:
        source != [ ]
        && (
          lib.any (name: builtins.match regex name != null) (spellings source)
          || matchesItOrItsGroup (lib.init source)
        );
    in
    matchesItOrItsGroup;
in
{
  inherit jobName matches unprefixed;

  anyMatches =
    filters:
    let
      tests = map matches filters;
    in
    source: lib.any (test: test source) tests;

  # Whether the filter might match something inside `source`. This keeps Nix out of all other sets.
  mayMatchInside =
    source: filter:
    let
      start = lib.head (lib.splitString "*" filter);
      leadsInto =
        name: lib.hasPrefix "${name}." start || (start != filter && lib.hasPrefix start "${name}.");
    in
    lib.any leadsInto (spellings source);

  # Whether the filter spells the group out, with no `*` in its name.
  namesGroup =
    group: filter: lib.any (name: lib.hasPrefix "${name}." "${filter}.") (spellings [ group ]);
}

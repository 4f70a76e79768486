/**
  Job names, and the filters that choose among them.

  A filter is a dotted path in which `*` stands for any text. It matches an output by the output's own
  name or by its job's, and it matches everything in a group that it matches. A `source` is an
  output's attribute path, as a list.
*/
{ lib, outputsPrefix }:
let
  dashed = others: name: lib.concatMapStrings (part: if lib.isString part then part else "-") (builtins.split others name);

  # Hydra refers to a job only by these characters, and older versions drop a name that has a dot.
  jobName = dashed "[^A-Za-z0-9_-]";
  normal = dashed "[^A-Za-z0-9_.*-]";

  unprefixed = name: if outputsPrefix == null then name else lib.removePrefix "${outputsPrefix}:" name;

  spellings =
    source:
    lib.concatMap (path: [
      (lib.concatMapStringsSep "." jobName path)
      (lib.concatMapStringsSep "." normal path)
    ]) (lib.unique [ source (map unprefixed source) ]);

  matches =
    filter:
    let
      regex = builtins.replaceStrings [ "." "*" ] [ "[.]" ".*" ] (normal filter);
      go =
        source:
        source != [ ]
        && (lib.any (name: builtins.match regex name != null) (spellings source) || go (lib.init source));
    in
    go;
in
{
  inherit jobName matches unprefixed;

  anyMatches = filters: source: lib.any (filter: matches filter source) filters;

  # Whether the filter might match something inside `source`. This keeps Nix out of all other sets.
  mayMatchInside =
    filter: source:
    let
      start = lib.head (lib.splitString "*" (normal filter));
      leadsInto =
        name: lib.hasPrefix "${name}." start || (lib.hasInfix "*" filter && lib.hasPrefix start "${name}.");
    in
    lib.any leadsInto (spellings source);

  # Whether the filter spells the group out, with no `*` in its name.
  namesGroup =
    filter: group: lib.any (name: lib.hasPrefix "${name}." "${normal filter}.") (spellings [ group ]);
}

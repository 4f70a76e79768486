/**
  Reads the text of a mix.lock or a rebar.lock.

  # Result

  For each file name, a function from its text to `{ <dependency> = entry; }`. An entry is one of:

  - `{ source = "hex"; package; version; repository; checksum; innerChecksum; }`. Old locks have a null `checksum`.
  - `{ source = "git"; url; rev; submodules; folder; }`
  - `{ source; }` for anything else.
*/
{ lib }:
let
  inherit (builtins) elemAt split;

  groupsIn = pattern: text: lib.filter lib.isList (split pattern text);
  stringsIn = text: map lib.head (groupsIn ''"([^"]*)"'' text);

  # `start` matches the beginning of an entry, with the groups name and source. `parse` gets the text up to the next.
  entries =
    start: parse: text:
    let
      parts = split start text;
      entry =
        index:
        let
          name = elemAt (elemAt parts (2 * index + 1)) 0;
          source = elemAt (elemAt parts (2 * index + 1)) 1;
        in
        lib.nameValuePair name (parse name source (elemAt parts (2 * index + 2)));
    in
    builtins.listToAttrs (builtins.genList entry (builtins.length parts / 2));

  withoutSpace = lib.replaceStrings [ " " "\t" "\r" "\n" ] [ "" "" "" "" ];
in
{
  # "jason": {:hex, :jason, "1.4.4", "INNER", [:mix], [DEPENDENCIES], "hexpm", "CHECKSUM"}
  "mix.lock" = entries ''"([^"]+)" *[:=]>?[[:space:]]*[{][[:space:]]*:([a-z_]+),'' (
    _: source: rest:
    let
      strings = stringsIn rest;
      last = lib.reverseList strings;
      hasChecksum = builtins.length strings > 3 && builtins.match "[0-9a-f]{64}" (lib.head last) != null;
    in
    if source == "hex" then
      {
        inherit source;
        package = lib.head (lib.head (groupsIn ":([A-Za-z0-9_]+)" rest));
        version = elemAt strings 0;
        innerChecksum = elemAt strings 1;
        checksum = if hasChecksum then elemAt last 0 else null;
        repository = if hasChecksum then elemAt last 1 else "hexpm";
      }
    else if source == "git" then
      {
        inherit source;
        url = elemAt strings 0;
        rev = elemAt strings 1;
        submodules = lib.hasInfix "submodules:true" (withoutSpace rest);
        folder = "";
      }
    else
      { inherit source; }
  );

  # {<<"jsx">>,{pkg,<<"jsx">>,<<"3.1.0">>},0}, and further down {pkg_hash_ext,[{<<"jsx">>,<<"CHECKSUM">>}]}
  "rebar.lock" =
    text:
    let
      sections = split "pkg_hash_ext" (withoutSpace text);
      pairs = lib.optionals (builtins.length sections > 1) (groupsIn ''[{]<<"([^"]+)">>,<<"([0-9A-F]{64})">>'' (elemAt sections 2));
      checksums = builtins.listToAttrs (map (pair: lib.nameValuePair (elemAt pair 0) (lib.toLower (elemAt pair 1))) pairs);
    in
    entries ''[{]<<"([^"]+)">>,[{]([a-z_0-9]+),'' (
      name: source: rest:
      let
        strings = stringsIn rest;
      in
      if source == "pkg" then
        {
          source = "hex";
          package = elemAt strings 0;
          version = elemAt strings 1;
          innerChecksum = "";
          checksum = checksums.${name} or null;
          repository = "hexpm";
        }
      else if source == "git" || source == "git_subdir" then
        {
          source = "git";
          url = elemAt strings 0;
          rev = elemAt strings 1;
          submodules = false;
          folder = lib.optionalString (source == "git_subdir") (elemAt strings 2);
        }
      else
        { inherit source; }
    ) (lib.head sections);
}

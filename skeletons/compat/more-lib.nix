# Functions that this flake's own code uses, and nixpkgs' `lib` does not have.
{ lib }:
let
  steps = lib.splitString ".";
  colours = lib.listToAttrs (
    lib.imap0 (index: name: lib.nameValuePair name (toString (30 + index))) (
      lib.splitString " " "black red green yellow blue purple cyan white"
    )
  );
in
rec {
  composeManyLeft = lib.flip lib.pipe;
  recursiveUpdateMany = lib.foldl' lib.recursiveUpdate { };
  mapAndRecursiveUpdateMany = items: change: recursiveUpdateMany (map change items);
  mapAttrValues = change: lib.mapAttrs (_: change);
  injectAttrName = name: mapAttrValues (value: { ${name} = value; });
  attrsSize = set: lib.length (lib.attrNames set);

  getAttrWithDefault =
    name: fallback: set:
    set.${name} or fallback;
  getAttrByPathString = path: lib.getAttrFromPath (steps path);
  hasAttrByPathString = path: lib.hasAttrByPath (steps path);

  mapMaybe = change: items: lib.remove null (map change items);
  filterEmptyStrings = lib.remove "";
  findDuplicates =
    items:
    lib.concatMap (same: lib.take 1 (lib.tail same)) (lib.attrValues (lib.groupBy toString items));

  plural = count: word: word + lib.optionalString (count * count != 1) "s";
  pkgToExec = package: "${lib.getExe package} \"$@\"\n";

  # For `printf`.
  ansiColor =
    text: colour: style:
    "\\033[${if style == "bold" then "1" else "0"};${colours.${colour}}m${text}\\033[0m";
  ansiBold = text: ansiColor text "white" "bold";
  shellEscape = lib.escape [ "\\" ];
  ansiColorEscaped =
    text: colour: style:
    shellEscape (ansiColor text colour style);
}

/**
  Turns the `packages` and `flags` of a stack.yaml into the text of a cabal.project.

  # Arguments

  - `fields`: the result of ./fields.nix.
*/
{ lib, fields }:
yaml:
let
  replace =
    pattern: new: text:
    lib.concatStringsSep new (lib.filter lib.isString (builtins.split pattern text));

  # Without comments, dashes and brackets, YAML's top level is laid out as Cabal's fields are.
  entries = fields.parse (
    lib.pipe "\n${yaml}" [
      (lib.replaceStrings [ "\r" fields.byteOrderMark ] [ "\n" "" ])
      (replace "[[:space:]]#[^\n]*" "")
      (replace "\n *- " "\n  ")
      (replace "[][{},]" " ")
      (lib.replaceStrings [ "'" ] [ "\"" ])
    ]
  );

  # `flags` is a sequence of `package:`, each followed by pairs such as `fast: true`.
  flagWords = fields.words (replace ":" " " (toString (fields.valueOf "flags" entries)));
  isSwitch = word: builtins.match "true|false" (lib.toLower word) != null;
  lineFor =
    word: next:
    if isSwitch word then
      ""
    else if isSwitch next then
      "  flags: ${if lib.toLower next == "true" then "+" else "-"}${word}\n"
    else
      "package ${word}\n";

  packages = fields.words (lib.defaultTo "." (fields.valueOf "packages" entries));
in
''
  packages: ${lib.concatMapStringsSep " " (folder: ''"${folder}"'') packages}
  ${lib.concatStrings (lib.zipListsWith lineFor flagWords (lib.drop 1 flagWords))}
''

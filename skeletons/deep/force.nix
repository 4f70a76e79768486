/**
  Forces the values of a project's files, for `iog-flake check --deep`. Nix cannot catch most errors, so each
  value's path is traced first: the last path before an error is where it happened.

  # Arguments

  - `skipped`: paths, as JSON, that are known to fail.
  - `files`: each file's options, by the file's name.
*/
{ skipped, files }:
let
  inherit (builtins)
    all
    attrNames
    genList
    isAttrs
    isList
    length
    ;

  # Raw Nix may be a whole package set, or contain itself.
  maxDepth = 8;
  maxNames = 2000;
  isOpaque =
    value:
    value ? outPath
    || value ? _type
    || value ? __functor
    || value ? callPackage
    || value ? extend
    || length (attrNames value) > maxNames;

  forceParts =
    path: value:
    if length path > maxDepth then
      true
    else if isList value then
      all (index: force (path ++ [ index ]) (builtins.elemAt value index)) (genList (index: index) (length value))
    else if !isAttrs value then
      true
    else if value.type or null == "derivation" then
      # This is where nixpkgs refuses a package that is unfree, broken or for another system.
      builtins.seq value.drvPath true
    else
      isOpaque value || all (name: force (path ++ [ name ]) value.${name}) (attrNames value);

  force =
    path: value:
    let
      key = builtins.toJSON path;
    in
    builtins.elem key skipped || builtins.trace "iog-flake forces ${key}" (forceParts path value);
in
all (file: force [ file ] files.${file}) (attrNames files)

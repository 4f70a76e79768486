/**
  Puts the outputs of several components together. Nothing is evaluated but the names, and those only
  as deep as two components share them.
*/
let
  inherit (builtins) head mapAttrs;

  isGroup = value: builtins.isAttrs value && !value ? type && !value ? __functor;
  overrides = part: part.overrides or false;

  mergeAt =
    path: parts:
    if builtins.length parts == 1 then
      (head parts).outputs
    else if builtins.all (part: isGroup part.outputs) parts then
      builtins.zipAttrsWith (name: mergeAt (path ++ [ name ])) (
        map (part: mapAttrs (_: outputs: part // { inherit outputs; }) part.outputs) parts
      )
    else if builtins.any overrides parts then
      (head (builtins.filter overrides parts)).outputs
    else
      throw "The output `${builtins.concatStringsSep "." path}` comes from both ${
        builtins.concatStringsSep " and " (map (part: part.file) parts)
      }. Rename one of them.";

  prefixGroup =
    prefix: group: outputs:
    if group == "formatter" then
      outputs
    else if group == "hydraJobs" then
      { ${prefix} = outputs; }
    else
      builtins.listToAttrs (
        map (name: {
          name = "${prefix}:${name}";
          value = outputs.${name};
        }) (builtins.attrNames outputs)
      );
in
{
  # [ { file; outputs; } ] -> outputs. A name that two of them define is an error that names both files,
  # unless one of them has `overrides = true`.
  merge = mergeAt [ ];

  # Renames a component's outputs, unless it asks to keep its names.
  withPrefix =
    prefix: part:
    if prefix == null || part.keepsNames or false then
      part
    else
      part // { outputs = mapAttrs (prefixGroup prefix) part.outputs; };

  # { <system>.<group> } -> { <group>.<system> }
  byGroup =
    bySystem:
    builtins.zipAttrsWith (_: builtins.listToAttrs) (
      builtins.attrValues (mapAttrs (name: mapAttrs (_: value: { inherit name value; })) bySystem)
    );
}

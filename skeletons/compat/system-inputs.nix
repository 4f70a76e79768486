# The flake's inputs, in which `foo.packages.bar` and `foo.packages.<system>.bar` both work.
{ inputs, system }:
let
  withSystem =
    depth: value:
    let
      members = builtins.mapAttrs (_: withSystem (depth - 1)) value;
      selected = value.${system} or { };
    in
    if depth == 0 || !builtins.isAttrs value then
      value
    else if builtins.isFunction selected then
      members // { __functor = _: selected; }
    else
      members // selected;
in
builtins.mapAttrs (_: withSystem 2) inputs

lib: {
  fix = f: let result = f result; in result;
  extends = overlay: f: final: let prev = f final; in prev // overlay final prev;
  composeExtensions =
    first: second: final: prev:
    let
      added = first final prev;
    in
    added // second final (prev // added);
  composeManyExtensions = builtins.foldl' lib.composeExtensions (_: _: { });
  makeExtensible = f: lib.fix (self: f self // { extend = overlay: lib.makeExtensible (lib.extends overlay f); });

  makeOverridable =
    f: args:
    let
      result = f args;
      override = change: lib.makeOverridable f (args // lib.toFunction change args);
    in
    if builtins.isAttrs result then result // { inherit override; } else result;

  callPackageWith =
    scope: file: args:
    let
      f = if lib.isFunction file then file else import file;
    in
    lib.makeOverridable f (builtins.intersectAttrs (lib.functionArgs f) scope // args);
}

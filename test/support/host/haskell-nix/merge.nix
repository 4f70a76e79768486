# Merges modules as nixpkgs' module system does, as far as haskell.nix's options need it.
lib:
let
  # Takes mkIf, mkMerge, mkOverride and mkOrder off a definition, giving [ { priority, order, value } ].
  unwrap =
    marks: value:
    {
      merge = lib.concatMap (unwrap marks) value.contents;
      "if" = lib.optionals value.condition (unwrap marks value.content);
      override = unwrap (marks // { inherit (value) priority; }) value.content;
      order = unwrap (marks // { order = value.priority; }) value.content;
    }
    .${value._type or ""} or [ (marks // { inherit value; }) ];

  strongest =
    definitions:
    let
      all = lib.concatMap (unwrap { priority = 100; order = 1000; }) definitions;
      best = lib.foldl' lib.min 9999 (lib.catAttrs "priority" all);
    in
    lib.catAttrs "value" (lib.sortOn (each: each.order) (lib.filter (each: each.priority == best) all));

  option = test: combine: default: path: definitions:
    let
      values = strongest definitions;
    in
    assert lib.assertMsg (lib.all test values) "A definition for option `${lib.showAttrPath path}' is not of its type.";
    if values == [ ] then default else combine path values;

  same =
    path: values:
    assert lib.assertMsg (lib.all (value: value == lib.head values) (lib.tail values))
      "The option `${lib.showAttrPath path}' has conflicting definition values.";
    lib.head values;
in
# An option is a function from its path and its definitions to its value.
rec {
  single = test: option test same;
  anything = single (_: true);
  bool = single lib.isBool;
  string = single lib.isString;
  optionalString = single (value: value == null || lib.isString value) null;
  list = option lib.isList (_: lib.concatLists) [ ];
  lines = option lib.isString (_: lib.concatStringsSep "\n") "";
  set = option lib.isAttrs (_: lib.mergeAttrsList) { };
  setOf = inner: option lib.isAttrs (path: lib.zipAttrsWith (name: inner (path ++ [ name ]))) { };

  record =
    options: path: definitions:
    let
      given = lib.zipAttrs (strongest definitions);
      unknown = lib.attrNames (removeAttrs given (lib.attrNames options));
    in
    assert lib.assertMsg (unknown == [ ])
      "The option `${lib.showAttrPath (path ++ [ (lib.head unknown) ])}' does not exist.";
    lib.mapAttrs (name: inner: inner (path ++ [ name ]) (given.${name} or [ ])) options;

  # A record whose definitions may be functions of its own `config`.
  submodule =
    options: path: definitions:
    lib.fix (config: record options path (map (each: lib.toFunction each { inherit config lib; }) definitions));

  # A module is a set, a function to one, or a file; it may have `imports` and `config`.
  modules =
    options: args: list:
    let
      definitionsOf =
        module:
        let
          body = lib.toFunction (if lib.isPath module then import module else module) (args // { inherit config lib options; });
        in
        lib.concatMap definitionsOf (body.imports or [ ])
        ++ [ (body.config or (removeAttrs body [ "imports" "_file" ])) ];
      config = record options [ ] (lib.concatMap definitionsOf list);
    in
    config;
}

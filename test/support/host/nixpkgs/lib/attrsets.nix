lib: {
  inherit (builtins) attrNames attrValues catAttrs getAttr hasAttr intersectAttrs isAttrs;
  inherit (builtins) listToAttrs mapAttrs removeAttrs zipAttrsWith;

  nameValuePair = name: value: { inherit name value; };
  optionalAttrs = condition: set: if condition then set else { };
  genAttrs = names: f: lib.genAttrs' names (name: lib.nameValuePair name (f name));
  genAttrs' = items: f: lib.listToAttrs (map f items);
  getAttrs = names: set: lib.genAttrs names (name: set.${name});
  attrVals = names: set: map (name: set.${name}) names;
  mapAttrsToList = f: set: lib.attrValues (lib.mapAttrs f set);
  attrsToList = lib.mapAttrsToList lib.nameValuePair;
  mapAttrs' = f: set: lib.listToAttrs (lib.mapAttrsToList f set);
  mergeAttrsList = lib.foldl' lib.mergeAttrs { };
  concatMapAttrs = f: set: lib.mergeAttrsList (lib.mapAttrsToList f set);
  filterAttrs = test: set: removeAttrs set (lib.filter (name: !test name set.${name}) (lib.attrNames set));
  foldlAttrs = f: start: set: lib.foldl' (result: name: f result name set.${name}) start (lib.attrNames set);
  zipAttrs = lib.zipAttrsWith (_: values: values);

  hasAttrByPath =
    path: set:
    path == [ ] || (set ? ${lib.head path} && lib.hasAttrByPath (lib.tail path) set.${lib.head path});
  attrByPath =
    path: default: set:
    if lib.hasAttrByPath path set then lib.foldl' (lib.flip lib.getAttr) set path else default;
  getAttrFromPath = path: lib.attrByPath path (abort "cannot find attribute '${lib.showAttrPath path}'");
  setAttrByPath = path: value: lib.foldr (name: inner: { ${name} = inner; }) value path;
  showAttrPath = lib.concatMapStringsSep "." lib.strings.escapeNixIdentifier;

  recursiveUpdate =
    old: new:
    old
    // lib.mapAttrs (
      name: value:
      if lib.isAttrs value && lib.isAttrs (old.${name} or null) then lib.recursiveUpdate old.${name} value else value
    ) new;
  mapAttrsRecursive = lib.mapAttrsRecursiveCond (_: true);
  mapAttrsRecursiveCond =
    descend: f:
    let
      visit =
        path:
        lib.mapAttrs (name: value: (if lib.isAttrs value && descend value then visit else f) (path ++ [ name ]) value);
    in
    visit [ ];
  collect =
    test: value:
    if test value then
      [ value ]
    else
      lib.optionals (lib.isAttrs value) (lib.concatMap (lib.collect test) (lib.attrValues value));

  isDerivation = value: value.type or null == "derivation";
  recurseIntoAttrs = set: set // { recurseForDerivations = true; };
  getOutput = output: package: package.${output} or package.out or package;
  getBin = lib.getOutput "bin";
  getLib = lib.getOutput "lib";
  getDev = lib.getOutput "dev";
}

/**
  The types of options, and how a value is read as each.

  A type is `{ expected; accepts; read; }`. `read place value` guards the parts of a value, fills in
  defaults, and turns strings into packages and paths. It is lazy: a part is checked when it is used.
  `place` is `{ file; path; root; pkgs; }`, for messages and look-ups.
*/
let
  inherit (builtins)
    attrNames
    concatStringsSep
    filter
    head
    isAttrs
    isString
    mapAttrs
    ;
  resolve = import ./definitions.nix;

  # A value as a list of none or one, after `mkIf` and its kin. Raw Nix keeps those for whoever reads it.
  defined = type: place: value: if type ? raw then [ value ] else resolve (fail place) value;

  nameOf = place: if place.path == [ ] then "the file" else "`${concatStringsSep "." place.path}`";
  fail = place: problem: throw "${place.file}: ${problem}";
  below = place: name: place // { path = place.path ++ [ name ]; };
  show = value: if isString value then ''"${value}"'' else "of type ${builtins.typeOf value}";

  read =
    type: place: value:
    if type.accepts value then
      type.read place value
    else
      fail place "${nameOf place} must be ${type.expected}, but it is ${show value}";

  plain = expected: accepts: {
    inherit expected accepts;
    read = _: value: value;
  };

  findPackage =
    place: name:
    builtins.foldl' (
      set: step: set.${step} or (fail place "${nameOf place} names `${name}`, which nixpkgs does not have")
    ) place.pkgs (filter isString (builtins.split "\\." name));

  readEach =
    type: place: set:
    let
      values = mapAttrs (name: defined type (below place name)) set;
      unset = filter (name: values.${name} == [ ]) (attrNames set);
    in
    mapAttrs (name: value: read type (below place name) (head value)) (removeAttrs values unset);

  readOption =
    place: set: name: option:
    let
      here = below place name;
      value = if set ? ${name} then defined option.type here set.${name} else [ ];
    in
    if value == [ ] || (option ? nullable && head value == null) then
      option.unset here
    else
      read option.type here (head value);

  readSet =
    others: options: place: set:
    let
      rest = removeAttrs set (attrNames options);
    in
    if others == null && rest != { } then
      fail place (
        "${nameOf (below place (head (attrNames rest)))} is not an option. "
        + "The options here are: ${concatStringsSep ", " (attrNames options)}"
      )
    else
      readEach others place rest // mapAttrs (readOption place set) options;

  isSet = value: isAttrs value && value.type or null != "derivation";
in
rec {
  inherit defined read;

  required = type: {
    inherit type;
    unset = place: fail place "${nameOf place} is required";
  };
  optional = type: {
    inherit type;
    nullable = true;
    unset = _: null;
  };
  withDefault = value: type: {
    inherit type;
    unset = place: read type place value;
  };

  any = plain "any value" (_: true) // {
    raw = true;
  };
  nothing = plain "null" (value: value == null);
  bool = plain "true or false" builtins.isBool;
  int = plain "a whole number" builtins.isInt;
  string = plain "a string" isString;
  function = plain "a function" (value: builtins.isFunction value || value ? __functor);
  oneOf = values: plain "one of ${builtins.toJSON values}" (value: builtins.elem value values);

  matching =
    pattern: meaning: plain meaning (value: isString value && builtins.isList (builtins.match pattern value));

  between =
    low: high:
    plain "a whole number from ${toString low}${if high == null then "" else " to ${toString high}"}" (
      value: builtins.isInt value && (low == null || value >= low) && (high == null || value <= high)
    );

  # A string that starts with a slash is a store path already, such as "${inputs.foo}/bar".
  package = plain "a package" (value: isString value || value ? outPath) // {
    read =
      place: value: if isString value && builtins.substring 0 1 value != "/" then findPackage place value else value;
  };
  path = plain "a path" (value: builtins.isPath value || isString value || value ? outPath) // {
    read =
      place: value: if isString value && builtins.substring 0 1 value != "/" then place.root + "/${value}" else value;
  };

  listOf =
    item:
    plain "a list" builtins.isList
    // {
      read = place: value: map (read item place) (builtins.concatMap (defined item place) value);
    };
  nonEmptyListOf =
    item:
    plain "a non-empty list" (value: builtins.isList value && value != [ ])
    // {
      inherit (listOf item) read;
    };

  mapOf =
    key: type:
    plain "an attribute set" isSet
    // {
      read =
        place: value:
        let
          invalid = filter (name: !key.accepts name) (attrNames value);
        in
        if invalid != [ ] then
          fail place "`${head invalid}` cannot be a name in ${nameOf place}: use ${key.expected}"
        else
          readEach type place value;
    };

  set = openSet null;
  openSet = others: options: plain "an attribute set" isSet // { read = readSet others options; };

  anyOf = members: {
    expected = concatStringsSep " or " (map (member: member.expected) members);
    accepts = value: builtins.any (member: member.accepts value) members;
    read = place: value: (head (filter (member: member.accepts value) members)).read place value;
  };
}

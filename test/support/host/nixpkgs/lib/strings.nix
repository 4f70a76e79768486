lib: {
  inherit (builtins) compareVersions concatStringsSep isPath isString match replaceStrings;
  inherit (builtins) split splitVersion stringLength substring toJSON fromJSON;

  optionalString = condition: text: if condition then text else "";
  concatStrings = lib.concatStringsSep "";
  concatMapStrings = lib.concatMapStringsSep "";
  concatMapStringsSep = separator: f: items: lib.concatStringsSep separator (map f items);
  concatMapAttrsStringSep = separator: f: set: lib.concatStringsSep separator (lib.mapAttrsToList f set);
  concatLines = lib.concatMapStrings (line: line + "\n");
  stringToCharacters = text: lib.genList (index: lib.substring index 1 text) (lib.stringLength text);
  stringAsChars = f: text: lib.concatMapStrings f (lib.stringToCharacters text);
  splitString =
    separator: text:
    let
      pieces = lib.filter lib.isString (builtins.split (lib.escapeRegex separator) (toString text));
    in
    map (piece: lib.substring 0 0 (toString text) + piece) pieces;
  trim = text: lib.head (lib.defaultTo [ "" ] (builtins.match "[ \t\r\n]*(.*[^ \t\r\n])[ \t\r\n]*" text));
  fixedWidthString =
    width: filler: text:
    lib.concatStrings (lib.replicate (width - lib.stringLength text) filler) + text;
  toInt =
    text:
    lib.throwIf (builtins.match " *-?[0-9]+ *" text == null) "toInt: `${text}` is not a number" (builtins.fromJSON text);

  hasPrefix = prefix: text: lib.substring 0 (lib.stringLength prefix) text == prefix;
  hasSuffix =
    suffix: text:
    lib.substring (lib.max 0 (lib.stringLength text - lib.stringLength suffix)) (-1) text == suffix;
  hasInfix = infix: text: builtins.match ".*${lib.escapeRegex infix}.*" "${text}" != null;
  removePrefix =
    prefix: text:
    if lib.hasPrefix prefix text then lib.substring (lib.stringLength prefix) (-1) text else text;
  removeSuffix =
    suffix: text:
    if lib.hasSuffix suffix text then lib.substring 0 (lib.stringLength text - lib.stringLength suffix) text else text;

  lowerChars = lib.stringToCharacters "abcdefghijklmnopqrstuvwxyz";
  upperChars = lib.stringToCharacters "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
  toLower = lib.replaceStrings lib.upperChars lib.lowerChars;
  toUpper = lib.replaceStrings lib.lowerChars lib.upperChars;

  escape = characters: lib.replaceStrings characters (map (character: "\\${character}") characters);
  escapeRegex = lib.escape (lib.stringToCharacters "\\[{()^$?*+|.");
  escapeNixString = text: lib.escape [ "$" ] (builtins.toJSON text);
  escapeNixIdentifier =
    name:
    if builtins.match "[a-zA-Z_][a-zA-Z0-9_'-]*" name != null then name else lib.strings.escapeNixString name;
  # As in nixpkgs, a harmless word stays bare, and a path is not copied to the store.
  escapeShellArg =
    value:
    let
      text = toString value;
    in
    if builtins.match "[[:alnum:],._+:@%/-]+" text != null then text else "'${lib.replaceStrings [ "'" ] [ "'\\''" ] text}'";
  escapeShellArgs = lib.concatMapStringsSep " " lib.escapeShellArg;
  isValidPosixName = name: builtins.match "[a-zA-Z_][a-zA-Z0-9_]*" name != null;
  toShellVar =
    name: value:
    assert lib.assertMsg (lib.isValidPosixName name) "toShellVar: ${name} is not a valid shell variable name";
    if lib.isList value then
      "declare -a ${name}=(${lib.escapeShellArgs value})"
    else
      "${name}=${lib.escapeShellArg value}";
  toShellVars = lib.concatMapAttrsStringSep "\n" lib.toShellVar;
  sanitizeDerivationName =
    name: lib.concatMapStrings (piece: if lib.isList piece then "-" else piece) (builtins.split "[^[:alnum:]+._?=-]+" name);

  isStringLike = value: lib.isString value || lib.isPath value || value ? outPath || value ? __toString;
  makeSearchPath = folder: roots: lib.concatMapStringsSep ":" (root: "${root}/${folder}") (lib.remove null roots);
  makeBinPath = lib.makeSearchPath "bin";
  makeLibraryPath = lib.makeSearchPath "lib";

  getName = package: package.pname or (builtins.parseDrvName (package.name or package)).name;
  getVersion = package: package.version or (builtins.parseDrvName (package.name or package)).version;
  versionOlder = a: b: builtins.compareVersions a b < 0;
  versionAtLeast = a: b: !lib.versionOlder a b;
}

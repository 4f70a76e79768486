/**
  What a package's .cabal file says. It is read here, so that a new component needs no `iog-flake generate`.

  # Arguments

  - `holds`: the result of ./conditions.nix. The rest: as for ./default.nix.

  # Result

  A function from a package's folder to:

  - `name`, and `src`, which holds a .cabal file.
  - `dataDir`, `hasCustomSetup`, and `flags` with their defaults.
  - `componentsWith`: flags to the buildable components, each `{ kind; name; }`.
*/
{
  pkgs,
  lib,
  fail,
  holds,
}:
folder:
let
  fields = import ./fields.nix { inherit lib; };
  inherit (fields) sectionsOf valueOf valuesOf;

  isCabalFile = file: builtins.match "[^.].*[.]cabal" file != null;
  cabalFiles = lib.filter isCabalFile (lib.attrNames (builtins.readDir folder));

  # A package.yaml may include files from outside its folder, so hpack sees the whole store path around it.
  place = builtins.match "(${builtins.storeDir}/[^/]+)(.*)" (toString folder);
  folderInTree =
    if lib.isPath folder && place != null then
      "${/. + lib.head place}${lib.last place}"
    else
      "${folder}";
  fromHpack = pkgs.runCommand "hpack.cabal" {
    nativeBuildInputs = [ pkgs.hpack ];
    LANG = "C.UTF-8";
  } "cd ${lib.escapeShellArg folderInTree} && hpack - > $out";

  text =
    if lib.length cabalFiles > 1 then
      fail "one package has several .cabal files: ${toString cabalFiles}"
    else
      builtins.readFile (if cabalFiles == [ ] then fromHpack else folder + "/${lib.head cabalFiles}");
  entries = fields.parse text;

  wordOf =
    fallback: field: lib.head (fields.words (toString (valueOf field entries)) ++ [ fallback ]);
  name = wordOf (fail "the package in ${toString folder} has no `name`") "name";
  isFalse = value: lib.hasPrefix "false" (lib.toLower value);

  # Named after the package, and without the flake's own files, so that little else causes a rebuild.
  files = lib.cleanSourceWith {
    name = "${name}-source";
    src = folder;
    filter =
      path: _:
      builtins.match "flake[.](nix|lock)|dist-newstyle|[.]stack-work|[.]git" (baseNameOf path) == null;
  };
  withCabalFile = pkgs.runCommand "${name}-source" {
    inherit text;
    passAsFile = [ "text" ];
  } "cp -R ${files} $out && chmod u+w $out && cp $textPath $out/${name}.cabal";

  kinds = {
    library = "lib";
    foreign-library = "flib";
    executable = "exe";
    test-suite = "test";
    benchmark = "bench";
  };

  nameOf = stanza: fields.unquote stanza.argument;

  commonStanzas = lib.listToAttrs (
    map (stanza: lib.nameValuePair (nameOf stanza) stanza) (sectionsOf "common" entries)
  );

  isBuildable =
    flags: stanza:
    let
      own = fields.decide (holds flags) stanza.entries;
      imported = lib.concatMap fields.words (valuesOf "import" own);
    in
    !lib.any isFalse (valuesOf "buildable" own)
    && lib.all (one: commonStanzas ? ${one} -> isBuildable flags commonStanzas.${one}) imported;

  componentStanzas = lib.filter (stanza: stanza ? entries && kinds ? ${stanza.name}) entries;
  componentOf = stanza: {
    kind = kinds.${stanza.name};
    name = if stanza.argument == "" then name else nameOf stanza;
  };

  flagOf = stanza: {
    name = lib.toLower (nameOf stanza);
    value = !lib.any isFalse (valuesOf "default" stanza.entries);
  };
in
{
  inherit name;
  src = if cabalFiles == [ ] then withCabalFile else files;
  dataDir = wordOf "." "data-dir";
  hasCustomSetup = wordOf "" "build-type" == "Custom" || sectionsOf "custom-setup" entries != [ ];
  flags = lib.listToAttrs (map flagOf (sectionsOf "flag" entries));
  componentsWith = flags: map componentOf (lib.filter (isBuildable flags) componentStanzas);
}

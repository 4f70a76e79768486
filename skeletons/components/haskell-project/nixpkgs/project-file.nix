/**
  What cabal.project or stack.yaml says, as far as nixpkgs can follow it. `iog-flake check` names the rest.

  # Arguments

  - `holds`: the result of ./conditions.nix. The rest: as for ./default.nix.

  # Result

  - `folders`: those of the local packages. `gitFolders`: those of each `source-repository-package`.
  - `flagsOf`: a package's name, or "*" for the local ones, to the flags that are set for it.
  - `flagged`: the packages that have such flags.
  - `wants`: a package's name and "tests" or "benchmarks" to false if they are turned off.
*/
{
  lib,
  settings,
  fail,
  holds,
}:
let
  fields = import ./fields.nix { inherit lib; };
  foldersOf = import ./folders.nix { inherit lib; };
  inherit (fields)
    sectionsOf
    valueOf
    valuesOf
    words
    ;

  inSource = name: settings.src + "/${name}";
  has = name: builtins.pathExists (inSource name);
  usualFile = if has "stack.yaml" && !has "cabal.project" then "stack.yaml" else "cabal.project";
  file = lib.defaultTo usualFile settings.projectFile;

  # An import from a URL is a list of versions, and here nixpkgs chooses those.
  readCabal =
    importers: path:
    let
      follow =
        name:
        lib.optionals (!lib.hasInfix "://" name) (
          readCabal (importers ++ [ path ]) (
            lib.findFirst builtins.pathExists (inSource name) [ (dirOf path + "/${name}") ]
          )
        );
      inline = entry: if entry.name == "import" then follow (fields.unquote entry.value) else [ entry ];
    in
    if lib.elem path importers then
      fail "the project file `${baseNameOf path}` imports itself, directly or through others"
    else
      lib.concatMap inline (fields.decide (holds { }) (fields.parse (builtins.readFile path)));

  entries =
    if builtins.match ".*[.]ya?ml" file != null && has file then
      fields.parse (import ./stack.nix { inherit lib fields; } (builtins.readFile (inSource file)))
    else if has file then
      readCabal [ ] (inSource file)
    else if file == "cabal.project" then
      fields.parse "packages: ."
    else
      fail "`projectFile` is `${file}`, which is not in `src`, or is not tracked by git";

  listed = field: lib.concatMap words (valuesOf field entries);

  required =
    start: entry:
    let
      found = foldersOf start entry;
    in
    if found != [ ] then
      found
    else
      fail "${file} lists `${entry}`, which is no folder with a package that git tracks";

  checkOut =
    stanza:
    let
      field = name: fields.unquote (toString (valueOf name stanza.entries));
      subdirs = lib.concatMap words (valuesOf "subdir" stanza.entries);
      tree = builtins.fetchGit {
        url = field "location";
        rev = field "tag";
        allRefs = true;
        submodules = true;
      };
    in
    if lib.toLower (field "type") != "git" || builtins.match "[0-9a-f]{40}" (field "tag") == null then
      fail "the nixpkgs backend needs `type: git` and a full commit id as the `tag` of ${field "location"} in ${file}"
    else
      lib.concatMap (required tree.outPath) (if subdirs == [ ] then [ "." ] else subdirs);

  stanzas = lib.groupBy (stanza: fields.unquote stanza.argument) (sectionsOf "package" entries);
  stanzaFields = name: lib.concatMap (stanza: stanza.entries) stanzas.${name} or [ ];

  # A constraint such as `any.aeson +fast` is a name and flags.
  flagConstraints = lib.groupBy (parts: lib.removePrefix "any." (lib.head parts)) (
    lib.filter (parts: lib.length parts > 1 && lib.all isFlag (lib.tail parts)) (
      map words (lib.concatMap (lib.splitString ",") (valuesOf "constraints" entries))
    )
  );
  isFlag =
    word:
    builtins.match "[+-]?[A-Za-z0-9_][A-Za-z0-9_-]*" word != null
    && builtins.match "installed|source|test|bench|-any|-none" word == null;

  flagWords =
    name:
    lib.concatMap words (valuesOf "flags" (stanzaFields name))
    ++ (if name == "*" then listed "flags" else lib.concatMap lib.tail flagConstraints.${name} or [ ]);
  setFlag =
    flags: word:
    flags // { ${toString (builtins.match "[+-]?(.*)" (lib.toLower word))} = !lib.hasPrefix "-" word; };
in
{
  folders =
    lib.concatMap (required settings.src) (listed "packages")
    ++ lib.concatMap (foldersOf settings.src) (listed "optional-packages");
  gitFolders = lib.concatMap checkOut (sectionsOf "source-repository-package" entries);

  flagsOf = name: lib.foldl' setFlag { } (lib.filter isFlag (flagWords name));
  flagged = lib.filter (name: name != "*" && flagWords name != [ ]) (
    lib.attrNames (stanzas // flagConstraints)
  );
  wants = name: field: lib.toLower (toString (valueOf field (stanzaFields name))) != "false";
}

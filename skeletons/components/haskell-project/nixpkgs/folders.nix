/**
  Finds the packages that an entry of `packages` in a project file stands for.

  # Result

  A function from the project's folder and a path or glob to the folders that hold such a package.
*/
{ lib }:
let
  isFolder = path: builtins.pathExists "${toString path}/.";
  namesIn = folder: lib.optionals (isFolder folder) (lib.attrNames (builtins.readDir folder));
  isPackageFile = name: name == "package.yaml" || builtins.match "[^.].*[.]cabal" name != null;

  expandBraces =
    glob:
    let
      parts = builtins.match "(.*)[{]([^{}]*)[}](.*)" glob;
      spell = choice: expandBraces (lib.head parts + choice + lib.last parts);
    in
    if parts == null then [ glob ] else lib.concatMap spell (lib.splitString "," (lib.elemAt parts 1));

  # As in a shell, a leading `*` does not match a hidden name.
  matches =
    pattern: name:
    let
      regex = lib.concatMapStringsSep ".*" lib.escapeRegex (lib.splitString "*" pattern);
    in
    builtins.match regex name != null && (lib.hasPrefix "." name -> lib.hasPrefix "." pattern);

  step =
    pattern: folder:
    if pattern == "**" then
      [ folder ] ++ lib.concatMap (step "**") (lib.filter isFolder (step "*" folder))
    else if lib.hasInfix "*" pattern then
      map (name: folder + "/${name}") (lib.filter (matches pattern) (namesIn folder))
    else
      [ (folder + "/${pattern}") ];

  find =
    start: glob:
    let
      parts = lib.filter (part: part != "" && part != ".") (lib.splitString "/" glob);
      namesFile = lib.hasSuffix ".cabal" glob;
      folders = lib.foldl' (found: part: lib.concatMap (step part) found) [ start ] (
        if namesFile then lib.init parts else parts
      );
      # The .cabal file that an entry names may be one that hpack has yet to write.
      isWanted =
        name:
        isPackageFile name && (namesFile -> name == "package.yaml" || matches (lib.last parts) name);
    in
    lib.filter (folder: lib.any isWanted (namesIn folder)) folders;
in
start: entry: lib.concatMap (find start) (expandBraces (lib.replaceStrings [ "\\" ] [ "/" ] entry))

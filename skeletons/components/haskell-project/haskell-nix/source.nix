/**
  What haskell.nix is told about the project file.

  # Result

  - `isStack`: whether it is Stack's. `src`: the source.
  - `arguments`: a priority, such as `lib.mkDefault`, to a project module.
  - `withLines`: an order, such as `lib.mkAfter`, lines for flags and `cabalProjectLocal` to a project module.
*/
{
  lib,
  haskell-nix,
  inputs,
  root,
  hpack,
  wholeTree,
  settings,
  fail,
}:
let
  inSource = name: settings.src + "/${name}";
  has = name: builtins.pathExists (inSource name);

  file =
    if settings.projectFile != null then
      settings.projectFile
    else if has "stack.yaml" && !has "cabal.project" then
      "stack.yaml"
    else
      "cabal.project";
  isStack = lib.hasSuffix ".yaml" file || lib.hasSuffix ".yml" file;

  byteOrderMark = builtins.fromJSON ''"\ufeff"'';

  # The planner is given no file but the packages' own, so each `import:` is replaced by what it names.
  # haskell.nix reads stanzas with regular expressions, which in older pins stumble over a carriage return.
  readProject =
    importers: path:
    let
      text = "\n" + lib.replaceStrings [ "\r\n" "\r" byteOrderMark ] [ "\n" "\n" "" ] (builtins.readFile path);
      pieces = builtins.split "\n([ \t]*)[Ii][Mm][Pp][Oo][Rr][Tt][ \t]*:[ \t\n]*\"?([^\"\n]*[^\" \t\n])\"?" text;
      inline =
        indent: name:
        let
          candidates = [
            (dirOf path + "/${name}")
            (inSource name)
          ];
          found = settings.inputMap.${name} or (lib.findFirst builtins.pathExists null candidates);
        in
        if found == null then
          "\n${indent}import: ${name}"
        else
          lib.replaceStrings [ "\n" ] [ "\n${indent}" ] (readProject (importers ++ [ path ]) found);
    in
    if lib.elem path importers then
      fail "the project file `${baseNameOf path}` imports itself, directly or through others"
    else
      lib.concatMapStrings (
        piece: if lib.isList piece then inline (lib.head piece) (lib.last piece) else piece
      ) pieces;

  # Nix sees only the files that git tracks, so a private cabal.project.local stays private.
  ifPresent = name: use: lib.mkIf (has name) (use (readProject [ ] (inSource name)));

  subDir = lib.removePrefix "${toString root}/" (toString settings.src);
  namesParent = text: lib.replaceStrings [ "../" ] [ "" ] text != text;
  reachesOut =
    subDir != toString settings.src
    && lib.defaultTo (has file && namesParent (builtins.readFile (inSource file))) wholeTree;
  tree = import ./whole-tree.nix {
    inherit lib root;
    inherit (haskell-nix) haskellLib;
    subDir = builtins.unsafeDiscardStringContext subDir;
  };

  # Decided here, because hpack's .cabal file is often ignored by git, and so unseen by Nix.
  hpackFolders = lib.filter (folder: builtins.pathExists (folder + "/package.yaml")) (
    if hpack == null then [ settings.src ] else map (folder: root + "/${folder}") hpack
  );
  hasCabalFile = folder: lib.any (lib.hasSuffix ".cabal") (lib.attrNames (builtins.readDir folder));
  needsHpack = !lib.all hasCabalFile hpackFolders;

  # Cabal reads the .cabal file. haskell.nix would prefer the package.yaml, read it without the files that it
  # includes, and run its own hpack, which refuses the work of a newer one. Pins of 2023 have no such option.
  preferCabalFiles =
    rank:
    { options, ... }:
    {
      config = lib.optionalAttrs (options ? ignorePackageYaml) {
        ignorePackageYaml = lib.mkIf (hpackFolders != [ ] && !needsHpack) (rank true);
      };
    };

  chap =
    inputs.CHaP
      or (fail "`cardano = true` needs the flake input `CHaP`. Run `iog-flake generate`, or add it to your own flake.");

  # haskell.nix looks a repository's address up byte for byte.
  chapAddresses = [
    "https://chap.intersectmbo.org/"
    "https://chap.intersectmbo.org"
    "https://input-output-hk.github.io/cardano-haskell-packages/"
    "https://input-output-hk.github.io/cardano-haskell-packages"
  ];

  cabalArguments = rank: {
    imports = [ (preferCabalFiles rank) ];
    cabalProjectFileName = rank file;
    cabalProject = ifPresent file rank;
    cabalProjectFreeze = ifPresent "${file}.freeze" rank;
    cabalProjectLocal = ifPresent "${file}.local" (lib.mkOrder 900);
    index-state = lib.mkIf (settings.indexState != null) (rank settings.indexState);
    inputMap = lib.optionalAttrs settings.cardano (lib.genAttrs chapAddresses (_: chap)) // settings.inputMap;
    supportHpack = rank needsHpack;
    modules = lib.optional reachesOut tree.module;
  };

  cabalOnly = option: fail "`${option}` is for Cabal projects, but this one is built from ${file}";
  stackArguments =
    rank:
    if settings.indexState != null then
      cabalOnly "indexState"
    else if settings.inputMap != { } then
      cabalOnly "inputMap"
    else
      { stackYaml = rank file; };
in
{
  inherit isStack;

  src = if reachesOut then tree.src else settings.src;

  arguments =
    if settings.projectFile != null && file != "cabal.project" && !has file then
      fail "`projectFile` is `${file}`, which is not in `src`, or is not tracked by git"
    else if isStack then
      stackArguments
    else
      cabalArguments;

  withLines =
    order: flagLines: own:
    if isStack then
      lib.optionalAttrs (own != "") (cabalOnly "cabalProjectLocal")
    else
      { cabalProjectLocal = lib.mkIf (flagLines + own != "") (order (flagLines + own)); };
}

/**
  The Haskell tools of one shell.

  # Arguments

  - `wanted`: `{ <name> = { file; value; }; }`, where a value is a version, a haskell.nix module or a package.
  - `toolchain`: an entry of the Haskell project's `shells`, which builds the tools. With null, nixpkgs has them.

  # Result

  `{ <name> = package; }`
*/
{
  pkgs,
  lib,
  toolchain,
  wanted,
}:
let
  # The programs that haskell.nix knows by another name than their package's.
  packageNames = {
    cabal = "cabal-install";
    gen-hie = "implicit-hie";
    refactor = "apply-refact";
    sos = "steeloverseer";
  };

  # In haskellPackages the language server is not tied to a GHC, and pandoc is only a library.
  topLevelOnly = [
    "haskell-language-server"
    "pandoc"
  ];

  # cabal-fmt does not build with GHC 9.10 or later. It only reads .cabal files, so any compiler will do.
  fromProject =
    name: value:
    let
      needsOlderGhc =
        name == "cabal-fmt"
        && builtins.isString value
        && toolchain.project.backend == "haskell.nix"
        && builtins.match "ghc9?1[0-9].*" toolchain.compiler != null;
      withOlderGhc = {
        version = value;
        compiler-nix-name = "ghc96";
      };
    in
    toolchain.tool name (if needsOlderGhc then withOlderGhc else value);

  fromNixpkgs =
    file: name: version:
    let
      attribute = packageNames.${name} or name;
      fail = problem: throw "${file}: `tools.${name}` ${problem}";
      sets = lib.optional (!lib.elem name topLevelOnly) (pkgs.haskellPackages or { }) ++ [ pkgs ];
      found = lib.filter (package: package != null) (map (set: set.${attribute} or null) sets);
      package = if found == [ ] then fail "is not in nixpkgs" else lib.head found;
    in
    if version == "latest" || version == { } then
      package
    else if !builtins.isString version then
      fail "is a haskell.nix module, but there is no Haskell project. Write \"latest\""
    else if package.version == version then
      package
    else
      pkgs.haskellPackages."${attribute}_${lib.replaceStrings [ "." ] [ "_" ] version}"
        or (fail "asks for ${version}, but nixpkgs has ${package.version}. Write \"latest\"");
in
lib.mapAttrs (
  name:
  { file, value }:
  if value ? outPath then
    value
  else if toolchain != null then
    fromProject name value
  else
    fromNixpkgs file name value
) wanted

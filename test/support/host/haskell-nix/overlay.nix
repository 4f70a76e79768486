final: prev:
let
  inherit (prev) lib;
  native = final.buildPackages;

  versions = {
    ghc967 = "9.6.7";
    ghc984 = "9.8.4";
    ghc9103 = "9.10.3";
    ghc9124 = "9.12.4";
    ghc9141 = "9.14.1";
  };

  # Debian's GHC does the work. Asked for its version, it gives the one it stands for, so tests can tell shells apart.
  compiler =
    version:
    native.symlinkJoin {
      name = "ghc-${version}";
      passthru = { inherit version; };
      paths = [
        (native.writeShellScriptBin "ghc" ''
          case "$*" in
            --numeric-version) echo ${version} ;;
            --version) echo "The Glorious Glasgow Haskell Compilation System, version ${version}" ;;
            *) exec ${final.haskell-nix.debianGhc}/bin/ghc "$@" ;;
          esac
        '')
        final.haskell-nix.debianGhc
      ];
    };

  isProjectPackage = package: package.isProject or false;
  selectProjectPackages = lib.filterAttrs (_: package: isProjectPackage package && !package.isRedirect);
in
{
  haskell-nix = {
    extraPkgconfigMappings = prev.haskell-nix.extraPkgconfigMappings or { };
    compiler = lib.mapAttrs (_: compiler) versions;
    compilerNameMap = lib.mapAttrs' (
      name: version: lib.nameValuePair "ghc${lib.versions.major version}${lib.versions.minor version}" name
    ) versions;
    resolve-compiler-name = name: final.haskell-nix.compilerNameMap.${name} or name;

    cabalProject' = import ./project.nix final;

    # A script that prints which tool it stands for. Only cabal is the real program.
    tool =
      compilerName: name: settings:
      let
        version = if lib.isString settings then settings else settings.version or "latest";
        ghc = final.haskell-nix.compiler.${final.haskell-nix.resolve-compiler-name compilerName};
      in
      if name == "cabal" then
        native.standIn.fromDebian { pname = "cabal"; seesDebian = true; }
      else
        native.writeShellScriptBin name "echo ${name} ${version} built with ${ghc.name}";
    tools = compilerName: lib.mapAttrs (final.haskell-nix.tool compilerName);

    haskellLib = {
      inherit isProjectPackage selectProjectPackages;
      selectLocalPackages = selectProjectPackages;
      getAllComponents =
        { components, ... }:
        lib.optional (components ? library) components.library
        ++ lib.concatMap lib.attrValues (lib.attrValues (removeAttrs components [ "library" ]));
    };

    # Not in the real overlay.
    debianGhc = native.standIn.fromDebian {
      pname = "debian-ghc";
      programs = [ "ghc" "ghci" "ghc-pkg" "runghc" "haddock" "hpc" "hsc2hs" ];
      seesDebian = true;
    };
  };
}

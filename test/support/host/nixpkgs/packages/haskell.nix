# `haskell.packages`. Every compiler is Debian's GHC, and Hackage is the folders in haskell/hackage.
final: prev:
let
  inherit (prev) lib;

  versions = { ghc96 = "9.6.7"; ghc98 = "9.8.4"; ghc910 = "9.10.3"; ghc912 = "9.12.4"; ghc914 = "9.14.1"; };
  withGhc = [ "base" "bytestring" "containers" "directory" "filepath" "mtl" "process" "text" "Cabal" ];
  tools = [ "cabal-fmt" "fourmolu" "ghcid" "haskell-language-server" "hlint" "hoogle" "ormolu" "stylish-haskell" ];

  debianGhc = final.standIn.fromDebian {
    pname = "debian-ghc";
    programs = [ "ghc" "ghci" "ghc-pkg" "runghc" "haddock" "hpc" "hsc2hs" ];
    seesDebian = true;
  };
  compile =
    name: source:
    final.runCommand name { nativeBuildInputs = [ debianGhc ]; } "ghc -v0 -O0 -dynamic -outputdir . -o $out ${source}";
  cabal2nix = compile "cabal2nix" ./haskell/Cabal2nix.hs;
  defaultSetup = compile "default-setup" (builtins.toFile "Setup.hs" "import Distribution.Simple; main = defaultMain");

  overrideCabal =
    change: package:
    package.override (args: { mkDerivation = given: (args.mkDerivation given).override change; });

  packageSet =
    version: self:
    let
      onHackage = name: release: self.callCabal2nixWithOptions name (./haskell/hackage + "/${name}-${release}") "" { };
    in
    lib.genAttrs withGhc (_: null)
    // lib.genAttrs tools (name: final.writeShellScriptBin name "echo ${name} latest built with ghc-${version}")
    // {
      ghc = debianGhc // { inherit version; };
      cabal-install = final.standIn.fromDebian { pname = "cabal"; seesDebian = true; };
      acme = onHackage "acme" "1.0";

      mkDerivation = lib.makeOverridable (import ./haskell/builder.nix { pkgs = final; inherit (self) ghc; inherit defaultSetup; });
      callHackage = name: release: { }: onHackage name release;
      callCabal2nixWithOptions =
        name: src: options: args:
        let
          expression = final.runCommand "cabal2nix-${name}" { } "${cabal2nix} ${src}/*.cabal ${options} > $out";
        in
        overrideCabal (_: { inherit src; }) (lib.callPackageWith (final // self) "${expression}" args);
      shellFor = import ./haskell/shell-for.nix { pkgs = final; hsPkgs = self; };
    };
in
{
  haskell = {
    packages = lib.mapAttrs (_: version: lib.makeExtensible (packageSet version)) versions;
    lib.compose = {
      inherit overrideCabal;
      dontCheck = overrideCabal (_: { doCheck = false; });
    };
  };
  haskellPackages = final.haskell.packages.ghc910;
  hpack = final.standIn.fromDebian { pname = "hpack"; };
}

# A shell whose GHC has the dependencies of `packages` in its global database.
{ pkgs, hsPkgs }:
{
  packages,
  withHoogle ? false,
  doBenchmark ? false,
  genericBuilderArgsModifier ? args: args,
  extraDependencies ? _: { },
  ...
}@args:
let
  inherit (pkgs) lib;
  inherit (hsPkgs) ghc;

  selected = packages hsPkgs;
  isOther = input: lib.all (each: input.outPath or null != each.outPath) selected;
  inputs = lib.zipAttrsWith (_: lists: lib.filter isOther (lib.concatLists lists)) (
    map (each: each.getCabalDeps) selected ++ [ (extraDependencies hsPkgs) ]
  );
  combined = hsPkgs.mkDerivation (genericBuilderArgsModifier ({ pname = "packages"; version = "0"; inherit doBenchmark; } // inputs));

  # `--version` gives the compiler that it stands for. cabal asks with `--numeric-version`.
  withPackages = pkgs.runCommand "ghc-${ghc.version}-with-packages" { inherit (combined) libraries; } ''
    mkdir -p $out/bin $out/lib/package.conf.d
    cp -sn ${ghc}/bin/{ghci,runghc,haddock,hpc,hsc2hs} $out/bin
    for part in /usr/lib/ghc/*; do [ -e $out/lib/''${part##*/} ] || ln -s $part $out/lib; done
    for database in /usr/lib/ghc $(printf '%s/lib ' $libraries); do
      cp $database/package.conf.d/*.conf $out/lib/package.conf.d 2> /dev/null || true
    done
    cat > $out/bin/ghc << END
    #!/bin/sh
    [ "\$*" != --version ] || exec echo "The Glorious Glasgow Haskell Compilation System, version ${ghc.version}"
    exec ${ghc}/bin/ghc -B$out/lib "\$@"
    END
    cat > $out/bin/ghc-pkg << END
    #!/bin/sh
    exec ${ghc}/bin/ghc-pkg --global-package-db=$out/lib/package.conf.d "\$@"
    END
    chmod +x $out/bin/ghc $out/bin/ghc-pkg
    $out/bin/ghc-pkg recache
  '';
in
pkgs.mkShell (
  removeAttrs args [ "packages" "withHoogle" "doBenchmark" "genericBuilderArgsModifier" "extraDependencies" ]
  // { nativeBuildInputs = [ withPackages ] ++ lib.optional withHoogle hsPkgs.hoogle ++ args.nativeBuildInputs or [ ]; }
)

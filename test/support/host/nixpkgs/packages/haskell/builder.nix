# `mkDerivation` of a Haskell package set: the same calls of Cabal's Setup, with flags split at spaces as there.
{ pkgs, ghc, defaultSetup }:
{
  pname,
  version,
  src ? null,
  isLibrary ? true,
  buildDepends ? [ ],
  libraryHaskellDepends ? [ ],
  executableHaskellDepends ? [ ],
  testHaskellDepends ? [ ],
  benchmarkHaskellDepends ? [ ],
  buildTools ? [ ],
  buildTarget ? "",
  configureFlags ? [ ],
  doCheck ? true,
  doBenchmark ? false,
  doCoverage ? false,
  doHaddock ? true,
  jailbreak ? false,
  broken ? false,
  enableLibraryProfiling ? true,
  enableExecutableProfiling ? false,
  enableSeparateBinOutput ? false,
  enableSeparateDataOutput ? false,
  mainProgram ? null,
  preCheck ? null,
  checkPhase ? null,
  preInstall ? null,
  postInstall ? null,
  installPhase ? null,
}:
let
  inherit (pkgs) lib;
  switch = on: name: "--${if on then "enable" else "disable"}-${name}";
  getCabalDeps =
    { inherit buildDepends libraryHaskellDepends executableHaskellDepends; }
    // lib.optionalAttrs doCheck { inherit testHaskellDepends; }
    // lib.optionalAttrs doBenchmark { inherit benchmarkHaskellDepends; };
  direct = lib.remove null (lib.concatLists (lib.attrValues getCabalDeps));
  libraries = lib.unique (direct ++ lib.concatMap (each: each.libraries) direct);
in
pkgs.stdenv.mkDerivation {
  inherit pname version src doCheck preCheck preInstall postInstall;
  outputs = [ "out" ] ++ lib.optional doHaddock "doc";
  nativeBuildInputs = [ ghc ] ++ buildTools;
  LANG = "C.UTF-8";
  # Recorded only, so that these give derivations of their own: Debian's GHC builds them all alike.
  compiler = ghc.version;
  profiling = enableExecutableProfiling;

  postPatch = lib.optionalString jailbreak "sed -i -E '/build-depends/s/ *[<>=^][^,]*//g' *.cabal";
  configureFlags =
    [ (switch doCheck "tests") (switch doBenchmark "benchmarks") (switch doCoverage "coverage") ]
    ++ map (library: "--package-db=${library}/lib/package.conf.d") (lib.reverseList libraries)
    ++ configureFlags;
  configurePhase = ''
    ${defaultSetup} configure --prefix=$out --docdir=''${doc:-$out}/share/doc/${pname}-${version} --disable-optimization $configureFlags
  '';
  buildPhase = "${defaultSetup} build ${buildTarget}";
  checkPhase = lib.defaultTo ''
    runHook preCheck
    ${defaultSetup} test --show-details=streaming "''${checkFlagsArray[@]}"
  '' checkPhase;
  installPhase = lib.defaultTo ''
    runHook preInstall
    mkdir -p $out/lib/package.conf.d ''${doc:-}
    ${lib.optionalString (isLibrary && doHaddock) "${defaultSetup} haddock --html --quickjump"}
    ${defaultSetup} copy ${buildTarget}
    ${lib.optionalString isLibrary ''
      ${defaultSetup} register --gen-pkg-config=registered
      for file in $(find registered -type f); do
        cp $file $out/lib/package.conf.d/$(tr -d '\n' < $file | grep -oP '(?<!-)id: *\K\S+?(?=key:)').conf
      done
      ghc-pkg recache --package-db $out/lib/package.conf.d
    ''}
    ${lib.optionalString doCoverage "mkdir -p $out/share && cp -r dist/hpc $out/share"}
    runHook postInstall
  '' installPhase;

  meta = lib.optionalAttrs (mainProgram != null) { inherit mainProgram; };
  passthru = { inherit getCabalDeps libraries; isHaskellLibrary = isLibrary; };
}

# One entry of `hsPkgs`. Each component is configured, built and installed on its own by Cabal's Setup.
{ pkgs, args, config, hsPkgs }:
planned:
let
  inherit (pkgs) lib;
  inherit (pkgs.haskell-nix) debianGhc;

  groups = { lib = "sublibs"; exe = "exes"; test = "tests"; bench = "benchmarks"; };
  isMainLibrary = component: component.kind == "lib" && component.name == planned.name;
  identifier = { inherit (planned) name version; id = "${planned.name}-${planned.version}"; };
  packageConfig = config.packages.${planned.name} or { };

  setup = pkgs.buildPackages.runCommand "default-setup" { nativeBuildInputs = [ debianGhc ]; } ''
    echo 'import Distribution.Simple; main = defaultMain' > Setup.hs
    ghc -v0 -dynamic -o $out Setup.hs
  '';

  localLibrary =
    { package, library }:
    let
      inherit (hsPkgs.${package}) components;
    in
    if package == library then components.library else components.sublibs.${library};

  # Version bounds are not checked: Debian's GHC stands for newer ones.
  dependencyFlag =
    { package, library }@dependency:
    if hsPkgs ? ${package} then
      "--dependency=${package}${lib.optionalString (package != library) ":${library}"}=${(localLibrary dependency).unitId}"
    else
      "--dependency=${package}=$(ghc-pkg field --global --simple-output ${package} id)";

  build =
    { kind, name, depends }@component:
    let
      own = if isMainLibrary component then [ "library" ] else [ groups.${kind} name ];
      levels = [ config packageConfig (lib.attrByPath own { } (packageConfig.components or { })) ];
      setting = option: default: lib.last ([ default ] ++ lib.remove null (lib.catAttrs option levels));
      joined = option: lib.concatLists (lib.catAttrs option levels);
      hook = option: lib.concatLines (lib.catAttrs option levels);

      direct = map localLibrary (lib.filter (dependency: hsPkgs ? ${dependency.package}) depends);
      libraries = lib.unique (direct ++ lib.concatMap (library: library.libraries) direct);
      unitId = "${identifier.id}-${kind}-${name}";
      flags =
        lib.mapAttrsToList (flag: on: "--flags=${lib.optionalString (!on) "-"}${flag}") (planned.flags // packageConfig.flags or { })
        ++ map (option: "--ghc-options=${option}") (joined "ghcOptions")
        ++ lib.optional (setting "doCoverage" false) "--enable-coverage"
        ++ joined "configureFlags";

      # As in haskell.nix, the pages link to those of other packages by their place in the store.
      doc = pkgs.stdenv.mkDerivation {
        name = "${package.name}-haddock-doc";
        inherit (package) src sourceRoot nativeBuildInputs LANG configurePhase;
        buildPhase = ''
          ${setup} haddock --html --quickjump ${
            lib.concatMapStringsSep " " (
              library:
              let html = "${library.doc}/share/doc/${library.identifier.name}/html"; in
              "--haddock-option=--read-interface=file://${html},${html}/${library.identifier.name}.haddock"
            ) (lib.filter (library: library ? doc) libraries)
          }
        '';
        installPhase = ''
          mkdir -p $out/share/doc/${planned.name}
          cp -R dist/doc/html/${planned.name} $out/share/doc/${planned.name}/html
        '';
      };

      package = pkgs.stdenv.mkDerivation {
        pname = "${planned.name}-${kind}-${name}";
        inherit (planned) version;
        inherit (args) src;
        sourceRoot = "source/${planned.folder}";
        nativeBuildInputs = [ debianGhc ] ++ joined "build-tools";
        LANG = "C.UTF-8";
        # Recorded only, so that these give derivations of their own: Debian's GHC builds them all alike.
        compiler = pkgs.haskell-nix.compiler.${args.compiler-nix-name}.name;
        target = pkgs.stdenv.hostPlatform.config;
        profiling = setting "enableProfiling" false || setting "enableLibraryProfiling" false;

        configurePhase = ''
          ${setup} configure ${kind}:${name} --prefix=$out --cid=${unitId} --disable-optimization --exact-configuration \
            ${lib.concatMapStringsSep " " (library: "--package-db=${library}/package.conf.d") libraries} \
            ${lib.concatMapStringsSep " " dependencyFlag depends} ${lib.escapeShellArgs flags}
        '';
        buildPhase = "${hook "preBuild"}${setup} build\n${hook "postBuild"}";
        installPhase =
          hook "preInstall"
          + {
            lib = ''
              ${setup} copy
              ${setup} register --gen-pkg-config=${unitId}.conf
              install -D -t $out/package.conf.d ${unitId}.conf
              ghc-pkg recache --package-db $out/package.conf.d
            '';
            exe = "${setup} copy\n";
          }
          .${kind} or "install -D -t $out/bin dist/build/${name}/${name}\n"
          + hook "postInstall";

        meta = lib.optionalAttrs (kind != "lib") { mainProgram = name; };
        passthru = {
          inherit libraries unitId;
          identifier =
            identifier
            // { component-id = "${planned.name}:${kind}:${name}"; component-name = name; component-type = kind; };
          config = {
            doCheck = setting "doCheck" true;
            testFlags = joined "testFlags";
            testWrapper = joined "testWrapper";
            preCheck = hook "preCheck";
            postCheck = hook "postCheck";
          };
          exeName = name;
          exePath = "${package}/bin/${name}";
        }
        // lib.optionalAttrs (isMainLibrary component && setting "doHaddock" true) { inherit doc; };
      };
    in
    package;

  check =
    test:
    pkgs.stdenv.mkDerivation {
      name = "${test.name}-check";
      inherit (test) src sourceRoot nativeBuildInputs LANG;
      inherit (test.config) preCheck postCheck;
      passthru = { inherit (test) identifier config exeName; };
      phases = [ "unpackPhase" "buildPhase" ];
      buildPhase = ''
        mkdir $out
        runHook preCheck
        ${toString test.config.testWrapper} ${test.exePath} ${toString test.config.testFlags} | tee $out/test-stdout
        runHook postCheck
      '';
    };

  main = lib.partition isMainLibrary planned.components;
  group =
    kind:
    lib.genAttrs' (lib.filter (each: each.kind == kind) main.wrong) (each: lib.nameValuePair each.name (build each));
  components =
    { foreignlibs = { }; }
    // lib.mapAttrs' (kind: name: lib.nameValuePair name (group kind)) groups
    // lib.optionalAttrs (main.right != [ ]) { library = build (lib.head main.right); };
in
{
  inherit identifier components;
  inherit (args) src;
  checks =
    lib.recurseIntoAttrs (lib.mapAttrs (_: check) (lib.filterAttrs (_: test: test.config.doCheck) components.tests));
  isHaskell = true;
  isLocal = true;
  isProject = true;
  isRedirect = false;
}

# Follows haskell.nix's overlay, and stands in for what that would build during evaluation.
{ folder, plans }:
final: prev:
let
  inherit (prev) lib;
  real = prev.haskell-nix;
  marker = name: final.pkgsBuildBuild.runCommand name { } "mkdir $out";

  # The compilers of an older haskell.nix need boot compilers that this nixpkgs no longer has.
  isOld = !real.compiler ? ghc9103;

  # nixpkgs' GHC of that version, or else of that series. Asking for the real version refuses what is too old.
  compiler =
    name: original:
    let
      series =
        if isOld then
          lib.head (builtins.match "(ghc(810|91[0-9]|[89][0-9])).*" name)
        else
          "ghc${lib.versions.major original.version}${lib.versions.minor original.version}";
      # This nixpkgs has nothing before 9.4, and an older haskell.nix wants the version that the plan has.
      ghc =
        if builtins.match "ghc(8.*|9[02])" series != null && isOld then
          final.haskell.compiler.ghc96
        else
          final.haskell.compiler.${name} or final.haskell.compiler.${series};
    in
    lib.fix (
      self:
      ghc
      // {
        override = _: self;
        defaultSetupFor = _: marker "${name}-default-setup";
        buildGHC = final.pkgsBuildBuild.haskell-nix.compiler.${name};
        raw-src = marker "${name}-source" // { __functor = source: _: source; };
        configured-src = marker "${name}-configured-source";
        hadrianProject.plan-nix = marker "${name}-hadrian-plan";
      }
    );

  # The planning derivation stays the real one, but whoever reads its output gets the harness's plan.
  withPlan =
    name: results:
    let
      path = plans + "/${name}${lib.optionalString (results.src.origSubDir or "" != "") "-nested"}";
    in
    results
    // { projectNix = results.projectNix // { outPath = builtins.path { inherit path; name = "plan"; }; }; }
    // lib.optionalAttrs (results ? extra-hackages) { extra-hackages = [ ]; };

  # The options are checked by the real project, whose planning derivation is an input of the tool.
  hackagePackage =
    modules:
    let
      project =
        final.haskell-nix.hackage-project (lib.toList modules ++ [ { src = lib.mkOverride 900 ./sources/empty; } ]);
      inherit (project.args) name version compiler-nix-name;
      program =
        exeName:
        lib.fix (
          self:
          final.runCommand "${name}-exe-${exeName}-${version}" {
            inherit version;
            tool = exeName;
            compiler = compiler-nix-name;
            plan = builtins.unsafeDiscardOutputDependency project.plan-nix.drvPath;
            meta.mainProgram = exeName;
            passthru = {
              inherit project exeName;
              exePath = "${self}/bin/${exeName}";
              package.components.exes = lib.genAttrs [ exeName "${exeName}-wrapper" ] program;
            };
          } "mkdir $out"
        );
    in
    {
      inherit project;
      getComponent = component: program (lib.removePrefix "exe:" component);
      components.exes = lib.genAttrs [ (real.packageToolName.${name} or name) ] program;
    };

  spdxVersions = lib.filter (lib.hasPrefix "spdx-") (lib.attrNames (builtins.readDir (folder + "/materialized")));
in
{
  haskell-nix = real // {
    # The plan names ghc962, which came in May 2023.
    compiler = lib.mapAttrs compiler (lib.optionalAttrs isOld { ghc962 = null; } // real.compiler);
    callCabalProjectToNix =
      args:
      withPlan (if args.name == "iserv-proxy" then args.name else "cabal") (real.callCabalProjectToNix args);
    callStackToNix = args: withPlan "stack" (real.callStackToNix args);
    genStackCache = _: [ ];
    hackage-package = hackagePackage;
  }
  # In 2023 haskell.nix built these itself, with GHC 8.10.
  // lib.optionalAttrs (real ? internal-nix-tools) {
    nix-tools-unchecked = lib.mapAttrs (_: _: marker "nix-tools" // {
      exes = lib.genAttrs [ "make-install-plan" "plan-to-nix" "hpack" "truncate-index" ] marker;
    }) final.haskell-nix.compiler;
    cabal-install-unchecked = lib.mapAttrs (_: _: marker "cabal-install" // { version = "3.10.1.0"; }) final.haskell-nix.compiler;
    nix-tools = final.haskell-nix.nix-tools-unchecked;
    # It also looked "latest" up.
    hackage = lib.genAttrs [ "cabal-install" "haskell-language-server" "hlint" "hoogle" "stylish-haskell" ] (_: {
      "99" = { };
    });
    cabal-install = final.haskell-nix.cabal-install-unchecked;
  };

  ghc-boot-packages = lib.mapAttrs (_: _: { }) final.buildPackages.haskell-nix.compiler;
  ghc-boot-packages-unchecked = final.ghc-boot-packages;
  ghc-boot-packages-nix = lib.mapAttrs (name: _: marker "${name}-boot-packages-nix") final.ghc-boot-packages;

  # An older haskell.nix uses what nixpkgs has since removed or reshaped.
  darwin = prev.darwin // { apple_sdk.frameworks = { }; };
  pkgconfig = final.pkg-config;
  allPkgConfigWrapper = if isOld then final.pkg-config else prev.allPkgConfigWrapper;
  cabalPkgConfigWrapper = if isOld then final.pkg-config else prev.cabalPkgConfigWrapper;

  # haskell.nix builds the licence list unless it has a copy of that version.
  spdx-license-list-data = prev.spdx-license-list-data // {
    json = prev.spdx-license-list-data.json // {
      version = lib.removePrefix "spdx-" (lib.last (lib.sort lib.versionOlder spdxVersions));
    };
  };
}

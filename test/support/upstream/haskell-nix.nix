# Follows haskell.nix's overlay, and stands in for what that would build during evaluation.
{ folder, plans }:
final: prev:
let
  inherit (prev) lib;
  real = prev.haskell-nix;
  marker = name: final.pkgsBuildBuild.runCommand name { } "mkdir $out";

  # nixpkgs' GHC of that version, or else of that series. Asking for the real version refuses what is too old.
  compiler =
    name: original:
    let
      series = "ghc${lib.versions.major original.version}${lib.versions.minor original.version}";
      ghc = final.haskell.compiler.${name} or final.haskell.compiler.${series};
    in
    lib.fix (
      self:
      ghc
      // {
        override = _: self;
        buildGHC = final.pkgsBuildBuild.haskell-nix.compiler.${name};
        raw-src = _: marker "${name}-source";
        configured-src = marker "${name}-configured-source";
        hadrianProject.plan-nix = marker "${name}-hadrian-plan";
      }
    );

  # The planning derivation stays the real one, but whoever reads its output gets the harness's plan.
  withPlan =
    name: results:
    results
    // {
      projectNix = results.projectNix // { outPath = builtins.path { path = plans + "/${name}"; name = "plan"; }; };
      src = if results.src.origSubDir or "" == "" then results.src else "${results.src}";
    }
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
    compiler = lib.mapAttrs compiler real.compiler;
    callCabalProjectToNix =
      args:
      withPlan (if args.name == "iserv-proxy" then args.name else "cabal") (real.callCabalProjectToNix args);
    callStackToNix = args: withPlan "stack" (real.callStackToNix args);
    genStackCache = _: [ ];
    hackage-package = hackagePackage;
  };

  ghc-boot-packages = lib.mapAttrs (_: _: { }) final.buildPackages.haskell-nix.compiler;
  ghc-boot-packages-nix = lib.mapAttrs (name: _: marker "${name}-boot-packages-nix") final.ghc-boot-packages;

  # haskell.nix builds the licence list unless it has a copy of that version.
  spdx-license-list-data = prev.spdx-license-list-data // {
    json = prev.spdx-license-list-data.json // {
      version = lib.removePrefix "spdx-" (lib.last (lib.sort lib.versionOlder spdxVersions));
    };
  };
}

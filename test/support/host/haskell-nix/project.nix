# `cabalProject'`. The real `hsPkgs` also holds dependencies and an entry per unit id; this one holds local packages only.
pkgs:
let
  inherit (pkgs) lib haskell-nix;
  merge = import ./merge.nix lib;
  options = import ./options.nix { inherit lib merge; inherit (haskell-nix) haskellLib; };

  makeProject = overlay: modules: lib.fix (lib.extends overlay (describe overlay modules));

  describe =
    overlay: modules: project:
    let
      given = merge.modules options.project { inherit pkgs; } modules;
      args = given // { compiler-nix-name = haskell-nix.resolve-compiler-name given.compiler-nix-name; };
      ghc = haskell-nix.compiler.${args.compiler-nix-name};
      evalPackages =
        if args.evalSystem == null then
          pkgs.pkgsBuildBuild
        else
          import pkgs.path { system = args.evalSystem; inherit (pkgs) overlays; };

      freshPlan = import ./plan.nix { inherit evalPackages args; };
      plan = lib.importJSON "${lib.defaultTo freshPlan args.materialized}/plan.json";
      config = merge.modules options.packageSet { inherit pkgs; } args.modules;
      planned =
        lib.concatMap (package: [ package.name ] ++ lib.concatMap (each: lib.catAttrs "package" each.depends) package.components) plan;
      unplanned = lib.subtractLists (planned ++ config.package-keys) (lib.attrNames config.packages);
      makePackage = import ./package.nix { inherit pkgs args config hsPkgs; };
      hsPkgs =
        assert lib.assertMsg (unplanned == [ ]) "The option `packages.${lib.head unplanned}' does not exist.";
        lib.genAttrs' plan (package: lib.nameValuePair package.name (makePackage package));

      shellFor =
        shell:
        pkgs.mkShell {
          name = lib.defaultTo "ghc-shell-for-packages" shell.name;
          inherit (shell) inputsFrom buildInputs shellHook;
          nativeBuildInputs = [ ghc ] ++ shell.nativeBuildInputs ++ lib.attrValues (project.tools shell.tools);
          NIX_GHC = "${ghc}/bin/ghc";
          passthru = shell.passthru // { inherit ghc; };
        };
    in
    {
      inherit pkgs args hsPkgs;
      pkg-set.config =
        config
        // {
          ghc.package = ghc;
          compiler = { inherit (ghc) version; nix-name = args.compiler-nix-name; };
          hsPkgs = hsPkgs // { inherit shellFor; };
        };
      plan-nix = freshPlan // {
        passthru.generateMaterialized = pkgs.writeShellScript "generateMaterialized" ''
          PATH=${pkgs.coreutils}/bin
          rm -rf "$1" && cp -R --no-preserve=mode ${freshPlan} "$1"
        '';
      };
      roots = pkgs.linkFarm "haskell-nix-roots-${args.compiler-nix-name}" { inherit ghc; };
      tool = haskell-nix.tool args.compiler-nix-name;
      tools = haskell-nix.tools args.compiler-nix-name;

      appendModule = more: makeProject overlay (modules ++ lib.toList more);
      appendOverlays = more: makeProject (lib.composeManyExtensions ([ overlay ] ++ more)) modules;
      extend = more: project.appendOverlays [ more ];
      projectVariants = lib.mapAttrs (_: project.appendModule) args.flake.variants;
      projectCross = lib.mapAttrs (_: cross: (cross.haskell-nix.cabalProject' modules).extend overlay) pkgs.pkgsCross;

      shellFor = shell: (project.appendModule { inherit shell; }).shell;
      shell = shellFor args.shell;

      flake = flake: (project.appendModule { inherit flake; }).flake';
      flake' = import ./outputs.nix lib project;
    };
in
module: makeProject (_: _: { }) (lib.toList module)

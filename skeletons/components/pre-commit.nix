/**
  Git hooks on git-hooks.nix: installed on entering the shell, run as a check, and behind `nix fmt`.

  # Arguments

  - `pkgs`: nixpkgs. `lib` and `system` default to its own.
  - `inputs`: the flake's inputs. `git-hooks` is required.
  - `root`: the project's folder.
  - `settings`: the path of your pre-commit.nix, or what it would hold.
  - `shell`: the result of shell.nix, if there is one. A hook uses the shell's tool or package of its name.
  - `project`: the result of haskell-project.nix, if there is one.
  - `beam`: the result of beam-project.nix, if there is one. The hooks for Mix use its Elixir.
  - `generatedFiles`: files and folders that no hook may change.

  # Result

  - `outputs.checks.pre-commit`: runs every hook on every file.
  - `outputs.formatter`: runs the hooks that format, or nixfmt when there is none.
  - `shell`: the hooks' programs and their installation, for shell.nix.
*/
{
  pkgs,
  lib ? pkgs.lib,
  system ? pkgs.stdenv.hostPlatform.system,
  inputs ? { },
  root,
  settings ? { },
  shell ? null,
  project ? null,
  beam ? null,
  generatedFiles ? [ ],
}:
let
  read = import ./lib/settings.nix {
    name = "pre-commit";
    options = ./options/pre-commit.nix;
    inherit root settings;
    arguments = {
      inherit
        inputs
        lib
        pkgs
        system
        ;
    }
    // lib.optionalAttrs (builtins.isAttrs project) {
      inherit project;
      inherit (project) compiler;
    };
  };
  chosen = read.settings;

  gitHooks = import ./pre-commit/git-hooks.nix {
    inherit
      lib
      system
      inputs
      root
      ;
    fail = problem: throw "${read.file}: ${problem}";
  };

  withoutUnset = lib.filterAttrs (_: value: value != null);

  # Of two programs with one name, the shell finds a tool first, and then the earlier package.
  programName = package: package.meta.mainProgram or package.exeName or (lib.getName package);
  inShell =
    builtins.listToAttrs (
      map (package: lib.nameValuePair (programName package) package) (
        lib.filter (package: package ? name) (shell.packages or [ ])
      )
    )
    // shell.tools or { };

  # git-hooks.nix runs an `entry` as it stands, and a commit may well be made outside the shell.
  withPrograms =
    name: hook:
    let
      package = hook.package or inShell.${name} or null;
      packages = lib.optional (package != null) package ++ hook.extraPackages or [ ];
      launcher = pkgs.writeShellScript "with-hook-packages" ''
        PATH=${lib.makeBinPath packages}:$PATH exec "$@"
      '';
      isCommand = hook.language or "system" == "system" || hook.language == "unsupported";
    in
    hook
    // lib.optionalAttrs (hook ? entry && isCommand && packages != [ ]) {
      entry = "${launcher} ${hook.entry}";
    };

  # Hooks that git-hooks.nix lacks, and that need no `entry` either.
  moreHooks.optipng = {
    package = pkgs.optipng;
    entry = "optipng";
    files = "\\.png$";
  };

  hooks = lib.pipe chosen.hooks [
    (lib.filterAttrs (_: hook: hook.enable))
    (lib.mapAttrs (name: hook: moreHooks.${name} or { } // withoutUnset hook))
    (lib.mapAttrs withPrograms)
  ];

  # The project may be a folder of its repository, whose top is where a commit's paths start.
  generated = map (path: "(^|/)${lib.escapeRegex path}(/|$)") generatedFiles;

  run =
    default_stages: hooks:
    gitHooks.run (withoutUnset {
      hooks = lib.mapAttrs (_: hook: removeAttrs hook [ "formats" ]) hooks;
      tools =
        builtins.intersectAttrs hooks inShell
        // lib.optionalAttrs (beam != null) { inherit (beam.toolchain) elixir; };
      excludes = chosen.excludes ++ generated;
      inherit (chosen) package;
      inherit default_stages;
    });

  all = run chosen.default_stages hooks;

  formatter = import ./pre-commit/formatter.nix {
    inherit pkgs lib hooks;
    run = run null;
  };
in
{
  inherit (read) file settings;

  outputs = {
    checks = lib.optionalAttrs chosen.enable { pre-commit = all.check; };
  }
  // lib.optionalAttrs (chosen.enable && chosen.formatter) { inherit formatter; };

  shell = lib.optionalAttrs chosen.enable { inherit (all) packages shellHook; };
}

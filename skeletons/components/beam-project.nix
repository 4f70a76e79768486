/**
  An Erlang or Elixir project, built with Mix, rebar3 or erlang.mk.

  # Arguments

  - `pkgs`: nixpkgs. `lib` and `system` default to its own.
  - `inputs`: the flake's inputs.
  - `root`: the project's folder.
  - `settings`: the path of your beam-project.nix, or what it would hold.
  - `project`: the result of haskell-project.nix, if there is one.
  - `services`: the result of services.nix, if there is one.

  # Result

  - `outputs`: `packages.<name>`, `apps.<name>` for a release or an escript, and `checks.<name>-test`.
  - `name`, `package`, `toolchain`: the project's name, its build, and `{ erlang; elixir; hex; rebar3; }`.
  - `serviceName`: the name for ./beam-project/nixos-module.nix, or null.
  - `shell`: the toolchain and its folders, for shell.nix.
*/
{
  pkgs,
  lib ? pkgs.lib,
  system ? pkgs.stdenv.hostPlatform.system,
  inputs ? { },
  root,
  settings ? { },
  project ? null,
  services ? null,
}:
let
  read = import ./lib/settings.nix {
    name = "beam-project";
    options = ./options/beam-project.nix;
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
  fail = problem: throw "${read.file}: ${problem}";

  # `release = true` is short for `release.enable = true`, and so is `nixosModule`.
  isOn = option: option.enable or option;

  facts = import ./beam-project/facts.nix {
    inherit fail lib root;
    settings = chosen;
  };
  inherit (facts) name;

  kind =
    if isOn chosen.release && chosen.escript then
      fail "`release` and `escript` are both on. Keep one of them"
    else if isOn chosen.release then
      "release"
    else if chosen.escript then
      "escript"
    else
      "library";

  toolchain = import ./beam-project/toolchain.nix {
    inherit fail lib pkgs;
    inherit (facts) buildTool;
    settings = chosen;
  };

  built = import ./beam-project/build.nix {
    inherit
      facts
      fail
      kind
      lib
      pkgs
      toolchain
      ;
    settings = chosen;
    withServices =
      services.outputs.packages.with-services or (fail "`tests.withServices` needs the services. Run `iog-flake add services`");
  };

  isDefault = if chosen.default == null then project == null else chosen.default;
  named = output: { ${name} = output; } // lib.optionalAttrs isDefault { default = output; };
  whenEnabled = condition: lib.optionalAttrs (chosen.enable && condition);
in
{
  inherit (read) file settings;
  inherit (built) package;
  inherit name toolchain;

  serviceName =
    if !chosen.enable || !isOn chosen.nixosModule then
      null
    else if kind != "release" then
      fail "`nixosModule` runs a release. Set `release = true;`"
    else
      lib.defaultTo name (chosen.nixosModule.name or null);
  inherit (facts) buildTool;

  outputs = {
    packages = whenEnabled true (named built.package);
    apps = whenEnabled (kind != "library") (named {
      type = "app";
      program = "${built.package}/bin/${name}";
      meta.description = "The ${kind} ${name}";
    });
    checks = whenEnabled chosen.tests.enable { "${name}-test" = built.tests; };
  };

  shell = whenEnabled true {
    packages = toolchain.packages ++ chosen.packages;
    shellHook = ''
      beam_home=$PWD
      until [[ -z $beam_home || -e $beam_home/flake.nix ]]; do beam_home=''${beam_home%/*}; done
      beam_home=''${beam_home:-$PWD}/.beam
      # What another Erlang compiled may not load, so each project has its own archives and caches.
      export MIX_HOME=$beam_home/mix HEX_HOME=$beam_home/hex REBAR_CACHE_DIR=$beam_home/rebar3
      export MIX_REBAR3=${toolchain.rebar3}/bin/rebar3
      # Your own git goes first: this one has no manual and no keychain.
      export PATH=$PATH:$MIX_HOME/escripts:${pkgs.gitMinimal}/bin
      if [[ ! -e $beam_home && -e ''${beam_home%/*}/flake.nix && -w ''${beam_home%/*} ]]; then
        mkdir -p "$beam_home" && echo '*' >"$beam_home/.gitignore"
      fi
      unset beam_home
    '';
  };
}

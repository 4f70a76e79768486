/**
  PostgreSQL, Redis and processes of your own, for development and tests. supervisord runs them.

  # Arguments

  - `pkgs`: nixpkgs. `lib` and `system` default to its own.
  - `inputs`: the flake's inputs.
  - `root`: the project's folder.
  - `settings`: the path of your services.nix, or what it would hold.
  - `project`: the result of haskell-project.nix, if there is one.

  # Result

  - `outputs.packages`, `outputs.apps`: the commands `services` and `with-services`.
  - `env`: the connection variables.
  - `shell`: the commands, the clients and the variables, for shell.nix.
*/
{
  pkgs,
  lib ? pkgs.lib,
  system ? pkgs.stdenv.hostPlatform.system,
  inputs ? { },
  root,
  settings ? { },
  project ? null,
}:
let
  read = import ./lib/settings.nix {
    name = "services";
    options = ./options/services.nix;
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

  inherit
    (import ./services/definitions.nix {
      inherit lib pkgs;
      inherit (read) file settings;
    })
    services
    clients
    env
    ;

  # All that ./services/runner knows of the project.
  plan = pkgs.writeText "services.json" (
    builtins.toJSON {
      inherit env services;
      inherit (read) file;
      inherit (chosen) dataDir;
      path = lib.makeBinPath clients;
      bash = pkgs.runtimeShell;
      supervisord = "${pkgs.python3Packages.supervisor}/bin/supervisord";
    }
  );
  runner = "${pkgs.python3}/bin/python3 -BEs ${./services/runner} ${plan}";

  descriptions = {
    services = "Start, stop and inspect the services";
    with-services = "Run a command with the services up";
  };

  # `nix run` looks for the project around the current folder. A shell remembers where it was entered.
  launch = name: projectRoot: ''exec ${runner} "${projectRoot}" ${name} "$@"'';
  packages = lib.mapAttrs (name: _: pkgs.writeShellScriptBin name (launch name "")) descriptions;

  whenEnabled = lib.optionalAttrs chosen.enable;
in
{
  inherit (read) file settings;
  env = whenEnabled env;

  outputs = {
    packages = whenEnabled packages;
    apps = whenEnabled (
      lib.mapAttrs (name: description: {
        type = "app";
        program = "${packages.${name}}/bin/${name}";
        meta = { inherit description; };
      }) descriptions
    );
  };

  shell = whenEnabled {
    inherit env;
    packages = clients;
    scripts = lib.mapAttrs (name: description: {
      inherit description;
      group = "services";
      exec = launch name "\${SERVICES_ROOT-}";
    }) descriptions;
    shellHook = import ./services/hook.nix {
      inherit lib runner;
      inherit (chosen) autoStart;
    };
  };
}

/**
  A NixOS module that runs the release as a systemd service, under `services.<name>`.

  # Arguments

  - `projects`: the result of ../beam-project.nix for each system.

  # Result

  - `outputs.nixosModules.<name>`: the module, if the option `nixosModule` is on.
*/
{ projects }:
let
  inherit (builtins.head (builtins.attrValues projects)) buildTool file serviceName;

  module =
    {
      config,
      lib,
      pkgs,
      ...
    }:
    let
      inherit (lib) mkOption types;
      inherit (pkgs.stdenv.hostPlatform) system;
      chosen = config.services.${serviceName};

      # A string, because Nix copies a path into the store, where every user can read it.
      secretFile = types.addCheck types.str (path: lib.hasPrefix "/" path && !lib.hasPrefix builtins.storeDir path) // {
        description = "absolute path outside the Nix store, in quotes";
      };

      readSecret = variable: ''
        ${variable}=$(<"$CREDENTIALS_DIRECTORY/${variable}")
        export ${variable}
      '';
    in
    {
      options.services.${serviceName} = {
        enable = lib.mkEnableOption serviceName;
        package = mkOption {
          type = types.package;
          default = projects.${system}.package or (throw "${file}: the flake has no release for ${system}. Add it to `systems`");
          defaultText = lib.literalMD "the flake's release";
          description = "The release to run.";
        };
        environment = mkOption {
          type = types.attrsOf types.str;
          default = { };
          description = "Variables that are no secrets: they are written to the Nix store.";
        };
        environmentFile = mkOption {
          type = types.nullOr secretFile;
          default = null;
          description = "A file on the machine with secret `NAME=value` lines.";
        };
        secrets = mkOption {
          type = types.attrsOf secretFile;
          default = { };
          example.DATABASE_URL = "/run/secrets/database-url";
          description = "For each secret variable, a file on the machine that holds its value.";
        };
        beforeStart = mkOption {
          type = types.lines;
          default = "";
          description = "Bash to run first, such as migrations. It has the secrets, and the release on its PATH.";
        };
      };

      config = lib.mkIf chosen.enable {
        assertions = map (variable: {
          assertion = lib.isValidPosixName variable;
          message = "services.${serviceName}.secrets: `${variable}` cannot be the name of a variable.";
        }) (builtins.attrNames chosen.secrets);

        systemd.services.${serviceName} = {
          description = serviceName;
          wantedBy = [ "multi-user.target" ];
          wants = [ "network-online.target" ];
          after = [ "network-online.target" ];
          path = [ chosen.package ];
          environment = {
            HOME = "/var/lib/${serviceName}";
            LANG = "C.UTF-8";
            RELEASE_DISTRIBUTION = "none";
          }
          // chosen.environment;
          script = ''
            ${lib.concatMapStrings readSecret (builtins.attrNames chosen.secrets)}
            ${chosen.beforeStart}
            exec ${lib.getExe chosen.package} ${if buildTool == "mix" then "start" else "foreground"}
          '';
          serviceConfig = {
            DynamicUser = lib.mkDefault true;
            StateDirectory = serviceName;
            StateDirectoryMode = "0700";
            WorkingDirectory = "/var/lib/${serviceName}";
            EnvironmentFile = lib.optional (chosen.environmentFile != null) chosen.environmentFile;
            LoadCredential = lib.mapAttrsToList (variable: path: "${variable}:${path}") chosen.secrets;
            Restart = lib.mkDefault "on-failure";
            RestartSec = lib.mkDefault 5;
          };
        };
      };
    };
in
{
  inherit file;
  outputs.nixosModules = if serviceName == null then { } else { ${serviceName} = module; };
}

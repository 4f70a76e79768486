/**
  Turns the options of services.nix, which come from `file`, into what ./runner starts.

  # Result

  - `services`: for each name its `kind`, `port`, `dependsOn` and so on.
  - `clients`: the packages that hold `psql` and `redis-cli`.
  - `env`: the connection variables, with your own `env` on top.
*/
{
  pkgs,
  lib,
  file,
  settings,
}:
let
  fail = problem: throw "${file}: ${problem}";
  host = "127.0.0.1";

  textOf = value: if builtins.isBool value || builtins.isInt value then builtins.toJSON value else "${value}";
  variables = set: lib.mapAttrs (_: textOf) (lib.filterAttrs (_: value: value != null) set);

  # lib.escapeURL fails on text that is not ASCII.
  inUrl =
    lib.replaceStrings
      (lib.stringToCharacters "%:/?#[]@ \"\\\n")
      (lib.splitString " " "%25 %3A %2F %3F %23 %5B %5D %40 %20 %22 %5C %0A");
  address = port: "${host}:${toString port}";

  builtIn =
    lib.mapAttrs
      (
        name: definition:
        import definition {
          inherit
            address
            fail
            host
            inUrl
            lib
            pkgs
            textOf
            ;
          settings = settings.${name};
        }
      )
      (
        lib.filterAttrs (name: _: settings.${name}.enable or false) {
          postgres = ./postgres.nix;
          redis = ./redis.nix;
        }
      );

  process =
    name: chosen:
    if builtIn ? ${name} then
      fail "`${name}` is a service already. Give `processes.${name}` another name"
    else
      removeAttrs chosen [
        "enable"
        "packages"
      ]
      // {
        kind = "process";
        command = if builtins.isString chosen.command then chosen.command else "exec ${lib.getExe chosen.command}";
        path = lib.makeBinPath chosen.packages;
        env = variables (
          lib.optionalAttrs (chosen.port != null) {
            HOST = host;
            PORT = chosen.port;
          }
          // chosen.env
        );
      };

  each = select: map select (builtins.attrValues builtIn);
in
{
  services =
    lib.mapAttrs (_: one: one.service) builtIn
    // lib.mapAttrs process (lib.filterAttrs (_: chosen: chosen.enable) settings.processes);
  clients = each (one: one.package);
  env = variables (builtins.foldl' lib.mergeAttrs { } (each (one: one.env)) // settings.env);
}

/**
  Redis, from the option `redis`. The result is `{ package; service; env; }`.
*/
{
  pkgs,
  lib,
  settings,
  host,
  address,
  inUrl,
  textOf,
  ...
}:
let
  package = if settings.package == null then pkgs.redis else settings.package;

  word = value: if builtins.isBool value then (if value then "yes" else "no") else textOf value;

  # The append-only file keeps what was written even if Redis is killed.
  directives = {
    appendonly = true;
  }
  // settings.settings
  // {
    inherit (settings) port;
    bind = host;
    daemonize = false;
    dir = ".";
  };

  login = lib.optionalString (directives ? requirepass) "default:${inUrl (word directives.requirepass)}@";
in
{
  inherit package;

  service = {
    kind = "redis";
    inherit (settings) port timeout;
    arguments = [
      "${package}/bin/redis-server"
    ]
    ++ lib.flatten (lib.mapAttrsToList (name: value: [ "--${name}" ] ++ map word (lib.toList value)) directives);
  };

  env = {
    REDIS_HOST = host;
    REDIS_PORT = settings.port;
    REDIS_URL = "redis://${login}${address settings.port}";
  };
}

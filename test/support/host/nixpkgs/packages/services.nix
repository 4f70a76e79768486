# Debian's one PostgreSQL and its Redis.
final: prev:
let
  inherit (final.standIn) fromDebian;
in
{
  postgresql = fromDebian {
    pname = "postgresql";
    programs = [ "/usr/lib/postgresql/*/bin/*" ];
    # No extension is packaged apart.
    passthru.pkgs = { };
  };
  redis = fromDebian {
    pname = "redis";
    programs = [ "redis-server" "redis-cli" ];
  };
}

/**
  PostgreSQL, from the option `postgres`. The result is `{ package; service; env; }`.
*/
{
  pkgs,
  lib,
  settings,
  fail,
  host,
  address,
  inUrl,
  textOf,
}:
let
  server =
    if settings.package != null then
      settings.package
    else if settings.version == null then
      pkgs.postgresql
    else
      pkgs."postgresql_${toString settings.version}"
        or (fail "nixpkgs has no PostgreSQL ${toString settings.version}. Choose another `postgres.version`");

  # The extensions whose package in nixpkgs has another name. Either name will do.
  packageNames = {
    anon = "anonymizer";
    datasketches = "apache_datasketches";
    h3 = "h3-pg";
    hll = "pg_hll";
    http = "pgsql-http";
    libversion = "pg_libversion";
    plpython3u = "plpython3";
    roaringbitmap = "pg_roaringbitmap";
    semver = "pg-semver";
    topn = "pg_topn";
    vector = "pgvector";
    vectorscale = "pgvectorscale";
  };
  sqlName = name: lib.findFirst (key: packageNames.${key} == name) name (builtins.attrNames packageNames);

  # The others, such as pgcrypto, come with PostgreSQL.
  packaged = set: lib.remove null (map (name: set.${packageNames.${name} or name} or null) settings.extensions);
  package = if packaged (server.pkgs or { }) == [ ] then server else server.withPackages packaged;

  sqlFiles = sql: map (one: if builtins.isString one then pkgs.writeText "init.sql" one else one) (lib.toList sql);

  databases = map (database: {
    name = database.name or database;
    owner = database.owner or null;
    initSql = sqlFiles (database.initSql or [ ]);
  }) settings.databases;

  first = lib.head (databases ++ [ { name = "postgres"; } ]);
  user = if first.owner or null == null then "postgres" else first.owner;
  password = settings.users.${user}.password or null;
  login = user + lib.optionalString (password != null) ":${inUrl password}";
in
{
  inherit package;

  service = {
    kind = "postgres";
    bin = "${package}/bin";
    inherit databases;
    inherit (settings) port timeout users;
    extensions = map sqlName settings.extensions;
    initSql = sqlFiles settings.initSql;
    settings = lib.mapAttrs (_: textOf) settings.settings;
  };

  env = {
    PGHOST = host;
    PGPORT = settings.port;
    PGUSER = user;
    PGDATABASE = first.name;
    DATABASE_URL = "postgresql://${login}@${address settings.port}/${first.name}";
  };
}

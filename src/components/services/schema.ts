import * as z from "zod";
import {
  describeOptions,
  enableOption,
  matching,
  nixPackage,
  nixPath,
  option,
  withRenamed,
} from "../../options/declare.ts";

const port = () => z.int().min(1).max(65535);
const seconds = () => z.int().min(1);
const sqlName = () => matching(/^[A-Za-z_][A-Za-z0-9_-]{0,62}$/, "up to 63 letters, digits, `_` and `-`");
const serviceName = () => matching(/^[A-Za-z0-9_][A-Za-z0-9_-]*$/, "letters, digits, `_` and `-`");
const settingName = () => matching(/^[A-Za-z_][A-Za-z0-9_.-]*$/, "letters, digits and `_.-`");
const scalar = () => [z.string(), z.int(), z.boolean()] as const;
const sql = () => z.union([z.string(), nixPath(), z.array(z.union([z.string(), nixPath()]))]);

const variables = () =>
  z.record(
    matching(/^[A-Za-z_][A-Za-z0-9_]*$/, "letters, digits and `_`, with no digit first"),
    z.union([...scalar(), nixPackage(), nixPath(), z.null()]),
  );

const enable = option(z.boolean().default(true), "Set to false to leave it out.", { example: "false" });
const timeout = option(seconds().default(60), "How many seconds it may take to become ready.", { example: "300" });

const database = z.strictObject({
  name: option(sqlName(), "The database's name.", { example: '"app"' }),
  owner: option(sqlName().optional(), "One of `users`. With no owner, the database is open to all of them.", {
    example: '"app"',
  }),
  initSql: option(sql().default([]), "SQL text or files, run as the owner when this database is created.", {
    example: "../db/schema.sql",
  }),
});

const user = z.strictObject({
  password: option(z.string().optional(), "Its password. The server trusts this computer, so it never asks for it.", {
    example: '"development"',
  }),
  superuser: option(z.boolean().default(false), "Whether it may do everything.", { example: "true" }),
  createDatabases: option(z.boolean().default(true), "Whether it may create databases, as many test suites do.", {
    example: "false",
  }),
});

const postgres = withRenamed(
  z.strictObject({
    enable,
    version: option(z.int().min(10).optional(), "The major version.", {
      example: "17",
      defaultText: "nixpkgs' default",
    }),
    package: option(nixPackage().optional(), "A PostgreSQL of your own, in place of `version`.", {
      example: "pkgs.postgresql_17_jit",
    }),
    port: option(port().default(5432), "Its port on 127.0.0.1.", { example: "5433" }),
    databases: option(
      z.array(z.union([sqlName(), database])).default([]),
      "Databases to create when they are missing. The connection variables name the first, and its owner.",
      { example: '[ "app" "app_test" ]' },
    ),
    users: option(z.record(sqlName(), user).default({}), "Users to create, besides the superuser `postgres`.", {
      example: '{ app.password = "development"; }',
    }),
    initSql: option(
      sql().default([]),
      "SQL text or files, run as `postgres` in the first database on the first start.",
      {
        example: "[ ../db/schema.sql ../db/seed.sql ]",
      },
    ),
    extensions: option(
      z.array(sqlName()).default([]),
      "Extensions to create in each database. Those that do not come with PostgreSQL are taken from nixpkgs.",
      { example: '[ "pgcrypto" "postgis" ]' },
    ),
    settings: option(z.record(settingName(), z.union(scalar())).default({}), "Settings, as in postgresql.conf.", {
      example: '{ log_statement = "all"; fsync = false; }',
    }),
    timeout,
  }),
  { initialDatabases: { to: "databases" }, initialScript: { to: "initSql" } },
);

const redis = z.strictObject({
  enable,
  package: option(nixPackage().optional(), "The package that has `redis-server`.", {
    example: '"valkey"',
    defaultText: "nixpkgs' Redis",
  }),
  port: option(port().default(6379), "Its port on 127.0.0.1.", { example: "6380" }),
  settings: option(
    z.record(settingName(), z.union([...scalar(), z.array(z.union(scalar()))])).default({}),
    "Settings, as in redis.conf. A list gives several arguments.",
    { example: '{ maxmemory = "100mb"; }' },
  ),
  timeout,
});

const ready = z.strictObject({
  command: option(z.string().optional(), "Bash code that succeeds once the process is ready.", {
    example: '"test -e $SERVICE_DATA/ready"',
  }),
  http: option(
    matching(/^\/[!-~]*$/, "a path such as /health").optional(),
    "A path on `port` that answers with a status below 400 once the process is ready.",
    { example: '"/health"' },
  ),
});

const process = withRenamed(
  z.strictObject({
    enable,
    command: option(
      z.union([z.string(), nixPackage()]),
      "Bash code, or a package whose main program to run. It must stay in the foreground.",
      { example: '"cabal run server"' },
    ),
    packages: option(z.array(nixPackage()).default([]), "Programs to put on its PATH, so that it needs no shell.", {
      example: '[ "nodejs" ]',
    }),
    env: option(variables().default({}), "Its variables, besides the connection variables. Text is never expanded.", {
      example: '{ LOG_LEVEL = "debug"; }',
    }),
    directory: option(z.string().default("."), "Where it runs, from the top of the project.", { example: '"web"' }),
    dependsOn: option(z.array(serviceName()).default([]), "The services that must be ready before it starts.", {
      example: '[ "postgres" ]',
    }),
    port: option(
      port().optional(),
      "The port that it listens on. It gets `PORT` and `HOST=127.0.0.1`, and is not ready until the port answers.",
      { example: "8080" },
    ),
    ready: option(ready.prefault({}), "How to tell that it is ready. With no check or port, it has to last a second.", {
      example: '{ http = "/health"; }',
    }),
    oneShot: option(z.boolean().default(false), "It runs to its end, as a migration does, and is ready once it has.", {
      example: "true",
    }),
    restart: option(z.boolean().default(false), "Start it again when it fails after having been ready.", {
      example: "true",
    }),
    timeout,
    stopTimeout: option(seconds().default(10), "How many seconds it may take to stop before it is killed.", {
      example: "30",
    }),
  }),
  { exec: { to: "command" }, environment: { to: "env" }, depends_on: { to: "dependsOn" } },
);

export const servicesSchema = withRenamed(
  z.strictObject({
    enable: enableOption("the services"),
    postgres: option(postgres.optional(), "A PostgreSQL server.", { example: '{ databases = [ "app" ]; }' }),
    redis: option(redis.optional(), "A Redis server.", { example: "{ enable = true; }" }),
    processes: option(z.record(serviceName(), process).default({}), "Any other programs to keep running.", {
      example: '{ api = { command = "cabal run api"; port = 8080; }; }',
    }),
    autoStart: option(
      z.boolean().default(false),
      "Start the services on entering the shell, and stop them when the last shell exits.",
      { example: "true" },
    ),
    dataDir: option(
      matching(/^.+$/, "a folder").default(".services"),
      "The folder for data and logs, from the top of the project. It tells git to ignore it.",
      { example: '".cache/services"' },
    ),
    env: option(variables().default({}), "More connection variables, or other values for them. null removes one.", {
      example: '{ DATABASE_URL = null; API_URL = "http://127.0.0.1:8080"; }',
    }),
  }),
  { postgresql: { to: "postgres" } },
);

export const servicesOptions = describeOptions(servicesSchema);

import { expect, test } from "vitest";
import { scaffold } from "../../../src/components/services/scaffold.ts";
import { openDisk } from "../../../src/project/open-disk.ts";
import { diagnose, folderWith } from "../../support/project.ts";

const codes = (settings: string, files = {}) =>
  diagnose({ "nix/services.nix": `{ pkgs, ... }: { ${settings} }`, "db/a.sql": "", ...files }).map(({ code }) => code);
const process = (name: string, more = "") => `processes.${name} = { command = "x"; ${more} };`;
const after = (name: string, other: string) => process(name, `dependsOn = [ "${other}" ];`);

test.each([
  ["port-clash", "postgres = { }; redis.port = 5432;", "postgres.enable = false; redis.port = 5432;"],
  ["port-clash", `redis = { }; ${process("a", "port = 6379;")}`, process("a", "port = 6379;")],
  ["name-clash", `redis = { }; ${process("redis")}`, process("redis")],
  ["name-clash", 'postgres.databases = [ "a" { name = "a"; } ];', 'postgres.databases = [ "a" { name = "b"; } ];'],
  ["unknown-service", after("a", "postgres"), `postgres = { }; ${after("a", "postgres")}`],
  ["unknown-service", process("api") + after("a", "apy"), process("api") + after("a", "api")],
  ["unknown-service", process("b", "enable = false;") + after("a", "b"), process("b") + after("a", "b")],
  ["dependency-cycle", after("a", "b") + after("b", "a"), after("a", "b") + after("b", "c") + process("c")],
  ["missing-port", process("a", 'ready.http = "/";'), process("a", 'ready.http = "/"; port = 80;')],
  ["unused-option", process("a", 'oneShot = true; ready.command = "x";'), process("a", "oneShot = true;")],
  ["unused-option", "postgres = { version = 16; package = pkgs.postgresql; };", "postgres.version = 16;"],
  ["reserved-setting", 'postgres.settings.listen_addresses = "*";', "postgres.settings.fsync = false;"],
  ["reserved-setting", 'redis.settings.bind = "0.0.0.0";', "redis.settings.save = [ 60 1 ];"],
  [
    "unknown-user",
    'postgres.databases = [ { name = "a"; owner = "u"; } ];',
    'postgres = { databases = [ { name = "a"; owner = "u"; } ]; users.u = { }; };',
  ],
  ["quoted-file", 'postgres.initSql = [ "db/a.sql" ];', 'postgres.initSql = [ ../db/a.sql "select 1" ];'],
  ["data-folder", 'dataDir = "../x";', 'dataDir = "tmp/x";'],
  ["data-folder", 'dataDir = "db";', 'dataDir = "db/services";'],
])("%s: %s", (code, faulty, clean) => {
  expect(codes(faulty)).toEqual([`services/${code}`]);
  expect(codes(clean)).toEqual([]);
});

test("autoStart needs a shell", () => {
  expect(codes("autoStart = true;")).toEqual(["services/unused-option"]);
  expect(codes("autoStart = true;", { "nix/shell.nix": "{ }" })).toEqual([]);
});

test.each([
  `postgres.enable = pkgs.foo; redis.port = 5432; ${after("a", "postgres")}`,
  `postgres = pkgs.foo; ${after("a", "postgres")}`,
  `processes = pkgs.foo // { a = { command = "x"; dependsOn = [ "b" ]; }; };`,
  'postgres = { users = pkgs.foo; databases = [ { name = "a"; owner = "u"; } ]; };',
  process("a", 'port = pkgs.foo; ready.http = "/";'),
])("what takes Nix to know passes: %s", (settings) => {
  expect(codes(settings)).toEqual([]);
});

test("the shell may set a connection variable only once the services have given it up", () => {
  const shell = { "nix/shell.nix": '{ env.DATABASE_URL = "x"; }' };
  expect(codes("postgres = { };", shell)).toEqual([expect.stringMatching(/^shell\//)]);
  expect(codes("postgres = { }; env.DATABASE_URL = null;", shell)).toEqual([]);
  expect(codes("redis = { };", shell)).toEqual([]);
});

test("the wizard offers the servers of a Compose file, and writes a file that passes", async () => {
  const compose = "services:\n  db:\n    image: postgres:16\n  cache:\n    image: 'redis'\n";
  const disk = openDisk(folderWith({ "docker-compose.yml": compose }));
  expect(scaffold.detect(disk).findings).toEqual(["postgres and redis in docker-compose.yml"]);
  const ask = async (_, fallback) => fallback;
  const { settings } = await scaffold.create({
    disk,
    ask,
    folder: "nix",
    name: "2 My-App",
    description: "",
    chosen: new Set(),
  });
  expect(settings).toContain('postgres.databases = [ "my_app" ];\n  redis.enable = true;');
  expect(diagnose({ "nix/services.nix": settings })).toEqual([]);
});

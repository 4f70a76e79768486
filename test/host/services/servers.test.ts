import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { hostEvaluate, hostNix, hostSystem } from "../../support/host.ts";
import { folderWith, git, predictedNames } from "../../support/project.ts";
import { freePorts, listen, servicesProject, succeeded } from "../../support/services.ts";

/** The addresses on which something listens at a port, as the kernel lists them. */
function listeningOn(port: number): string[] {
  const suffix = `:${port.toString(16).toUpperCase().padStart(4, "0")}`;
  return ["/proc/net/tcp", "/proc/net/tcp6"]
    .filter(existsSync)
    .flatMap((table) => readFileSync(table, "utf8").split("\n"))
    .map((line) => line.trim().split(/\s+/))
    .filter(([, local, , state]) => state === "0A" && local.endsWith(suffix))
    .map(([, local]) => local.slice(0, -suffix.length));
}

test("PostgreSQL and Redis answer, keep their data over a stop, and lose it only to reset", async () => {
  const [pg, redis] = await freePorts(2);
  const settings = (more = "") => `{
    postgres = {
      port = ${pg};
      databases = [ { name = "shop"; owner = "clerk"; initSql = ../schema.sql; } "shop-test" ${more} ];
      users.clerk.password = "p@ss'w/ord é";
      users.guest.createDatabases = false;
      initSql = "INSERT INTO items VALUES ('$(seed) ''quoted''');";
      extensions = [ "pgcrypto" "uuid-ossp" ];
      settings = { max_connections = 23; fsync = false; };
    };
    redis = { port = ${redis}; settings = { maxmemory = "7mb"; save = [ 60 1 ]; requirepass = "a b@c"; }; };
  }`;
  const project = servicesProject({ "nix/services.nix": settings(), "schema.sql": "CREATE TABLE items (name text);" });
  const { services, withServices, dir } = project;
  const bash = (code: string) => succeeded(withServices(["bash", "-ec", code]));
  const sql = (query: string, flags = "") => bash(`psql -qAt ${flags} -c "${query}"`);
  const redisCli = (words: string) => bash(`redis-cli --no-auth-warning -u "$REDIS_URL" ${words}`);

  expect(services(["status"])).toMatchObject({ status: 3, stdout: "postgres  stopped\nredis     stopped\n" });
  succeeded(hostNix(dir, ["run", ".#services", "--", "up"], { env: project.env }));
  expect(succeeded(services(["status"]))).toMatch(new RegExp(`^postgres  running  127.0.0.1:${pg}  pid \\d+\nredis `));
  expect([listeningOn(pg), listeningOn(redis)]).toEqual([["0100007F"], ["0100007F"]]);
  expect(project.running().join("\n")).toMatch(/supervisord[\s\S]*postgres[\s\S]*redis-server/);

  expect(sql("select current_user, current_database(), name from items")).toBe("clerk|shop|$(seed) 'quoted'");
  expect(sql("show max_connections", '"$DATABASE_URL"')).toBe("23");
  expect(sql("select length(digest('', 'md5')), uuid_nil() is null", "-d shop-test")).toBe("16|f");
  expect(sql("create table t (); select rolcreatedb from pg_roles where rolname = user", "-U guest shop-test")).toBe(
    "f",
  );
  expect(redisCli("config get maxmemory")).toBe(`maxmemory\n${7 * 1024 * 1024}`);
  sql("insert into items values ('kept')");
  redisCli("set key kept");
  expect(succeeded(services(["logs"]))).toMatch(/^postgres \| .*ready to accept[\s\S]*^redis {4}\| .*Ready to accept/m);
  expect(git(dir, "status", "--porcelain", "--untracked-files=all")).not.toContain(".services");

  // Both `up` and `down` may be repeated, from any folder of the project.
  expect(services(["up"], { cwd: join(dir, "nix") }).stderr).toBe("The services are up already\n");
  succeeded(services(["down"]));
  expect(project.running()).toEqual([]);
  expect(services(["down"])).toMatchObject({ status: 0, stderr: "The services were not running\n" });

  succeeded(services(["up"]));
  project.edit(settings('"later"'));
  expect(services(["up"]).stderr).toContain("Restarting the services with the current nix/services.nix");
  expect(sql("select count(*) from items")).toBe("2");
  expect(sql("select current_database()", "later")).toBe("later");
  expect(redisCli("get key")).toBe("kept");

  succeeded(services(["reset", "redis"]));
  expect([redisCli("get key"), sql("select count(*) from items")]).toEqual(["", "2"]);
  succeeded(services(["reset"]));
  expect(project.running()).toEqual([]);
  expect(sql("select count(*) from items")).toBe("1");
  expect(project.running()).toEqual([]);

  const names = ["apps", "packages"].flatMap((group) =>
    hostEvaluate(dir, `.#${group}.${hostSystem}`, "builtins.attrNames").map((name) => `${group}.${name}`),
  );
  expect(predictedNames(dir, hostSystem)).toEqual(names);
  const scripts = [project.program("services"), project.program("with-services")];
  succeeded(spawnSync("shellcheck", scripts, { encoding: "utf8" }));
});

test("a failed start says why, leaves no process, and leaves no half-made database", async () => {
  const [pg, redis] = await freePorts(2);
  const settings = (postgres: string) => `{ postgres = { port = ${pg}; ${postgres} }; redis.port = ${redis}; }`;
  const project = servicesProject({ "nix/services.nix": settings('initSql = "CREATE ROLE r; SELECT nonsense;";') });
  const failure = () => {
    const { status, stderr } = project.services(["up"]);
    expect([status, project.running()]).toEqual([1, []]);
    expect(stderr).not.toContain("Traceback");
    return stderr;
  };
  expect(failure()).toMatch(/could not run `initSql` in postgres:\n.*column "nonsense" does not exist/);

  project.edit(settings('initSql = "CREATE ROLE r;";'));
  const squatter = await listen(redis);
  expect(failure()).toContain(
    `redis needs port ${redis}, which is taken. Stop what uses it, or set another \`redis.port\` in nix/services.nix.`,
  );
  squatter.close();

  project.edit(settings("settings.no_such_setting = 1;"));
  expect(failure()).toMatch(/postgres died with status 1. Its log ends with:\n {2}\| .*"no_such_setting"/);

  const version = join(project.dir, ".services/data/postgres/cluster/PG_VERSION");
  writeFileSync(version, "11\n");
  expect(failure()).toContain("To keep it, set `postgres.version = 11;`");
  expect(readFileSync(version, "utf8")).toBe("11\n");
});

test("a query that is running when PostgreSQL is killed does not outlive it", async () => {
  const [pg] = await freePorts(1);
  const project = servicesProject({ "nix/services.nix": `{ postgres.port = ${pg}; }` });
  succeeded(project.services(["up"]));
  const endless = "do $$ begin raise notice 'busy'; loop end loop; end $$";
  const client = spawn(project.program("with-services"), ["psql", "-c", endless], {
    cwd: project.dir,
    env: project.env,
  });
  const ended = once(client, "close");
  await once(client.stderr, "data");
  process.kill(Number(/pid (\d+)/.exec(project.services(["status"]).stdout)[1]), "SIGKILL");
  await ended;
  await expect.poll(() => project.services(["status"]).stdout, { timeout: 60_000 }).toBe("postgres  died\n");
  expect(project.running().filter((command) => command.startsWith("postgres"))).toEqual([]);
  succeeded(project.services(["up"]));
});

test("they run for a user who is not root, whose locale the servers cannot load", async () => {
  const [pg, redis] = await freePorts(2);
  // Debian's Redis is older than 7.2, which exits over such a locale.
  const project = servicesProject({
    "nix/services.nix": `{ pkgs }: {
      postgres.port = ${pg};
      redis.port = ${redis};
      redis.package = pkgs.writeShellScriptBin "redis-server" ''
        [[ -z $(/usr/bin/locale 2>&1 >/dev/null) ]] && exec /usr/bin/redis-server "$@"
      '';
    }`,
  });
  const cwd = folderWith({ "flake.nix": "" });
  chmodSync(cwd, 0o777);
  const user = process.getuid() === 0 ? { uid: 1, gid: 1 } : {};
  const env = { ...project.env, LC_ALL: undefined, LANG: "xx_YY.UTF-8" };
  const code = `psql -Atc 'select 1'; /usr/bin/redis-cli -u "$REDIS_URL" ping`;
  expect(succeeded(project.withServices(["/bin/bash", "-ec", code], { cwd, env, ...user }))).toBe("1\nPONG");
  expect(project.running()).toEqual([]);
});

test("with-services passes the command's status on, and --fresh needs no project and keeps nothing", async () => {
  const [pg] = await freePorts(1);
  const project = servicesProject({ "nix/services.nix": `{ postgres.port = ${pg}; env.DATABASE_URL = null; }` });
  const code = 'psql -qAt -c "create table t (); select 1"; echo "${DATABASE_URL-unset}"; exit 7';
  for (const cwd of [project.dir, "/"]) {
    expect(project.withServices(["--fresh", "bash", "-c", code], { cwd })).toMatchObject({
      status: 7,
      stdout: "1\nunset\n",
    });
  }
  expect(existsSync(join(project.dir, ".services"))).toBe(false);
  expect(project.services(["up"], { cwd: "/" }).stderr).toContain("Run this inside the project");
  expect(project.withServices([]).status).toBe(2);
  expect(project.services(["logs", "nope"]).stderr).toContain("`nope` is not a service");

  mkdirSync(join(project.dir, ".services/data/mine"), { recursive: true });
  expect(project.services(["reset"]).stderr).toContain("holds other files");
  expect(existsSync(join(project.dir, ".services/data/mine"))).toBe(true);
  expect(project.running()).toEqual([]);
});

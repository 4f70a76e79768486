import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.ts";
import { suggestion } from "../../diagnostics/nearest.ts";
import type { Setting } from "../../options/setting.ts";
import { type Services, servers } from "./settings.ts";

type Postgres = Setting<Services["postgres"]>;

const loopbackOnly = "remove it: the services listen on 127.0.0.1 only";
const useDataDir = "remove it: `dataDir` says where the data goes";

/** The servers' own settings that iog-flake makes, with what to do instead. */
const reserved = {
  postgres: new Map([
    ["listen_addresses", loopbackOnly],
    ["port", "write `postgres.port`"],
    ["data_directory", useDataDir],
  ]),
  redis: new Map([
    ["bind", loopbackOnly],
    ["port", "write `redis.port`"],
    ["dir", useDataDir],
    ["daemonize", "remove it: `services up` keeps Redis in the background"],
  ]),
};

export function checkServers(settings: Setting<Services>): Diagnostic[] {
  const postgres = settings.get("postgres");
  const databases = postgres.get("databases").items();
  return [
    ...servers.flatMap((server) => checkReserved(server, settings.get(server).get("settings"))),
    ...checkVersion(postgres),
    ...checkDatabases(postgres),
    ...[postgres.get("initSql"), ...databases.map((database) => database.get("initSql"))].flatMap(checkSql),
  ];
}

function checkReserved(server: keyof typeof reserved, settings: Setting): Diagnostic[] {
  return settings.entries().flatMap(([name, { key }]) => {
    const help = reserved[server].get(name.toLowerCase());
    return help ? [error("services/reserved-setting", key, `\`${server}.settings\` cannot set \`${name}\``, help)] : [];
  });
}

function checkVersion(postgres: Postgres): Diagnostic[] {
  const version = postgres.get("version");
  if (version.value === undefined || postgres.get("package").packageName === undefined) return [];
  const message = "`version` has no effect beside `package`";
  return [warning("services/unused-option", version.key, message, "keep one of them")];
}

function checkDatabases(postgres: Postgres): Diagnostic[] {
  const found: Diagnostic[] = [];
  const users = new Set(["postgres"]);
  for (const [name] of postgres.get("users").entries()) users.add(name);
  const seen = new Set<unknown>();
  for (const database of postgres.get("databases").items()) {
    const name: Setting = database.raw?.kind === "string" ? database : database.get("name");
    if (name.value !== undefined && name.certain) {
      const message = `the database \`${name.value}\` is listed twice`;
      if (seen.has(name.value)) found.push(error("services/name-clash", name.span, message, "remove one"));
      seen.add(name.value);
    }
    const { value: owner, span } = database.get("owner");
    if (owner !== undefined && !users.has(owner) && postgres.get("users").complete) {
      const help = `add \`postgres.users.${owner} = { };\`, or ${suggestion(owner, [...users], "user")}`;
      found.push(error("services/unknown-user", span, `\`${owner}\` is not one of \`postgres.users\``, help));
    }
  }
  return found;
}

function checkSql(sql: Setting): Diagnostic[] {
  return [...sql.branches(), ...sql.items()].flatMap(({ raw, span }) => {
    if (raw?.kind !== "string" || !/^[\w./-]+\.sql$/.test(raw.value)) return [];
    const help = "write a file as a path from this one, without quotes: `../db/schema.sql`";
    return [error("services/quoted-file", span, `a string here is SQL, and \`${raw.value}\` is not`, help)];
  });
}

import type { Setting } from "../../options/setting.ts";
import type { ShapeOf } from "../../options/type.ts";
import type { servicesOptions } from "./schema.ts";

export type Services = ShapeOf<typeof servicesOptions>;
export type Process = Services["processes"][string];

const variablesOf = {
  postgres: ["PGHOST", "PGPORT", "PGUSER", "PGDATABASE", "DATABASE_URL"],
  redis: ["REDIS_HOST", "REDIS_PORT", "REDIS_URL"],
};

export const servers = ["postgres", "redis"] as const;

/** Whether a server or a process runs; undefined when that takes Nix to know. */
export function isOn(service: Setting): boolean | undefined {
  if (!service.given) return service.decided ? false : undefined;
  const enable = service.get("enable").value;
  if (enable === false) return false;
  return enable === true && service.certain && service.raw ? true : undefined;
}

/** The variables that the services are certain to export. */
export function connectionVariables(settings: Setting<Services>): string[] {
  const env = settings.get("env");
  const names = new Set(
    env.complete ? servers.flatMap((name) => (isOn(settings.get(name)) ? variablesOf[name] : [])) : [],
  );
  for (const [name, { raw, certain }] of env.entries()) {
    if (certain && raw && raw.kind !== "unknown") names.add(name);
    else names.delete(name);
  }
  return [...names];
}

import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** A file that ships with the tool. This module and the bundle both lie one folder below the package's root. */
export function installedPath(...steps: string[]): string {
  return join(dirname(import.meta.dirname), ...steps);
}

export function installedVersion(): string {
  return (JSON.parse(readFileSync(installedPath("package.json"), "utf8")) as { version: string }).version;
}

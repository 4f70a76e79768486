import { readFileSync } from "node:fs";
import { dirname, sep } from "node:path";

/** This module and the built scripts all lie one folder below the package's root. */
const root = dirname(import.meta.dirname);

/** A file that ships with the tool. */
export function installedPath(...steps: string[]): string {
  return [root, ...steps].join(sep);
}

export function installedVersion(): string {
  return (JSON.parse(readFileSync(installedPath("package.json"), "utf8")) as { version: string }).version;
}

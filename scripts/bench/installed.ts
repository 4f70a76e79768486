import { lstatSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { installedPath } from "../../src/installation.ts";
import { type Row, run } from "./measure.ts";

/** The package as a user gets it, and a folder to work in. */
export interface Installed {
  readonly scratch: string;
  readonly modules: string;
  /** Command lines of `iog-flake` and `create-iog-flake`. */
  tool(...args: string[]): [string, ...string[]];
  create(...args: string[]): [string, ...string[]];
}

/** Builds and packs the checkout, and installs the archive under `scratch`. */
export function install(scratch: string): Installed {
  const prefix = join(scratch, "installed");
  mkdirSync(prefix);
  run(["npm", "pack", "--ignore-scripts=false", "--pack-destination", prefix], installedPath());
  const archives = readdirSync(prefix).map((name) => join(prefix, name));
  writeFileSync(join(prefix, "package.json"), "{}\n");
  run(["npm", "install", "--prefix", prefix, "--no-audit", "--no-fund", ...archives], prefix);
  const modules = join(prefix, "node_modules");
  return {
    scratch,
    modules,
    tool: (...args) => [process.execPath, join(modules, ".bin/iog-flake"), ...args],
    create: (...args) => [process.execPath, join(modules, ".bin/create-iog-flake"), ...args],
  };
}

export function sizeRows({ modules }: Installed): Row[] {
  const files = readdirSync(modules, { recursive: true, encoding: "utf8" })
    .map((path) => lstatSync(join(modules, path)))
    .filter((status) => status.isFile());
  const figure = files.reduce((sum, { size }) => sum + size, 0) / 1e6;
  return [{ work: "Installed size, with dependencies", unit: "MB", limit: 3, figure, detail: `${files.length} files` }];
}

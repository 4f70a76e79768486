/** Starts the bundle. Most of a command's time would otherwise go into compiling and loading what it never uses. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import type { main, Program } from "./main.ts";

const alwaysNeeded = ["node:fs", "node:path"];

/** The file in dist/ that holds an npm library. */
export function libraryFile(name: string): string {
  return `libraries/${name.replace(/^@|\.js$/g, "").replaceAll("/", "-")}.cjs`;
}

/** A module that is loaded when one of its exports is first used. The bundler's wrappers keep a module's prototype. */
function requireLazily(name: string): unknown {
  if (alwaysNeeded.includes(name)) return require(name);
  let loaded: Record<PropertyKey, unknown> | undefined;
  const get = (_: object, key: PropertyKey) => {
    loaded ??= require(name.startsWith("node:") ? name : join(__dirname, libraryFile(name))) as Record<
      PropertyKey,
      unknown
    >;
    return loaded[key];
  };
  return Object.create(new Proxy({}, { get }));
}

/** V8 ignores a cache that another version of it made. */
function readCache(): Buffer | undefined {
  try {
    return readFileSync(join(__dirname, "main.cache"));
  } catch {
    return undefined;
  }
}

export function load({ cached = true } = {}): { script: Script; main: typeof main } {
  const filename = join(__dirname, "main.js");
  const script = new Script(readFileSync(filename, "latin1"), {
    filename,
    cachedData: cached ? readCache() : undefined,
  });
  const bundle = { exports: {} as { main: typeof main } };
  script.runInThisContext()(bundle, requireLazily, __dirname);
  return { script, main: bundle.exports.main };
}

export async function launch(program: Program): Promise<void> {
  process.exitCode = await load().main(program, process.argv.slice(2));
}

/** Starts the built tool. Most of a command's time would otherwise go into compiling and loading what it never uses. */
import { readFileSync } from "node:fs";
import { Script } from "node:vm";
import type { main, Program } from "./main.ts";

/** The part that holds `main`, and all that `check` needs. */
export const FIRST_PART = "check";

/** How the built code names a module of one of the tool's parts. */
export function partSpecifier(part: string, module: string): string {
  return `${part}#${module}`;
}

/** The name in dist/, less its ending, of the script that holds an npm library. */
export function libraryScript(name: string): string {
  return `library-${name.replace(/^@|\.js$/g, "").replaceAll("/", "-")}`;
}

type Exports = Record<PropertyKey, unknown>;

/** The scripts of dist/ that have been run, by name. */
export const loaded = new Map<string, { readonly script: Script; readonly exports: Exports }>();

function exportsOf(name: string): Exports {
  const known = loaded.get(name);
  if (known) return known.exports;
  const filename = `${__dirname}/${name}.js`;
  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData: readCache(name) });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, name.startsWith("library-") ? requireInLibrary : requireInPart, __dirname);
  loaded.set(name, { script, exports: bundle.exports });
  return bundle.exports;
}

/** V8 ignores a cache that another version of it made. */
function readCache(name: string): Buffer | undefined {
  try {
    return readFileSync(`${__dirname}/${name}.cache`);
  } catch {
    return undefined;
  }
}

const alwaysNeeded = ["node:fs", "node:path"];

function requireInPart(specifier: string): unknown {
  const [name = "", module] = specifier.split("#");
  if (module !== undefined) return (exportsOf(name)[module] as () => unknown)();
  if (alwaysNeeded.includes(name)) return require(name);
  return lazily(() => (name.startsWith("node:") ? require(name) : requireInLibrary(name)));
}

function requireInLibrary(name: string): unknown {
  return require("node:module").isBuiltin(name) ? require(name) : exportsOf(libraryScript(name));
}

/** A module that is loaded when one of its exports is first used. The bundler's wrappers keep a module's prototype. */
function lazily(load: () => unknown): unknown {
  let exports: Exports | undefined;
  const get = (_: object, key: PropertyKey) => {
    exports ??= load() as Exports;
    return exports[key];
  };
  return Object.create(new Proxy({}, { get }));
}

export function loadMain(): typeof main {
  return (requireInPart(partSpecifier(FIRST_PART, "src/cli/main.ts")) as { main: typeof main }).main;
}

/** These scripts use no stream and start nothing that outlives the command. */
const synchronous = [FIRST_PART, "init", "library-ejs", "library-fs-extra"];

export async function launch(program: Program): Promise<void> {
  process.exitCode = await loadMain()(program, process.argv.slice(2));
  // Left to itself, Node would wait for V8's compiler threads and then take the heap apart.
  if ([...loaded.keys()].every((name) => synchronous.includes(name))) process.exit();
}

/** Starts the built tool. Most of a command's time would otherwise go into compiling and loading what it never uses. */
import { closeSync, openSync, readSync } from "node:fs";
import { Script } from "node:vm";
import type { main, Program } from "./main.ts";

/** The part that holds `main`, and all that `check` needs. */
export const FIRST_PART = "check";

/** How the built code names a module: by its part, and its place among all that the parts offer. `main` has place 0. */
export function partSpecifier(part: string, place: number, when: "now" | "at-first-use" = "now"): string {
  return `${part}#${place}#${when}`;
}

/** The name in dist/, less its ending, of the script that holds an npm library. */
export function libraryScript(name: string): string {
  return `library-${name.replace(/^@|\.js$/g, "").replaceAll("/", "-")}`;
}

type Exports = Record<PropertyKey, unknown>;

/** The scripts of dist/ that have been run, by name. */
export const loaded = new Map<string, { readonly script: Script; readonly exports: Exports }>();

export function exportsOf(name: string): Exports {
  const known = loaded.get(name);
  if (known) return known.exports;
  const filename = `${__dirname}/${name}.js`;
  const script = new Script(read(filename).toString("latin1"), { filename, cachedData: readCache(name) });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, name.startsWith("library-") ? requireInLibrary : requireInPart, __dirname);
  loaded.set(name, { script, exports: bundle.exports });
  return bundle.exports;
}

let buffer = Buffer.allocUnsafeSlow(1 << 20);

/** The bytes last until the next call. Touching new memory costs more than reading, so every file uses the same. */
function read(path: string): Buffer {
  const file = openSync(path, "r");
  let size = 0;
  for (let count = 1; count > 0; size += count) {
    if (size === buffer.length) buffer = Buffer.concat([buffer, buffer]);
    count = readSync(file, buffer, size, buffer.length - size, null);
  }
  closeSync(file);
  return buffer.subarray(0, size);
}

/** V8 ignores a cache that another version of it made. */
function readCache(name: string): Buffer | undefined {
  try {
    return read(`${__dirname}/${name}.cache`);
  } catch {
    return undefined;
  }
}

const alwaysNeeded = ["node:fs", "node:path"];

/** Each module of a part asks for its own imports, and Node's `require` is slow even when it has the answer. */
const required = new Map<string, unknown>();

function requireInPart(specifier: string): unknown {
  if (!required.has(specifier)) required.set(specifier, link(specifier));
  return required.get(specifier);
}

function link(specifier: string): unknown {
  const [name = "", place, when] = specifier.split("#");
  if (place !== undefined) {
    const load = () => (exportsOf(name).offerAt as (place: string) => unknown)(place);
    return when === "now" ? load() : lazily(load);
  }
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
  return (requireInPart(partSpecifier(FIRST_PART, 0)) as { main: typeof main }).main;
}

/** These scripts use no stream and start nothing that outlives the command. */
const isSynchronous = (name: string) => name.startsWith(FIRST_PART) || ["init", "library-ejs"].includes(name);

export async function launch(program: Program): Promise<void> {
  process.exitCode = await loadMain()(program, process.argv.slice(2));
  // Left to itself, Node would wait for V8's compiler threads and then take the heap apart.
  if ([...loaded.keys()].every(isSynchronous)) process.exit();
}

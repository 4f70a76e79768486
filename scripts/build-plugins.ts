import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import type { Plugin } from "esbuild";
import { MOST_BYTES } from "../src/flake/bytes.ts";
import { skeletonFiles } from "../src/flake/skeletons.ts";
import { installedPath } from "../src/installation.ts";
import { guardsBody } from "../src/options/guards.ts";
import type { SetType } from "../src/options/type.ts";

const isSetType = (value: unknown): value is SetType =>
  value instanceof Object && "kind" in value && value.kind === "set";

const getter = (name: string, code: string) =>
  `get ${name}() { return Object.defineProperty(this, "${name}", { value: ${code} }).${name}; }`;

const withMembers = (data: object, members: readonly string[]) =>
  `${JSON.stringify(data).slice(0, -1)}, ${members.join(", ")} }`;

/** One character beyond ASCII makes V8 decode all of a text the slow way, and may double its size. */
const asciiJson = (value: unknown) =>
  JSON.stringify(value).replace(/[^ -~]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** A map or a set whose type is this long, as JSON, has the types inside it in a file of their own. */
const LARGE_TYPE = 1000;

/** Nearly every run needs these options, and text in the script costs less than a file. */
const USUAL = /^options-(config-configOptions|(haskell-project|shell|hydra-jobs)-options)$/;

/** Replaces each schema file by its plain data, so that zod runs at build time and not at every start. */
export function schemasAsData(dist: string): Plugin {
  const pathTo = (file: string, text: string) => {
    writeFileSync(join(dist, file), text);
    return `__dirname + "/${file}"`;
  };
  const parsing = (name: string, value: unknown) => {
    const json = asciiJson(value);
    if (USUAL.test(name)) return `JSON.parse(${JSON.stringify(json)})`;
    return `JSON.parse(require("node:fs").readFileSync(${pathTo(`${name}.json`, json)}, "utf8"))`;
  };
  /** Most of a schema lies below a few options, such as `variants` and `python`, that few projects fill. */
  const optionsText = (options: SetType["options"], name: string): string => {
    const large = Object.entries(options).flatMap(([key, { type, ...rest }]) => {
      if ((type.kind !== "map" && type.kind !== "set") || asciiJson(type).length < LARGE_TYPE) return [];
      const [member, inner] = type.kind === "map" ? ["value", type.value] : ["options", type.options];
      const typeText = withMembers({ ...type, [member]: undefined }, [
        getter(member, parsing(`${name}-${key}`, inner)),
      ]);
      return [{ key, text: `${JSON.stringify(key)}: ${withMembers(rest, [`type: ${typeText}`])}` }];
    });
    const small = { ...options, ...Object.fromEntries(large.map(({ key }) => [key, null])) };
    return `Object.assign(${parsing(name, small)}, { ${large.map(({ text }) => text).join(", ")} })`;
  };
  /** A file's options stay in dist/ until they are first read, since a project uses few of the components. */
  const dataText = (value: unknown, name: string): string => {
    if (!isSetType(value)) return `/* @__PURE__ */ JSON.parse(${JSON.stringify(JSON.stringify(value))})`;
    const { options, renamed, hints, ...rest } = value;
    // Only a mistake needs these.
    const advice = Object.entries({ renamed, hints }).filter(([, table]) => table !== undefined);
    const getters = [
      ...advice.map(([key, table]) => getter(key, parsing(`${name}-${key}-advice`, table))),
      getter("options", optionsText(options, name)),
      `get guardsFile() { return ${pathTo(`${name}.nix`, fitting(name, guardsBody(value)))}; }`,
    ];
    return withMembers(rest, getters);
  };
  return {
    name: "schemas-as-data",
    setup(build) {
      build.onLoad({ filter: /[\\/]components[\\/].*[\\/-]schema\.ts$/ }, async ({ path }) => {
        const exported: Record<string, unknown> = await import(pathToFileURL(path).href);
        const folder = relative(installedPath("src", "components"), dirname(path)).replace(/[\\/]/g, "-");
        const lines = Object.entries(exported)
          .filter(([, value]) => typeof value !== "function" && !(value instanceof Object && "_zod" in value))
          .map(([name, value]) => `export const ${name} = ${dataText(value, `options-${folder}-${name}`)};`);
        return { contents: lines.join("\n"), loader: "js" };
      });
    },
  };
}

/** The tool reads these files into a buffer of a fixed size. */
function fitting(name: string, text: string): string {
  if (Buffer.byteLength(text) >= MOST_BYTES) throw new Error(`${name} must be smaller than ${MOST_BYTES} bytes`);
  return text;
}

/** Joins the components' skeletons in one file, and has the tool read them from there. */
export function packedSkeletons(dist: string): Plugin {
  const names = skeletonFiles("");
  const texts = names.map((name) =>
    fitting(name, readFileSync(installedPath("skeletons", "components", name), "utf8")),
  );
  writeFileSync(join(dist, "skeletons.txt"), texts.join(""));
  const ends: number[] = [];
  for (const text of texts) ends.push((ends.at(-1) ?? 0) + Buffer.byteLength(text));
  const tables = `const PACKED_NAMES = ${JSON.stringify(names)}, PACKED_ENDS = ${JSON.stringify(ends)};`;
  const code = readFileSync(installedPath("src", "flake", "packed-skeletons.ts"), "utf8");
  return {
    name: "packed-skeletons",
    setup(build) {
      build.onLoad({ filter: /[\\/]flake[\\/]skeletons\.ts$/ }, () => ({
        contents: `${tables}\n${code}`,
        loader: "ts",
      }));
    },
  };
}

/** zod's messages in forty languages are most of its size, and iog-flake words its own. */
export const withoutLocales: Plugin = {
  name: "without-locales",
  setup(build) {
    build.onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.c?js$/ }, () => ({ contents: "", loader: "js" }));
  },
};

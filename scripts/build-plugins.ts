import { writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import type { Plugin } from "esbuild";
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

/** A map whose type is this long, as JSON, has the type of its values in a file of its own. */
const LARGE_TYPE = 2000;

/** Replaces each schema file by its plain data, so that zod runs at build time and not at every start. */
export function schemasAsData(dist: string): Plugin {
  const pathTo = (file: string, text: string) => {
    writeFileSync(join(dist, file), text);
    return `__dirname + "/${file}"`;
  };
  const parsing = (name: string, value: unknown) =>
    `JSON.parse(require("node:fs").readFileSync(${pathTo(`${name}.json`, asciiJson(value))}, "utf8"))`;
  /** Most of a schema lies below a few maps, such as `variants`, that few projects fill. */
  const optionsText = (options: SetType["options"], name: string): string => {
    const large = Object.entries(options).flatMap(([key, { type, ...rest }]) => {
      if (type.kind !== "map" || asciiJson(type).length < LARGE_TYPE) return [];
      const { value, ...map } = type;
      const typeText = withMembers(map, [getter("value", parsing(`${name}-${key}`, value))]);
      return [{ key, text: `${JSON.stringify(key)}: ${withMembers(rest, [`type: ${typeText}`])}` }];
    });
    const small = { ...options, ...Object.fromEntries(large.map(({ key }) => [key, null])) };
    return `Object.assign(${parsing(name, small)}, { ${large.map(({ text }) => text).join(", ")} })`;
  };
  /** A file's options stay in dist/ until they are first read, since a project uses few of the components. */
  const dataText = (value: unknown, name: string): string => {
    if (!isSetType(value)) return `/* @__PURE__ */ JSON.parse(${JSON.stringify(JSON.stringify(value))})`;
    const { options, renamed, hints, ...rest } = value;
    // Only a mistake needs these. Parsing a string on demand costs less than building them at every start.
    const advice = Object.entries({ renamed, hints }).filter(([, table]) => table !== undefined);
    const getters = [
      ...advice.map(([key, table]) => getter(key, `JSON.parse(${JSON.stringify(asciiJson(table))})`)),
      getter("options", optionsText(options, name)),
      `get guardsFile() { return ${pathTo(`${name}.nix`, guardsBody(value))}; }`,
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

/** zod's messages in forty languages are most of its size, and iog-flake words its own. */
export const withoutLocales: Plugin = {
  name: "without-locales",
  setup(build) {
    build.onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.c?js$/ }, () => ({ contents: "", loader: "js" }));
  },
};

/** Joins the tool's parts: what each offers to the others, and how an import reaches it through the launcher. */
import { join, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { Plugin } from "esbuild";
import { partSpecifier } from "../src/cli/launch.ts";
import { installedPath } from "../src/installation.ts";

const root = installedPath();

/** A module that another part imports, or that is imported with `import()`. */
export interface Offer {
  readonly part: string;
  readonly place: number;
  readonly exports: readonly string[];
  /** Whether it is `main`, or is imported with `import()`. */
  readonly isStart: boolean;
  /** Whether importing it leaves its part unloaded. */
  readonly isDeferred: boolean;
}

type Offers = ReadonlyMap<string, Offer>;

/** Exports a function that gives a module's exports by its place. A run of one part asks only for those that start it. */
export function entryText(part: string, offers: Offers): string {
  const own = [...offers].filter(([, offer]) => offer.part === part);
  const renamed = ({ exports, place }: Offer, word: string) =>
    exports.map((name) => `${name}${word}m${place}_${name}`).join(", ");
  const imports = own.map(([path, offer]) => `import { ${renamed(offer, " as ")} } from "./${path}";`);
  const table = (isStart: boolean) =>
    own.flatMap(([, offer]) =>
      offer.isStart === isStart ? `${offer.place}: () => ({ ${renamed(offer, ": ")} })` : [],
    );
  return `${imports.join("\n")}
    const starts = { ${table(true).join(",\n")} };
    const makeOthers = () => ({ ${table(false).join(",\n")} });
    let others;
    module.exports = { offerAt: (place) => (starts[place] ?? (others ??= makeOthers())[place])() };`;
}

/** Leaves an import of another part's module, and every `import()`, to the launcher. */
export function linkParts(own: string, offers: Offers): Plugin {
  const namespace = "deferred";
  return {
    name: "link-parts",
    setup(build) {
      build.onResolve({ filter: /^\..*\.ts$/ }, ({ path, resolveDir, kind }) => {
        const module = relative(root, join(resolveDir, path)).replaceAll(sep, "/");
        const offer = offers.get(module);
        const isLazy = kind === "dynamic-import";
        if (!offer || (offer.part === own && !isLazy)) return undefined;
        if (offer.isDeferred && !isLazy) return { path: module, namespace, pluginData: offer, sideEffects: false };
        return { path: partSpecifier(offer.part, offer.place), external: true };
      });
      build.onResolve({ filter: /#/, namespace }, ({ path }) => ({ path, external: true, sideEffects: false }));
      build.onLoad({ filter: /./, namespace }, async ({ path, pluginData }) => ({
        contents: await forwardingText(path, pluginData),
      }));
    },
  };
}

/** Stands for a deferred module. Its functions may be named, in a table say, and load it only when one is called. */
async function forwardingText(module: string, { part, place, exports }: Offer): Promise<string> {
  const real: Record<string, unknown> = await import(pathToFileURL(join(root, module)).href);
  const isCalled = (value: unknown) => typeof value === "function" && !/^class\b/.test(String(value));
  const lines = exports.map((name) =>
    isCalled(real[name])
      ? `export function ${name}(...args) { return require("${partSpecifier(part, place)}").${name}(...args); }`
      : `export { ${name} } from "${partSpecifier(part, place, "at-first-use")}";`,
  );
  return lines.join("\n");
}

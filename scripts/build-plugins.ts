import { pathToFileURL } from "node:url";
import type { Plugin } from "esbuild";

/** Replaces each schema file by its plain data, so that zod runs at build time and not at every start. */
export const schemasAsData: Plugin = {
  name: "schemas-as-data",
  setup(build) {
    build.onLoad({ filter: /[\\/]components[\\/].*[\\/-]schema\.ts$/ }, async ({ path }) => {
      const exported: Record<string, unknown> = await import(pathToFileURL(path).href);
      const lines = Object.entries(exported)
        .filter(([, value]) => typeof value !== "function" && !(value instanceof Object && "_zod" in value))
        .map(
          ([name, value]) =>
            `export const ${name} = /* @__PURE__ */ JSON.parse(${JSON.stringify(JSON.stringify(value))});`,
        );
      return { contents: lines.join("\n"), loader: "js" };
    });
  },
};

/** zod's messages in forty languages are most of its size, and iog-flake words its own. */
export const withoutLocales: Plugin = {
  name: "without-locales",
  setup(build) {
    build.onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.c?js$/ }, () => ({ contents: "", loader: "js" }));
  },
};

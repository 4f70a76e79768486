/** Cuts the tool into scripts, so that a command reads and compiles only what it needs. No module is in two of them. */
import { type BuildOptions, build, type Metafile } from "esbuild";
import { FIRST_PART } from "../src/cli/launch.ts";
import { installedPath } from "../src/installation.ts";
import { entryText, linkParts, type Offer } from "./build-links.ts";

const root = installedPath();
const MAIN = "src/cli/main.ts";

/** What is always needed together. Any other module that is imported with `import()` starts a part of its own. */
const together: Record<string, RegExp> = {
  [FIRST_PART]:
    /^src\/(cli\/(main|check)|project\/beam\/(read|declared)|components\/(pre-commit\/hooks|read-the-docs\/sites))\.ts$/,
  init: /^src\/(cli\/init|components\/.*scaffold)\.ts$/,
};

/** What most runs of `check` never call. Each is a part that is loaded when another first uses one of these modules. */
const deferred: Record<string, RegExp> = {
  "check-library": /^src\/nix\/evaluate\/library\/(general|lists|sets|modules|text)\.ts$/,
  "check-hand-written": /^src\/(nix\/names|.*\/option-names|check\/subject\/(hand-written|nix-files|module-at))\.ts$/,
  "check-mistakes":
    /^src\/(nix\/syntax\/(unexpected|brackets|recovery)|nix\/edit-\w+|project\/decode|options\/mistakes)\.ts$/,
  "check-renderers": /^src\/(diagnostics\/render\/(text|github|sarif)|explain\/(codes|explain)|cli\/help)\.ts$/,
  "check-yaml":
    /^src\/(project\/(haskell\/(hpack|stack|yaml-tree)|settings-document)|.*\/hosting\/(plain-yaml|keys))\.ts$/,
  "check-predictions":
    /^src\/(workspace\/predict|components\/(.*\/outputs|hydra-jobs\/(jobs|known|filters|own-jobs)))\.ts$/,
  "check-components":
    /^src\/components\/(beam-project|containers|github-actions|outputs-files|pre-commit|read-the-docs|services)\/(rules|wiring)\.ts$/,
  "check-plans":
    /^src\/(project\/haskell\/plan|components\/haskell-project\/(components|haskell-nix\/plan-rules))\.ts$/,
  "check-nixpkgs": /^src\/components\/haskell-project\/nixpkgs\/(compilers|options|project-file)\.ts$/,
};

const deferredPart = (module: string) => Object.keys(deferred).find((part) => deferred[part]?.test(module));

type Graph = Metafile["inputs"];

/** Options for esbuild that make each part, by its name. */
export async function planParts(options: BuildOptions): Promise<Map<string, BuildOptions>> {
  const survey = (entryPoints: string[]) =>
    build({ ...options, entryPoints, format: "esm", splitting: true, outdir: "dist", write: false, metafile: true });
  const graph = (await survey([MAIN])).metafile.inputs;
  const partOf = assignParts(graph);

  const crossing = [...partOf].flatMap(([module, part]) =>
    importsOf(graph, module).filter(({ path, isLazy }) => isLazy || partOf.get(path) !== part),
  );
  const shared = [...new Set([MAIN, ...crossing.map(({ path }) => path)])];
  const outputs = Object.values((await survey(shared)).metafile.outputs);
  const exportsOf = new Map(outputs.map(({ entryPoint, exports }) => [entryPoint, exports]));

  const offers = new Map(
    shared.map((module, place): [string, Offer] => {
      const part = partOf.get(module) ?? FIRST_PART;
      const exports = exportsOf.get(module) ?? [];
      const isStart = module === MAIN || crossing.some(({ path, isLazy }) => isLazy && path === module);
      return [module, { part, place, exports, isStart, isDeferred: deferredPart(module) !== undefined }];
    }),
  );

  const planPart = (part: string): BuildOptions => ({
    ...options,
    stdin: { contents: entryText(part, offers), resolveDir: root },
    plugins: [linkParts(part, offers), ...(options.plugins ?? [])],
    supported: { "dynamic-import": false },
  });
  return new Map([...new Set(partOf.values())].map((part) => [part, planPart(part)]));
}

function importsOf(graph: Graph, module: string): { path: string; isLazy: boolean }[] {
  return (graph[module]?.imports ?? [])
    .filter(({ path }) => /^src\/.*\.ts$/.test(path))
    .map(({ path, kind }) => ({ path, isLazy: kind === "dynamic-import" }));
}

/** A module goes to the first part that needs it, so a part's plain imports lead to earlier or deferred parts. */
function assignParts(graph: Graph): Map<string, string> {
  const partOf = new Map<string, string>();
  const claim = (module: string, part: string): void => {
    if (partOf.has(module)) return;
    partOf.set(module, part);
    for (const { path, isLazy } of importsOf(graph, module)) if (!isLazy && !deferredPart(path)) claim(path, part);
  };
  const lazy = Object.keys(graph).flatMap((module) => importsOf(graph, module).filter(({ isLazy }) => isLazy));
  const starts = [MAIN, ...lazy.map(({ path }) => path).sort()];
  for (const [part, pattern] of Object.entries(together)) {
    for (const module of Object.keys(graph)) if (pattern.test(module)) claim(module, part);
    if (part !== FIRST_PART) continue;
    for (const module of Object.keys(graph)) {
      const later = deferredPart(module);
      if (later) claim(module, later);
    }
  }
  for (const module of starts) claim(module, module.replace(/^src\/|\.ts$/g, "").replaceAll("/", "-"));
  return partOf;
}

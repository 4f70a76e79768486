/** Builds dist/: the parts of the tool and each npm library as scripts, compile caches, the licences and the man page. */
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type BuildOptions, build } from "esbuild";
import { allCommands } from "../src/cli/commands.ts";
import { libraryScript } from "../src/cli/launch.ts";
import { manPage } from "../src/cli/manual/man-page.ts";
import { installedPath, installedVersion } from "../src/installation.ts";
import { libraryEntry } from "./build-entries.ts";
import { bundledLicences } from "./build-licences.ts";
import { planParts } from "./build-parts.ts";
import { packedSkeletons, schemasAsData, withoutLocales } from "./build-plugins.ts";

const root = installedPath();
const dist = join(root, "dist");
const common: BuildOptions = {
  absWorkingDir: root,
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  minify: !process.env.IOG_FLAKE_DEBUG,
  legalComments: "none",
  logLevel: "warning",
  metafile: true,
};

rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);

/** The launcher calls each script as a function. */
const script = (name: string): BuildOptions => ({
  outfile: join(dist, `${name}.js`),
  banner: { js: "(function (module, require, __dirname) {" },
  footer: { js: "})" },
});

const plans = await planParts({
  ...common,
  packages: "external",
  plugins: [schemasAsData(dist), packedSkeletons(dist)],
  define: { "import.meta.dirname": "__dirname" },
});
const parts = await Promise.all([...plans].map(([name, options]) => build({ ...options, ...script(name) })));

const imported = parts.flatMap(({ metafile }) =>
  Object.values(metafile?.outputs ?? {}).flatMap(({ imports }) => imports),
);
const libraries = [...new Set(imported.map(({ path }) => path))].filter((name) => !/^node:|#/.test(name));
const sources = Object.assign({}, ...parts.map(({ metafile }) => metafile?.inputs));
/** Assigned by hand, as esbuild would make a getter of each export. */
const launcher = `import { exportsOf, FIRST_PART, launch, loaded, loadMain } from "./src/cli/launch.ts";
module.exports = { exportsOf, FIRST_PART, launch, loaded, loadMain };`;
const built = await Promise.all([
  ...parts,
  build({ ...common, stdin: { contents: launcher, resolveDir: root }, outfile: join(dist, "launch.cjs") }),
  ...libraries.map(async (name) =>
    build({
      ...common,
      ...script(libraryScript(name)),
      stdin: { contents: await libraryEntry(name, root, sources), resolveDir: root },
      // cosmiconfig asks for TypeScript only to run a settings file, which iog-flake never does.
      external: ["typescript", ...libraries.filter((other) => other !== name)],
      plugins: [withoutLocales],
    }),
  ),
]);

// The installed commands. Each holds the launcher itself, since Node is slow to find and load a second file.
await build({ ...common, entryPoints: ["bin/*.js"], outdir: dist, outExtension: { ".js": ".cjs" } });

const inputs = built.flatMap((result) => Object.keys(result.metafile?.inputs ?? {}));
writeFileSync(join(dist, "LICENSES.md"), `${bundledLicences(root, inputs)}\n`);
writeFileSync(join(dist, "iog-flake.1"), manPage(await allCommands(), installedVersion()));

const warmUp = await build({ ...common, entryPoints: ["scripts/build-cache.ts"], write: false });
const sample = mkdtempSync(join(tmpdir(), "iog-flake-build-"));
const isCached = ["init", "check"].every((command) => {
  const input = warmUp.outputFiles[0]?.text;
  return (
    spawnSync(process.execPath, ["-", dist, sample, command], { input, stdio: ["pipe", "ignore", "ignore"] }).status ===
    0
  );
});
rmSync(sample, { recursive: true, force: true });
if (!isCached) console.warn("The compile cache could not be made, so the commands will start more slowly.");

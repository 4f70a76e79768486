/** Builds dist/: the tool as one script with its compile cache, each npm library in a file of its own, their licences and the man page. */
import { spawnSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type BuildOptions, build } from "esbuild";
import { allCommands } from "../src/cli/commands.ts";
import { libraryFile } from "../src/cli/launch.ts";
import { manPage } from "../src/cli/manual/man-page.ts";
import { installedPath, installedVersion } from "../src/installation.ts";
import { libraryEntry } from "./build-entries.ts";
import { bundledLicences } from "./build-licences.ts";
import { schemasAsData, withoutLocales } from "./build-plugins.ts";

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

const { metafile } = await build({
  ...common,
  entryPoints: ["src/cli/main.ts"],
  outfile: join(dist, "main.js"),
  packages: "external",
  metafile: true,
  plugins: [schemasAsData],
  define: { "import.meta.dirname": "__dirname" },
  supported: { "dynamic-import": false },
  banner: { js: "(function (module, require, __dirname) {" },
  footer: { js: "})" },
});

const imported = Object.values(metafile.outputs).flatMap((output) => output.imports.map(({ path }) => path));
const libraries = [...new Set(imported)].filter((name) => !name.startsWith("node:"));
const entries = await Promise.all(libraries.map((name) => libraryEntry(name, root, metafile)));
const built = await Promise.all([
  build({ ...common, entryPoints: ["src/cli/launch.ts"], outfile: join(dist, "launch.cjs") }),
  ...libraries.map((name, index) =>
    build({
      ...common,
      stdin: { contents: entries[index] ?? "", resolveDir: root },
      outfile: join(dist, libraryFile(name)),
      // cosmiconfig asks for TypeScript only to run a settings file, which iog-flake never does.
      external: ["typescript"],
      plugins: [withoutLocales],
    }),
  ),
]);

const inputs = built.flatMap((result) => Object.keys(result.metafile?.inputs ?? {}));
writeFileSync(join(dist, "LICENSES.md"), `${bundledLicences(root, inputs)}\n`);
writeFileSync(join(dist, "iog-flake.1"), manPage(await allCommands(), installedVersion()));

const warmUp = await build({ ...common, entryPoints: ["scripts/build-cache.ts"], write: false });
const { status } = spawnSync(process.execPath, ["-", dist], {
  input: warmUp.outputFiles[0]?.text,
  stdio: ["pipe", "ignore", "ignore"],
});
if (status !== 0) console.warn("The compile cache could not be made, so the commands will start more slowly.");

/** Fixtures and Nix expressions that the tests of the jobs, the site, the hooks and the workflow share. */
import { spawnSync } from "node:child_process";
import { workspaceOf, writeFiles } from "./project.ts";

export const oneSystem = (system = "x86_64-linux", more = "") => ({
  "nix/config.nix": `{ systems = [ "${system}" ]; ${more} }`,
});

/** A package with a library, an executable, a test and a benchmark. Its name has a component kind in it. */
export const haskellPackage = {
  "cabal.project": "packages: .\n",
  "my-bench-kit.cabal": [
    "cabal-version: 3.0\nname: my-bench-kit\nversion: 1.0",
    "library\n  hs-source-dirs: src\n  exposed-modules: Kit\n  build-depends: base\n  default-language: Haskell2010",
    ...[
      "executable kit",
      "test-suite unit\n  type: exitcode-stdio-1.0",
      "benchmark speed\n  type: exitcode-stdio-1.0",
    ].map(
      (header) =>
        `${header}\n  hs-source-dirs: app\n  main-is: Main.hs\n  build-depends: base\n  default-language: Haskell2010`,
    ),
    "",
  ].join("\n"),
  "src/Kit.hs": "module Kit where\n\n-- | The answer.\nanswer :: Int\nanswer = 42\n",
  "app/Main.hs": 'main :: IO ()\nmain = putStrLn "kit"\n',
};

/** A Nix function from a tree of jobs to `{ "packages.hello" = <what `pick` gives for it>; }`. */
export const flatJobs = (pick = "job: null") => `
  let
    walk = path: value:
      if value.type or null == "derivation" then [ { name = builtins.concatStringsSep "." path; value = (${pick}) value; } ]
      else builtins.concatMap (name: walk (path ++ [ name ]) value.\${name}) (builtins.attrNames value);
  in jobs: builtins.listToAttrs (walk [ ] jobs)`;

/** The names below `hydraJobs` among those that `predictedNames` gives. */
export const jobsAmong = (names: readonly string[]) =>
  names.filter((name) => name.startsWith("hydraJobs.")).map((name) => name.slice("hydraJobs.".length));

/** Runs a component's scaffold in a folder as the wizard would, with `answers` by flag, and writes what it gives. */
export async function scaffoldIn(
  dir: string,
  component,
  { answers = {}, chosen = [], name = "kit", description = "" } = {},
) {
  const ask = async ({ flag }, fallback) => answers[flag] ?? fallback;
  const workspace = workspaceOf(dir);
  const context = { disk: workspace.disk, workspace, folder: "nix", name, description, chosen: new Set(chosen), ask };
  const result = await (await component.scaffold()).create(context);
  const files = Object.fromEntries((result.files ?? []).map(({ path, text }) => [path, text]));
  writeFiles(dir, { ...files, [`nix/${component.name}.nix`]: result.settings });
  return result;
}

/** What shellcheck finds in a bash script; empty when it is clean. */
export function shellcheck(script: string): string {
  const { stdout, error } = spawnSync("shellcheck", ["--shell=bash", "-"], { input: script, encoding: "utf8" });
  if (error) throw error;
  return stdout;
}

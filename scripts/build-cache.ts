/**
 * Runs `init` or `check` on sample projects, then saves what V8 compiled for it. A plain Node runs this, as it will the
 * tool. Each command gets a process of its own, since every cached function costs time to load, used or not.
 */
import { readdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { setFlagsFromString } from "node:v8";
import type * as Launcher from "../src/cli/launch.ts";
import { writeManyPackages } from "./bench/many-packages.ts";

async function makeCaches(dist: string, folder: string, command: string): Promise<void> {
  const launcher: typeof Launcher = createRequire(join(dist, "launch.cjs"))("./launch.cjs");
  const run = async (...args: string[]) => {
    if ((await launcher.loadMain()("iog-flake", args)) !== 0) throw new Error(`${args.join(" ")} failed`);
  };
  const [fresh, existing] = [join(folder, "fresh"), join(folder, "existing")];
  // A cache marks what the baseline compiler has compiled, and V8 would compile that again at every start.
  setFlagsFromString("--no-sparkplug");
  if (command === "init") {
    await run("init", fresh, "--yes");
    const settings = writeManyPackages(existing, 3);
    await run("init", existing, "--yes");
    writeFileSync(join(existing, "nix/haskell-project.nix"), settings);
  } else {
    await run("check", fresh);
    await run("check", existing);
    for (const file of readdirSync(dist)) if (/^check-.*\.js$/.test(file)) launcher.exportsOf(basename(file, ".js"));
  }
  // The cache holds a hash of the flags.
  setFlagsFromString("--sparkplug");
  for (const [name, { script }] of launcher.loaded) {
    const isChecking = name.startsWith(launcher.FIRST_PART);
    if (isChecking === (command === "check")) writeFileSync(join(dist, `${name}.cache`), script.createCachedData());
  }
}

const [dist = "", folder = "", command = ""] = process.argv.slice(2);
void makeCaches(dist, folder, command);

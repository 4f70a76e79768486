import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import {
  cacheFolder,
  findCommandFolder,
  type NixOptions,
  type NixResult,
  nix,
  nixEnvironment,
  nixJson,
  outputOf,
} from "./nix.ts";

export interface HostOptions extends Omit<NixOptions, "cwd"> {
  /** Folders for inputs that have no stand-in, or in place of one: `{ "my-input": dir, "haskell-nix/hackage": dir }`. */
  overrides?: Record<string, string>;
}

interface DeclaredInput {
  url?: string;
  follows?: string;
  inputs?: Record<string, DeclaredInput>;
}

/** The folder of a stand-in, such as `standIn("nixpkgs")`, for tests that import it without a flake. */
export const standIn = (name: string) => join(import.meta.dirname, "host", name);

/** The stand-in for each input, by the input's name. */
const standInFolders: Record<string, string> = {
  nixpkgs: "nixpkgs",
  "nixpkgs-x86_64-darwin": "nixpkgs",
  "nixpkgs-unstable": "nixpkgs",
  "nixpkgs-2605": "nixpkgs",
  "haskell-nix": "haskell-nix",
  hackage: "hackage",
  CHaP: "chap",
  "iohk-nix": "iohk-nix",
  "git-hooks": "git-hooks",
};

/** The inputs that the stand-ins declare themselves. */
const ownInputs: Record<string, string[]> = {
  "haskell-nix": ["nixpkgs-unstable", "nixpkgs-2605", "hackage"],
  "iohk-nix": ["nixpkgs"],
  "git-hooks": ["nixpkgs"],
};

/**
 * The arguments that point every input of the flake in `dir` at a stand-in and leave no lock file. An input that
 * `follows` another is left alone, so a wrong `follows` fails. An input that would need the network throws.
 */
export function overrideArguments(dir: string, overrides: Record<string, string> = {}): string[] {
  const file = join(dir, "flake.nix");
  const declared: Record<string, DeclaredInput> = nixJson([
    "eval",
    "--json",
    "-f",
    file,
    "--apply",
    "f: f.inputs or {}",
  ]);
  const folders: Record<string, string> = {};
  for (const [name, input] of Object.entries(declared)) {
    if (input.follows !== undefined || input.url?.startsWith("path:")) continue;
    if (name in standInFolders) folders[name] = standIn(standInFolders[name]);
    else if (!(name in overrides))
      throw new Error(`the input \`${name}\` has no stand-in: give a folder in \`overrides\``);
    for (const inner of ownInputs[name] ?? []) {
      if (input.inputs?.[inner]?.follows === undefined) folders[`${name}/${inner}`] = standIn(standInFolders[inner]);
    }
  }
  const pairs = Object.entries({ ...folders, ...overrides });
  return ["--no-write-lock-file", ...pairs.flatMap(([name, folder]) => ["--override-input", name, `path:${folder}`])];
}

/** Nix lists every overridden input on each run, which would bury the errors. */
const lockFileNotice = /^warning: not writing modified lock file.*\n(?:(?:•| {2}).*\n)*/gm;

let barePath: string | undefined;

/** `nix develop` keeps the caller's PATH, so Debian's programs would be found in every shell if it held /usr/bin. */
function makeBarePath(): string {
  const commands = findCommandFolder();
  const folder = join(cacheFolder, "bare-path", commands.replaceAll("/", "-"));
  mkdirSync(folder, { recursive: true });
  const programs = ["nix", "nix-instantiate", "nix-store", "nix-build"].map((name) => [name, join(commands, name)]);
  for (const [name, target] of [...programs, ["bash", "/bin/bash"], ["sh", "/bin/sh"]]) {
    try {
      symlinkSync(target, join(folder, name));
    } catch (error) {
      if (error.code !== "EEXIST") throw error;
    }
  }
  return folder;
}

/**
 * The variables that `hostNix` sets, for a test that starts Nix itself. The PATH holds Nix, `bash` and `sh` and nothing
 * else. Import from derivation is allowed, as a haskell.nix flake's `nixConfig` asks; its caches are never accepted.
 */
export function hostEnvironment(): { PATH: string; NIX_CONFIG: string } {
  barePath ??= makeBarePath();
  return { PATH: barePath, NIX_CONFIG: `${nixEnvironment().NIX_CONFIG}\nallow-import-from-derivation = true` };
}

/**
 * Runs a flake command in `dir` against the stand-ins: `["flake", "check"]`, `["build", ".#x"]`,
 * `["develop", "-c", "jq", "--version"]`, `["run", ".#x", "--", "argument"]`. In a git repository Nix sees tracked files only.
 * Nix's own warnings go to standard error, so assert on `stdout`, or on part of `stderr`.
 */
export function hostNix(dir: string, args: readonly string[], options: HostOptions = {}): NixResult {
  const words = ["flake", "derivation"].includes(args[0]) ? 2 : 1;
  const all = [...args.slice(0, words), ...overrideArguments(dir, options.overrides), ...args.slice(words)];
  const result = nix(all, { cwd: dir, input: options.input, env: { ...hostEnvironment(), ...options.env } });
  return { ...result, stderr: result.stderr.replace(lockFileNotice, "") };
}

/** Builds an output such as `".#hello"` and gives its store path. Throws with the build log on failure. */
export function hostBuild(dir: string, output: string, options: HostOptions = {}): string {
  return outputOf(
    hostNix(dir, ["build", "--no-link", "--print-out-paths", "--print-build-logs", output], options),
  ).trim();
}

/** Evaluates an output such as `".#packages.x86_64-linux"`, through the Nix function `apply`, to JSON. */
export function hostEvaluate(dir: string, output: string, apply = "value: value", options: HostOptions = {}) {
  return JSON.parse(outputOf(hostNix(dir, ["eval", "--json", output, "--apply", apply], options)));
}

/** The system that this computer builds for, as Nix names it. */
export const hostSystem = `${process.arch === "arm64" ? "aarch64" : "x86_64"}-${process.platform}`;

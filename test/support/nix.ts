import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";

/** `env` is added to `nixEnvironment()`; `input` goes to standard input. */
export interface NixOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
  input?: string;
}

export interface NixResult {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** Where the tests keep what outlives a run. scripts/install-nix.sh unpacks Nix here. */
export const cacheFolder = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "iog-flake");

/** No sandbox, since the stand-ins build with Debian's programs. The empty settings keep Nix off the network. */
const settings = [
  "experimental-features = nix-command flakes",
  "sandbox = false",
  "substituters =",
  "substitute = false",
  "flake-registry =",
  "build-users-group =",
  "build-hook =",
  "warn-dirty = false",
].join("\n");

let commandFolder: string | undefined;

function holdsUsableNix(folder: string): boolean {
  if (!existsSync(join(folder, "nix"))) return false;
  const { stdout } = spawnSync(join(folder, "nix"), ["--version"], { encoding: "utf8" });
  const [, major, minor] = /(\d+)\.(\d+)\S*\s*$/.exec(stdout ?? "") ?? [];
  return Number(major) > 2 || (Number(major) === 2 && Number(minor) >= 18);
}

/** The folder that holds `nix` and `nix-instantiate`. */
export function findCommandFolder(): string {
  commandFolder ??= [...(process.env.PATH ?? "").split(delimiter), join(cacheFolder, "nix/bin")].find(holdsUsableNix);
  if (commandFolder === undefined) {
    throw new Error("this test needs Nix 2.18 or later: run scripts/install-nix.sh, or put `nix` on the PATH");
  }
  return commandFolder;
}

/** `PATH` and `NIX_CONFIG` for a child process that calls `nix` itself. Spread it over `process.env`. */
export function nixEnvironment(): { PATH: string; NIX_CONFIG: string } {
  const folder = findCommandFolder();
  const path = process.env.PATH ?? "";
  const first = path.split(delimiter).find((entry) => existsSync(join(entry, "nix")));
  return { PATH: first === folder ? path : `${folder}${delimiter}${path}`, NIX_CONFIG: settings };
}

function run(command: string, args: readonly string[], { cwd, env, input }: NixOptions): NixResult {
  const { status, stdout, stderr, error } = spawnSync(join(findCommandFolder(), command), args, {
    cwd,
    input,
    env: { ...process.env, ...nixEnvironment(), ...env },
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  if (error) throw new Error(`could not run ${command}: ${error.message}`);
  return { status, stdout, stderr };
}

/** Runs `nix` and waits for it. A failure of Nix is a result; only a missing Nix throws. */
export function nix(args: readonly string[], options: NixOptions = {}): NixResult {
  return run("nix", args, options);
}

/** As `nix`, for `nix-instantiate`. */
export function nixInstantiate(args: readonly string[], options: NixOptions = {}): NixResult {
  return run("nix-instantiate", args, options);
}

/** The standard output of a run that had to succeed. Throws with Nix's standard error otherwise. */
export function outputOf({ status, stdout, stderr }: NixResult): string {
  if (status !== 0) throw new Error(`Nix ended with status ${status}:\n${stderr}`);
  return stdout;
}

/** Runs a `nix` command that prints JSON, such as `["eval", "--json", "--expr", "1"]`, and parses it. */
export function nixJson(args: readonly string[], options: NixOptions = {}) {
  return JSON.parse(outputOf(nix(args, options)));
}

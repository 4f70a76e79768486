import { spawnSync } from "node:child_process";
import { errorCode } from "../project/open-disk.ts";

export interface NixAnswer {
  readonly succeeded: boolean;
  readonly output: string;
  readonly errors: string;
}

/** Lets a command run whatever the user's nix.conf says. */
export const withFlakes = ["--extra-experimental-features", "nix-command flakes"];

/** Runs the installed `nix`, with no terminal to ask questions on. Undefined when there is none. */
export function askNix(args: readonly string[], options: { cwd?: string; input?: string } = {}): NixAnswer | undefined {
  const { status, stdout, stderr, error } = spawnSync("nix", args, {
    ...options,
    encoding: "utf8",
    env: { ...process.env, NO_COLOR: "1" },
    maxBuffer: 256 * 1024 * 1024,
  });
  // EACCES is what a folder called `nix` on the PATH gives.
  if (["ENOENT", "EACCES"].includes(errorCode(error) ?? "")) return undefined;
  return { succeeded: status === 0, output: stdout ?? "", errors: stderr || (error?.message ?? "") };
}

/** The one of `systems` that this computer is, or else the first. */
export function nearestSystem(systems: readonly string[]): string {
  const own = `${process.arch === "arm64" ? "aarch64" : "x86_64"}-${process.platform}`;
  return systems.includes(own) ? own : (systems[0] ?? own);
}

import type { SpawnSyncReturns } from "node:child_process";
import { createRequire } from "node:module";
import { errorCode } from "../open-disk.ts";
import type { WorkTree } from "./locate.ts";

/** Why git did not do what was asked. `message` is fit for a sentence. */
export interface GitFailure {
  readonly kind: "not-installed" | "no-repository" | "failed";
  readonly message: string;
}

export type GitOutput = { readonly kind: "done"; readonly output: Buffer } | GitFailure;

/** A hook inherits these from its own repository, and they would turn a command away from ours. */
const REDIRECTING = /^GIT_(DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|PREFIX|OBJECT_DIRECTORY|\w+_PATHSPECS)$/;

/** Runs git in a folder, or at the top of a work tree. `input` is sent as zero-terminated lines. */
export function runGit(where: WorkTree | string, args: readonly string[], input: readonly string[] = []): GitOutput {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !REDIRECTING.test(name)));
  if (typeof where !== "string") env.GIT_INDEX_FILE = where.indexFile;
  const folder = typeof where === "string" ? where : where.top;
  // Loaded here because `check` imports this file, almost never runs git, and would pay for the module each time.
  const { spawnSync } = createRequire(process.execPath)("node:child_process") as typeof import("node:child_process");
  // `core.fsmonitor` names a program, which reading the index would otherwise start.
  const result: SpawnSyncReturns<Buffer> = spawnSync("git", ["-C", folder, "-c", "core.fsmonitor=", ...args], {
    env,
    input: input.map((line) => `${line}\0`).join(""),
    maxBuffer: 256 * 1024 * 1024,
  });
  if (errorCode(result.error) === "ENOENT") return { kind: "not-installed", message: "git is not installed" };
  if (result.status === 0) return { kind: "done", output: result.stdout };
  const complaint = result.stderr?.toString().trim().split("\n")[0];
  return { kind: "failed", message: complaint?.replace(/^fatal: /, "") || result.error?.message || "git failed" };
}

export function zeroTerminated(output: Buffer): string[] {
  return output.toString().split("\0").slice(0, -1);
}

/** Those of `paths`, named from the top of the work tree, that an ignore rule matches. */
export function ignoredAmong(tree: WorkTree, paths: readonly string[]): Set<string> {
  // `check-ignore` refuses `--literal-pathspecs`; the `./` keeps a leading colon from being read as magic.
  const asked = paths.map((path) => `./${path}`);
  const result = runGit(tree, ["check-ignore", "--no-index", "--stdin", "-z"], asked);
  return new Set(result.kind === "done" ? zeroTerminated(result.output).map((path) => path.slice(2)) : []);
}

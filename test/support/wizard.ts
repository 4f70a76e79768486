import { join } from "node:path";
import { expect } from "vitest";
import { folderWith, git, run } from "./project.ts";

/** Keeps the developer's own git settings, such as a global ignore file, out of the tests. */
export const plainGit = { GIT_CONFIG_GLOBAL: "/dev/null", GIT_CONFIG_NOSYSTEM: "1", XDG_CONFIG_HOME: "/nonexistent" };

export function create(cwd, args = [], env = {}) {
  return run(args, { program: "create-iog-flake", cwd, env: { ...plainGit, ...env } });
}

export function tool(cwd, ...args) {
  return run(args, { cwd, env: plainGit });
}

/** A new project called `hello`, made with `--yes` and these flags. */
export function scaffolded(...flags) {
  const parent = folderWith();
  const result = create(parent, ["hello", "--yes", ...flags]);
  expect(result, result.stderr).toMatchObject({ status: 0 });
  return join(parent, "hello");
}

export function commitAll(dir) {
  git(dir, "add", "--all");
  git(dir, "commit", "--quiet", "--message", "Save");
  return dir;
}

export const trackedIn = (dir) => git(dir, "ls-files", "-z").split("\0").slice(0, -1);

export const existingPackage = {
  "ledger.cabal": [
    "cabal-version: 3.0",
    "name: ledger",
    "version: 1.0",
    "synopsis: Keeps accounts",
    "library",
    "  hs-source-dirs: src",
    "  exposed-modules: Ledger",
    "  build-depends: base",
    "",
  ].join("\n"),
  "src/Ledger.hs": "module Ledger where\n",
};

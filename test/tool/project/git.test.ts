import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { forgetPaths, initRepository, trackPaths, uncommittedPaths } from "../../../src/project/git/commands.ts";
import { readGit } from "../../../src/project/git/repository.ts";
import { makeTree, writeTree } from "../../support/tree.ts";

afterEach(() => vi.unstubAllEnvs());

const SETTINGS = [
  "user.name=test",
  "user.email=test@example.org",
  "commit.gpgsign=false",
  "protocol.file.allow=always",
];
const git = (root, ...args) =>
  execFileSync("git", [...SETTINGS.flatMap((setting) => ["-c", setting]), ...args], {
    cwd: root,
    stdio: "pipe",
  }).toString();
const listed = (root) => git(root, "ls-files", "-z").split("\0").slice(0, -1);

// Byte order differs here both from JavaScript's order and from the order of folders.
const NAMES = ["a-b", "a/b", "a0", "pkg/nix/shell.nix", "pkg/é x", "\uff21", "😀", `${"long".repeat(40)}/x`, "m"];

function repository(...initFlags) {
  const root = makeTree(Object.fromEntries(NAMES.map((name) => [name, name])));
  symlinkSync("a0", join(root, "link"));
  git(root, "init", ...initFlags);
  git(root, "add", ".");
  git(root, "commit", "-m", "first");
  return root;
}

/** With no git to fall back on, an answer can only come from our own reader. */
const hideGit = () => vi.stubEnv("PATH", makeTree());

describe("readGit", () => {
  test.each([2, 3, 4].flatMap((version) => ["sha1", "sha256"].map((hash) => [version, hash])))(
    "reads a version %i index of a %s repository without git",
    (version, hash) => {
      const root = repository(`--object-format=${hash}`);
      writeTree(root, { intended: "", untracked: "" });
      if (version > 2) git(root, "add", "-N", "intended");
      git(root, "update-index", `--index-version=${version}`);
      expect(readFileSync(join(root, ".git/index")).readUInt32BE(4)).toBe(version);
      const expected = listed(root);
      hideGit();
      const found = readGit(root);
      expect(found.filesUnder(".")).toEqual(expected);
      expect([...expected, "a", "pkg/nix/", "."].filter((path) => !found.tracks(path))).toEqual([]);
      expect(["untracked", "pk", "a/b/c", "zz", "../a0"].filter(found.tracks)).toEqual([]);
      expect(["a0", "link", "a"].map(found.mode)).toEqual(["file", "symlink", undefined]);
    },
  );

  test.each([
    ["split", ["update-index", "--split-index"]],
    ["sparse", ["sparse-checkout", "set", "--cone", "--sparse-index", "a"]],
  ])("asks git about a %s index", (_, command) => {
    const root = repository();
    const expected = listed(root);
    git(root, ...command);
    expect(readGit(root).filesUnder(".")).toEqual(expected);
    expect(readGit(root).mode("link")).toBe("symlink");
  });

  test("a damaged index gives a warning and no false answer", () => {
    const root = repository();
    writeTree(root, { ".git/index": readFileSync(join(root, ".git/index")).subarray(0, 10) });
    expect(readGit(root).problem().code).toBe("files/git-index");
    expect(readGit(root).tracks("a0")).toBe(true);
  });

  test("is undefined outside a work tree, and empty in a new one", () => {
    const root = makeTree({ a: "", ".git/stray": "" });
    expect(readGit(root)).toBeUndefined();
    expect(initRepository(root)).toEqual({ kind: "done" });
    expect([readGit(root).tracks("a"), readGit(root).problem()]).toEqual([false, undefined]);
  });

  test("works from a subfolder", () => {
    const root = repository();
    const found = readGit(join(root, "pkg"));
    expect(found).toMatchObject({ top: root, prefix: "pkg" });
    expect(found.filesUnder(".")).toEqual(["nix/shell.nix", "é x"]);
    expect([found.tracks("../a0"), found.tracks("a0")]).toEqual([true, false]);
  });

  test("a linked work tree has its own index and its repository's hash", () => {
    const linked = join(makeTree(), "linked");
    git(repository("--object-format=sha256"), "worktree", "add", linked);
    git(linked, "rm", "a0");
    hideGit();
    expect(["a0", "m"].map(readGit(linked).tracks)).toEqual([false, true]);
  });

  test("knows a submodule from outside and inside", () => {
    const root = repository();
    git(root, "submodule", "add", repository(), "vendor/dep");
    const outer = readGit(root);
    expect([outer.mode("vendor/dep"), outer.tracks("vendor/dep/m")]).toEqual(["submodule", false]);
    expect(["vendor/dep/a/b", "vendor", "../x"].map(outer.submoduleOf)).toEqual(["vendor/dep", undefined, undefined]);
    for (const outerIndex of [".git/index", join(root, ".git/index")]) {
      vi.stubEnv("GIT_INDEX_FILE", outerIndex);
      expect(["m", ".gitmodules"].map(readGit(join(root, "vendor/dep")).tracks)).toEqual([true, false]);
    }
  });

  test("reads the index that a hook is given", () => {
    const root = repository();
    vi.stubEnv("GIT_INDEX_FILE", ".git/next-index");
    git(root, "add", "m");
    expect(readGit(root).filesUnder(".")).toEqual(["m"]);
  });

  test("tells what is ignored", () => {
    const root = repository();
    writeTree(root, { ".gitignore": "*.log\na0\n" });
    expect([":x.log", "x.txt", "a0"].map(readGit(root).ignores)).toEqual([true, false, false]);
  });
});

describe("commands", () => {
  test("trackPaths takes names literally, stages nothing and names the ignored", () => {
    const root = repository();
    writeTree(root, { ".gitignore": "out/\n", "pkg/*": "1", "pkg/other": "1", "pkg/-f": "1", "pkg/out/a": "1" });
    const result = trackPaths(join(root, "pkg"), ["*", "-f", "out/a", "absent"]);
    expect(result).toEqual({ kind: "done", ignored: ["out/a"] });
    expect(listed(join(root, "pkg"))).toEqual(["*", "-f", "nix/shell.nix", "é x"]);
    expect(git(root, "diff", "--cached")).toBe("");
  });

  test("trackPaths goes through a symlinked folder", () => {
    const root = repository();
    symlinkSync("pkg/nix", join(root, "nix"));
    writeTree(root, { "nix/new.nix": "1" });
    expect(trackPaths(root, ["nix/new.nix"]).kind).toBe("done");
    expect(listed(root)).toContain("pkg/nix/new.nix");
  });

  test("forgetPaths drops only removed files that were never committed", () => {
    const root = repository();
    writeTree(root, { gone: "1", kept: "1" });
    trackPaths(root, ["gone", "kept"]);
    for (const name of ["gone", "m"]) rmSync(join(root, name));
    expect(forgetPaths(root, ["gone", "kept", "m"])).toEqual({ kind: "done" });
    expect(["gone", "kept", "m"].map(readGit(root).tracks)).toEqual([false, true, true]);
  });

  test("uncommittedPaths lists what the last commit could not bring back", () => {
    const root = repository();
    writeTree(root, { ".gitignore": "out/\n", "pkg/é x": "edited", "pkg/nix/new/a": "", "pkg/out/a": "", m: "edited" });
    const { paths } = uncommittedPaths(join(root, "pkg"), ["é x", "nix", "out/a", "absent"]);
    expect(paths).toEqual(["nix/new/a", "out/a", "é x"]);
  });

  test("failures are results", () => {
    const root = repository();
    writeTree(root, { new: "", ".git/index.lock": "" });
    expect(trackPaths(root, ["new"])).toEqual({ kind: "failed", message: expect.stringContaining("index.lock") });
    expect(trackPaths(makeTree(), ["new"]).kind).toBe("no-repository");
    hideGit();
    const results = [initRepository(root), trackPaths(root, ["new"]), uncommittedPaths(root, ["new"])];
    expect(results.map(({ kind }) => kind)).toEqual(Array(3).fill("not-installed"));
  });
});

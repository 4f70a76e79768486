import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith, generateIn, git, report, run, writeFiles } from "../../support/project.ts";
import { adopted, COMMIT, cabalFile, handWritten, lock, summaries } from "../../support/rules.ts";

const found = (dir) => report(dir, { generated: false }).diagnostics;

/** The findings when git tracks all but `hidden`. With those tracked too, there must be none. */
function without(files, ...hidden) {
  const dir = folderWith(files, { git: true });
  git(dir, "add", "--force", "--all");
  expect(found(dir)).toEqual([]);
  git(dir, "rm", "--cached", "--quiet", "--", ...hidden);
  return found(dir);
}

describe.each([
  ["a hand-written flake", handWritten()],
  ["a generated flake", adopted()],
  ["the nixpkgs backend", adopted({ options: 'backend = "nixpkgs";' })],
])("with %s", (_, flake) => {
  const files = {
    ...flake,
    ...lock(),
    "cabal.project": "packages: . libs/*\n",
    "hello.cabal": cabalFile(`license-file: LICENSE
data-files: data/*.json
flag extra
library
  hs-source-dirs: src gen
  exposed-modules: Hello Hello.Lexer Paths_hello
  c-sources: cbits/a.c
  if flag(extra)
    other-modules: Extra
executable hello
  main-is: Main.hs
`),
    "libs/a/a.cabal": cabalFile(undefined, "a"),
    "libs/b/b.cabal": cabalFile(undefined, "b"),
    ...Object.fromEntries(
      ["LICENSE", "Main.hs", "src/Hello.hs", "src/Extra.hs", "gen/Hello/Lexer.x", "cbits/a.c", "data/a.json"].map(
        (path) => [path, ""],
      ),
    ),
  };

  test.each([
    ["cabal.project", "error"],
    ["hello.cabal", "error"],
    ["src/Hello.hs", "error"],
    ["gen/Hello/Lexer.x", "error"],
    ["Main.hs", "error"],
    ["cbits/a.c", "error"],
    ["LICENSE", "error"],
    ["libs/b/b.cabal", "warning"],
    ["src/Extra.hs", "warning"],
    ["data/a.json", "warning"],
    ["flake.lock", "warning"],
  ])("an untracked %s", (path, severity) => {
    expect(without(files, path)).toMatchObject([
      { code: "git/untracked", severity, message: expect.stringContaining(path) },
    ]);
  });

  test("what git ignores may be made by the build, or not be meant", () => {
    const ignoring = (path) => summaries(without({ ...files, ".gitignore": path }, path));
    expect(ignoring("hello.cabal")).toEqual(["error git/ignored"]);
    expect(ignoring("flake.lock")).toEqual(["warning git/ignored"]);
    expect(ignoring("src/Hello.hs")).toEqual(["warning git/ignored"]);
    expect(ignoring("data/a.json")).toEqual([]);
  });

  test("a licence that is a symlink out of its package", () => {
    const linked = (target) => {
      const dir = folderWith({
        ...files,
        "libs/a/a.cabal": cabalFile("license-file: COPYING\nlibrary\n", "a"),
        "libs/a/TERMS": "",
      });
      symlinkSync(target, join(dir, "libs/a/COPYING"));
      return summaries(found(dir));
    };
    expect(linked("../../LICENSE")).toEqual(["warning cabal/license-symlink"]);
    expect(linked("TERMS")).toEqual([]);
  });
});

test("a package's untracked files are one finding, which --fix mends", () => {
  const dir = folderWith(
    { ...handWritten(), "hello.cabal": cabalFile("library\n  exposed-modules: A B C\n") },
    { git: true },
  );
  writeFiles(dir, { "A.hs": "", "B.hs": "", "C.hs": "", "Scratch.hs": "" });
  expect(found(dir)).toMatchObject([
    { file: "hello.cabal", line: 5, message: expect.stringContaining("A.hs and 2 more files") },
  ]);
  expect(run(["check", "--fix", dir]).status).toBe(0);
  expect(git(dir, "ls-files", "*.hs")).toBe("A.hs\nB.hs\nC.hs\n");
});

test("the Nix files of a hand-written flake", () => {
  const files = {
    "flake.nix": "{ outputs = _: import ./nix // { docs = ./docs; }; }",
    "nix/default.nix": "{ }",
    "docs/a.md": "",
  };
  expect(summaries(without(files, "flake.nix"))).toEqual(["error git/untracked"]);
  expect(summaries(without(files, "nix/default.nix"))).toEqual(["error git/untracked"]);
  expect(summaries(without({ ...files, ".gitignore": "nix" }, "nix/default.nix"))).toEqual(["error git/ignored"]);
  expect(summaries(without(files, "docs/a.md"))).toEqual(["warning git/untracked"]);
});

test("hpack's .cabal file may be ignored under a generated flake, and a module that hpack finds may not be untracked", () => {
  const hpack = {
    "package.yaml": "name: hello\nlibrary:\n  source-dirs: src\n",
    "src/A/B.hs": "",
    ".gitignore": "*.cabal",
  };
  expect(without({ ...adopted(), ...hpack }, "hello.cabal")).toEqual([]);
  expect(summaries(without({ ...handWritten(), ...hpack }, "hello.cabal"))).toEqual(["error haskell-nix/hpack"]);
  const { "hello.cabal": _, ...rest } = adopted();
  expect(summaries(without({ ...rest, ...hpack }, "src/A/B.hs"))).toEqual(["warning git/untracked"]);
});

test("a package in a submodule is left out of a hand-written flake, and asked for by a generated one", () => {
  const withSubmodule = (files) => {
    const dir = folderWith({ ...files, "cabal.project": "packages: . vendor/a\n" }, { git: true });
    git(dir, "update-index", "--add", "--cacheinfo", `160000,${COMMIT},vendor`);
    writeFiles(dir, { "vendor/a/a.cabal": cabalFile(undefined, "a") });
    return dir;
  };
  expect(summaries(found(withSubmodule(handWritten())))).toEqual(["warning git/submodule"]);
  const asking = handWritten()["flake.nix"].replace("inputs = {", "inputs = { self.submodules = true;");
  expect(found(withSubmodule({ ...handWritten(), "flake.nix": asking }))).toEqual([]);

  const dir = generateIn(withSubmodule(adopted()));
  expect(found(dir)).toEqual([]);
  expect(readFileSync(join(dir, "flake.nix"), "utf8")).toContain("self.submodules = true;");
});

import { describe, expect, test } from "vitest";
import { diagnose } from "../../support/project.ts";
import { adopted, cabalFile, handWritten, lock, mistake } from "../../support/rules.ts";

const shell = (text) => ({ "nix/shell.nix": `{ pkgs, lib }: ${text}` });

describe("a file that builds the thing itself", () => {
  mistake(
    "a shell",
    "error shell/wrong-type",
    shell("let a = pkgs.jq; in pkgs.mkShell { packages = [ a ]; }"),
    shell("let mkShell = a: a; in mkShell { packages = [ pkgs.jq ]; }"),
    shell("let pkgs.mkShell = a: a; in pkgs.mkShell { }"),
    shell("pkgs.myOptions { }"),
  );
  mistake("a project", "error haskell-project/wrong-type", {
    ...adopted(),
    "nix/haskell-project.nix": "{ pkgs }: pkgs.haskell-nix.cabalProject' { src = ../.; }",
  });
});

describe("a retired compiler in a hand-written flake", () => {
  const using = (name, haskellNix, more = "") => ({
    ...handWritten({ args: `compiler-nix-name = "${name}"; ${more}` }),
    ...lock({ haskellNix }),
  });
  mistake(
    "after an update",
    "error haskell-nix/retired-compiler",
    using("ghc928", "2026-01-01"),
    using("ghc928", "2025-10-01"),
    using("ghc96", "2026-01-01"),
    using("ghc928", "2026-01-01", "compilerSelection = p: p.haskell.compiler;"),
  );
});

test.each([
  ["https://github.com/a/b.nix", "github:a/b.nix"],
  ["https://gitlab.com/a/b.git", "gitlab:a/b"],
  ["github.com/a/b", "github:a/b"],
  ["git@example.org:a/b.git", "git+ssh://git@example.org/a/b.git"],
])("the address %s is copied from elsewhere", (copied, meant) => {
  for (const withInput of [
    (url) => ({ "nix/config.nix": `{ inputs.a.url = "${url}"; }` }),
    (url) => ({ "flake.nix": `{ inputs.a.url = "${url}"; outputs = _: { }; }` }),
  ]) {
    expect(diagnose(withInput(copied))).toMatchObject([{ code: "flake/input-address", help: `write "${meant}"` }]);
    for (const sound of [meant, "https://github.com/a/b/archive/main.tar.gz", "git+https://github.com/a/b"]) {
      expect(diagnose(withInput(sound))).toEqual([]);
    }
  }
});

describe("the help fits the mistake", () => {
  test.each([
    ["[ pkgs.python3.withPackages (p: [ p.numpy ]) ]", "needs parentheses"],
    ["[ (lib.optional true pkgs.jq) ]", "join lists with `++`"],
  ])("packages = %s", (list, help) => {
    expect(diagnose(shell(`{ packages = ${list}; }`))).toMatchObject([{ help: expect.stringContaining(help) }]);
  });

  test.each([
    [">=4.18 && <4.20", "widen the bound, or choose `ghc96` or `ghc98`"],
    ["<4.10", "widen the bound"],
  ])("only compilers that fit base %s are offered", (range, help) => {
    const files = adopted({ options: 'compilers = [ "ghc912" ];' });
    const cabal = cabalFile(`library\n  build-depends: base ${range}\n`);
    expect(diagnose({ ...files, "hello.cabal": cabal })).toMatchObject([{ help }]);
  });

  test.each([
    ["2026-08-01T10:00:00Z", "a commit from earlier that day"],
    ["2026-08-02T10:00:00Z", "a commit of 2026-08-01"],
  ])("the index state %s", (state, words) => {
    const files = { ...handWritten({ project: `index-state: ${state}\n` }), ...lock() };
    expect(diagnose(files)).toMatchObject([{ message: expect.stringContaining(words) }]);
  });

  test("an unrelated flag is not offered for an undeclared one", () => {
    const files = handWritten({ project: "package hello\n  flags: +werror\n" });
    const found = diagnose({ ...files, "hello.cabal": cabalFile("flag ci\nlibrary\n") });
    expect(found).toMatchObject([{ help: "remove it, or declare the flag in the package" }]);
  });
});

import { rmSync, symlinkSync, truncateSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { filesRead, projectWith } from "../support/every-file.ts";
import { folderWith, generated, report, writeFiles } from "../support/project.ts";
import { checked } from "../support/small-heap.ts";

const MANY = 100_000;

/** These are only searched for a few words, so brackets mean nothing in them. */
const notParsed = /\.(txt|sh|exs|config|src)$|^(mix|rebar)\.lock$|^(Makefile|package\.json|nix\/env\.json)$/;

describe.each(filesRead)("%s", (path) => {
  const about = (found, pattern) => found.filter(({ file, message }) => file === path && pattern.test(message));

  test("of 100 MB, or as a cycle of symlinks, is named and not read", () => {
    const dir = folderWith(projectWith(path));
    truncateSync(join(dir, path), 100 * 1024 * 1024);
    expect(about(report(dir).diagnostics, /is 100 MB, over the limit/)).toHaveLength(1);
    rmSync(join(dir, path));
    symlinkSync(basename(path), join(dir, path));
    expect(about(report(dir).diagnostics, /cycle of symlinks/)).toHaveLength(1);
  });

  test("with 100,000 nested brackets is refused, if it is parsed", () => {
    const found = checked(folderWith({ ...projectWith(path), [path]: "[".repeat(MANY) + "]".repeat(MANY) }));
    if (!notParsed.test(path)) expect(about(found, /./)).not.toEqual([]);
  });
});

const doubling = (operator: string, first: string) =>
  `let a0 = ${first}; ${Array.from({ length: 60 }, (_, n) => `a${n + 1} = a${n} ${operator} a${n};`).join(" ")} in a60`;
const chain = Object.fromEntries(Array.from({ length: 120 }, (_, n) => [`nix/more/${n}.nix`, `import ./${n + 1}.nix`]));

test.each([
  ["eval/infinite-recursion", "let a = a; in a", {}],
  ["limit/call-depth", "let f = n: f (n + 1) + 1; in f 0", {}],
  ["limit/evaluation-steps", "let f = n: if n == 0 then 1 else f (n - 1) + f (n - 1); in f 60", {}],
  ["limit/string-size", `{ name = ${doubling("+", '"ab"')}; }`, {}],
  ["limit/list-size", `{ packages = ${doubling("++", '[ "jq" ]')}; }`, {}],
  [
    "eval/import-cycle",
    "import ./more/a.nix",
    { "nix/more/a.nix": "import ./b.nix", "nix/more/b.nix": "import ./a.nix" },
  ],
  ["limit/import-depth", "import ./more/0.nix", chain],
])("%s ends an evaluation", (code, text, more) => {
  const found = checked(folderWith({ "nix/shell.nix": text, ...more }));
  expect(found.filter(({ severity }) => severity === "error")).toMatchObject([{ code }]);
});

test.each(["stack.yaml", "shop/package.yaml", ".readthedocs.yaml"])("%s is refused long before 8 MB", (path) => {
  const found = checked(folderWith({ ...projectWith(path), [path]: "a: b\n".repeat(1_000_000) }));
  expect(found.filter(({ file }) => file === path)).toMatchObject([{ code: "limit/file-size" }]);
});

test("a folder that links to itself ends a search for packages", () => {
  const dir = folderWith({ "nix/haskell-project.nix": "{ }", "cabal.project": "packages: */*/*.cabal", "a/keep": "" });
  symlinkSync("..", join(dir, "a/up"));
  symlinkSync(".", join(dir, "nix/again"));
  expect(checked(dir).filter(({ severity }) => severity === "error")).toMatchObject([{ file: "cabal.project" }]);
});

test.each([".iog-flakerc.json", "flake/config.nix"])("an unreadable %s does not make the flake look stale", (path) => {
  const dir = generated({ ".iog-flakerc.json": '{ "folder": "flake" }', "flake/config.nix": '{ description = "a"; }' });
  writeFiles(dir, { [path]: "{ }\0" });
  expect(report(dir).diagnostics).toMatchObject([{ code: "files/not-text", file: path }]);
});

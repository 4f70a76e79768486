import { describe, expect, test } from "vitest";
import { contentsOf, diagnose, generated } from "../../support/project.ts";
import { twoPackages } from "../../support/two-packages.ts";

const commit = "0123456789abcdef0123456789abcdef01234567";
const project = (options = "", more = {}) => ({
  ...twoPackages,
  "nix/haskell-project.nix": `{ pkgs, lib }: { backend = "nixpkgs"; ${options} }`,
  ...more,
});
const found = (files, options = {}) =>
  diagnose(files, options)
    .filter(({ code }) => code.startsWith("nixpkgs/"))
    .map(({ severity, code }) => `${severity} ${code.slice("nixpkgs/".length)}`);

test("the flake has nixpkgs as its only input, and no cache", () => {
  const files = contentsOf(generated(project()));
  expect(files["flake.nix"]).toContain("github:NixOS/nixpkgs/");
  expect(files["flake.nix"]).not.toMatch(/haskell-nix|hackage|substituters/);
  expect(Object.keys(files).filter((path) => path.includes("haskell-nix"))).toEqual([]);
});

test("everything that it supports passes", () => {
  const options = `
    compilers = [ "ghc910" "ghc9124" ]; profiling = true; coverage.enable = true;
    cardano = false; crossTargets = [ ]; modules = [ ]; extraArgs = { }; cabalProjectLocal = ""; indexState = null;
    overlays = [ (final: prev: { }) ];
    packages.aeson = { version = "2.2.3.0"; hash = lib.fakeHash; jailbreak = true; doCheck = false; };
    packages.lens.git = { url = "https://example.org/lens"; rev = "${commit}"; };
    packages.vendored.path = ../vendor;
    packages.greeting.components.tests.spec = { ghcOptions = [ "-O0 -Wall" ]; buildTools = [ "jq" ]; };`;
  const more = {
    "vendor/vendored.cabal": "name: vendored\nversion: 1\n",
    "nix/shell.nix": '{ tools = { hlint.version = "3.8"; cabal = "latest"; }; }',
    "cabal.project": `packages: packages/*\ntests: True\njobs: 4\nconstraints: aeson +ordered-keymap
package greeting\n  flags: +loud
source-repository-package\n  type: git\n  location: https://example.org/a\n  tag: ${commit}\n`,
  };
  expect(diagnose(project(options, more))).toEqual([]);
});

describe("an option of haskell.nix", () => {
  test.each([
    "cardano = true;",
    'crossTargets = [ "windows" ];',
    'evalSystem = "x86_64-linux";',
    'indexState = "2026-01-01T00:00:00Z";',
    'inputMap."https://example.org" = pkgs.hello;',
    "materialized = ./plans;",
    'pkgconfigMappings.libpq = [ "libpq" ];',
    'sha256map."https://example.org" = lib.fakeHash;',
    'cabalProjectLocal = "tests: False";',
    "modules = [ { } ];",
    "extraArgs = _: { };",
    "variants.fast.modules = [ { } ];",
    "packages.app.components.exes.hello.buildable = false;",
    'variants.fast.packages.greeting.components.library.ghcOptions = [ "-O2" ];',
  ])("is an error: %s", (option) => {
    expect(found(project(option))).toEqual(["error needs-haskell-nix"]);
  });

  test("is named in full, with what to do", () => {
    expect(diagnose(project("variants.fast.modules = [ { } ];"))).toMatchObject([
      {
        message: "`variants.fast.modules` needs haskell.nix, but the backend is nixpkgs",
        help: expect.stringContaining("`overlays`"),
      },
    ]);
  });

  test("is only a warning when it may be empty", () => {
    expect(found(project("modules = pkgs.myModules;"))).toEqual(["warning needs-haskell-nix"]);
  });
});

test.each([
  [`packages.aeson = { version = "1"; git = { url = "u"; rev = "${commit}"; }; };`, "error package-source"],
  ['packages.aeson.hash = "x";', "error package-source"],
  ['packages.greeting.version = "1";', "error package-source"],
  ["packages.aeson.path = ../packages;", "error package-source"],
  [`packages.app.ghcOptions = [ ''"-with-rtsopts=-N -A8m"'' ];`, "error quoted-option"],
  ['compilers = [ "ghc92" ];', "error unknown-compiler"],
  ['compilers = [ "9.6" ];', "error unknown-compiler"],
  ['variants.fast.compiler = "ghc910llvm";', "error unknown-compiler"],
  ['compilers = [ "ghc966" ];', "warning unknown-compiler"],
  ['compilers = [ "ghc916" ];', "warning unknown-compiler"],
])("%s gives %s", (option, expected) => {
  expect(found(project(option))).toEqual([expected]);
});

test("an old compiler is no error where nixpkgs may have it", () => {
  const withConfig = (config: string) => found(project('compilers = [ "ghc92" ];', { "nix/config.nix": config }));
  expect(withConfig('{ inputs.nixpkgs.url = "github:NixOS/nixpkgs/nixos-24.05"; }')).toEqual([
    "warning unknown-compiler",
  ]);
  expect(withConfig("{ nixpkgs.overlays = [ (final: prev: { }) ]; }")).toEqual(["warning unknown-compiler"]);
});

describe("what the project file asks for in vain", () => {
  const stanza = (fields: string) => `source-repository-package\n  location: https://example.org/a\n  ${fields}`;
  test.each([
    ["index-state: 2026-01-01T00:00:00Z", "warning own-versions"],
    ["constraints: aeson < 2, lens == 5.0", "warning own-versions"],
    ["import: https://example.org/cabal.config", "warning own-versions"],
    ["allow-newer: base", "warning unheeded-setting"],
    ["package app\n  ghc-options: -O2", "warning unheeded-setting"],
    ["if os(linux)\n  optimization: 2", "warning unheeded-setting"],
    ["package *\n  flags: +fast", "warning unheeded-setting"],
    ["repository cardano-haskell-packages\n  url: https://chap.intersectmbo.org/", "warning unheeded-setting"],
    [stanza("type: git\n  tag: v1.0"), "error git-source"],
    [stanza(`type: darcs\n  tag: ${commit}`), "error git-source"],
    ["packages: https://example.org/a-1.tar.gz", "error remote-package"],
  ])("%j gives %s", (lines, expected) => {
    expect(found(project("", { "cabal.project": `packages: packages/*\n${lines}\n` }))).toEqual([expected]);
  });

  test("a tracked freeze file and a tracked local file are named", () => {
    const files = project("", { "cabal.project.freeze": "", "cabal.project.local": "" });
    expect(found(files, { git: true })).toEqual(["warning own-versions", "warning unheeded-setting"]);
    expect(found({ ...files, ".gitignore": "cabal.project.*\n" }, { git: true })).toEqual([]);
  });

  test("Stack's snapshot and extra-deps are named", () => {
    const stack = { "stack.yaml": "resolver: lts-24.1\npackages: [packages/greeting]\nextra-deps: [acme-1.0]\n" };
    expect(found(project('projectFile = "stack.yaml";', stack))).toEqual([
      "warning own-versions",
      "warning own-versions",
    ]);
  });
});

test.each([
  ["license: MIT", "license-file: ../../LICENSE", ["warning outside-package"]],
  ["license: MIT", "license-file: ../greeting/Spec.hs", []],
  ["license: MIT", "extra-source-files: ../../LICENSE", []],
  ["  default-language: Haskell2010", "  hs-source-dirs: ../app", ["warning outside-package"]],
])("a build sees only its package's folder: %s becomes %s", (from, to, expected) => {
  const path = "packages/greeting/greeting.cabal";
  expect(found(project("", { LICENSE: "MIT", [path]: twoPackages[path].replace(from, to) }))).toEqual(expected);
});

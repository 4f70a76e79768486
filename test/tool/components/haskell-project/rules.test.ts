import { describe, expect, it } from "vitest";
import { twoPackages, withSettings } from "../../../support/haskell-project.ts";
import { diagnose } from "../../../support/project.ts";

type Files = Record<string, string>;

const own = (files: Files) => diagnose(files).filter(({ code }) => code.startsWith("haskell-project/"));
const found = (settings: string, more: Files = {}) =>
  own(withSettings(settings, more)).map(({ severity, code }) => `${severity} ${code.split("/")[1]}`);

function lockedOn(day: string): Files {
  const original = { type: "github", owner: "input-output-hk", repo: "haskell.nix" };
  const locked = { ...original, rev: "a".repeat(40), lastModified: Date.parse(day) / 1000 };
  const nodes = { root: { inputs: { "haskell-nix": "pin" } }, pin: { original, locked } };
  return { "flake.lock": JSON.stringify({ nodes, root: "root", version: 7 }) };
}

const coreWith = (from: string, to: string) => ({
  "core/core.cabal": twoPackages["core/core.cabal"].replace(from, to),
});

describe("compilers", () => {
  it.each([
    ["ghc96", undefined, []],
    ["ghc9124llvm", undefined, []],
    ["ghc915", undefined, []],
    ["ghc97", undefined, ["error unknown-compiler"]],
    ["ghc969", undefined, ["error unknown-compiler"]],
    ["ghc946", "2024-01-01", ["error unknown-compiler"]],
    ["ghc916", undefined, ["warning unknown-compiler"]],
    ["ghc916", "2026-01-01", ["error unknown-compiler"]],
    ["ghc9142", "2027-01-01", ["warning unknown-compiler"]],
    ["ghc8107", undefined, ["error retired-compiler"]],
    ["ghc8107", "2025-10-17", ["error retired-compiler"]],
    ["ghc8107", "2025-10-16", []],
    ["ghc92", "2023-07-01", []],
    ["ghc912", "2024-01-01", ["error compiler-too-new"]],
    ["ghc966", undefined, ["warning uncached-compiler"]],
    ["ghc966", "2024-12-01", []],
  ])("%s, locked on %s", (compiler, day, expected) => {
    expect(found(`{ compilers = [ "${compiler}" ]; }`, day ? lockedOn(day) : {})).toEqual(expected);
  });

  it.each(["9.6.7", "GHC-9.6.7", "ghc9.6.7"])("gives the name for %s", (name) => {
    const [only] = own(withSettings(`{ compilers = [ "${name}" ]; }`));
    expect(only).toMatchObject({ line: 1, column: 17, help: "the closest compiler is `ghc967`" });
  });

  it("passes what another haskell.nix or a selection may have", () => {
    const pinned = {
      "nix/config.nix": `{ inputs.haskell-nix = "github:input-output-hk/haskell.nix/${"b".repeat(40)}"; }`,
    };
    expect(found('{ compilers = [ "ghc8107" ]; }', pinned)).toEqual([]);
    expect(found('{ compilers = [ "ghc8107" ]; }', { ...pinned, ...lockedOn("2026-01-01") })).toEqual([]);
    expect(found('{ compilers = [ "mine" ]; extraArgs.compilerSelection = p: p.haskell.compiler; }')).toEqual([]);
  });

  it("looks at both branches, and at variants", () => {
    const settings = `{ pkgs, ... }: {
      compilers = if pkgs.stdenv.hostPlatform.isLinux then [ "ghc96" ] else [ "ghc69" ];
      variants.old.compiler = "ghc92";
    }`;
    expect(found(settings)).toEqual(["error unknown-compiler", "error retired-compiler"]);
  });
});

describe("bounds on base", () => {
  const bounded = coreWith("build-depends: base", "build-depends: base <4.20");

  it("reports one that rules a compiler out, once, in the .cabal file", () => {
    const problems = own(
      withSettings('{ compilers = [ "ghc96" "ghc910" ]; variants.new.compiler = "ghc912"; }', bounded),
    );
    expect(problems).toMatchObject([
      { code: "haskell-project/base-bound", severity: "error", file: "core/core.cabal", line: 11 },
    ]);
    expect(problems[0].message).toContain("`ghc910` and `ghc912`");
  });

  it.each([
    ['{ compilers = [ "ghc98" ]; }', {}, []],
    ['{ compilers = [ "ghc914" ]; }', {}, ["warning base-bound"]],
    ['{ cabalProjectLocal = "allow-newer: base"; }', {}, []],
    ["{ }", { "cabal.project": "packages: core app\nif impl(ghc >= 9.10)\n  allow-newer: core:base\n" }, []],
    ["{ }", { "cabal.project": "packages: core app\nallow-newer: app:base\n" }, ["error base-bound"]],
    ["{ }", { "cabal.project.local": "allow-newer: base\n" }, []],
    ["{ }", coreWith("cpp-options: -DLOUD", "build-depends: base <4.2"), []],
  ])("%s with %j", (settings, more, expected) => {
    expect(found(settings, { ...bounded, ...more })).toEqual(expected);
  });
});

describe("each rule, with a clean twin", () => {
  it.each([
    ["error default-compiler", 'compilers = [ "ghc96" ]; defaultCompiler = "@";', "ghc98", "ghc96"],
    ["warning repeated", 'compilers = [ "ghc96" "@" ];', "ghc96", "ghc98"],
    ["error name-taken", 'crossTargets = [ "windows" ]; variants.@ = { };', "windows", "fast"],
    ["warning unbuildable-target", 'compilers = [ "@" ]; crossTargets = [ "wasm" ];', "ghc96", "ghc912"],
    ["warning unbuildable-target", 'compilers = [ "@" ]; crossTargets = [ "javascript" ];', "ghc910", "ghc98"],
    ["warning unknown-package", "packages.@.doCheck = false;", "cor", "aeson"],
    ["warning unknown-package", 'packages."@".doCheck = false;', "core-1.0", "core-1.0-inplace"],
    ["warning unknown-package", "modules = [ { packages.@.doCheck = false; } ];", "Core", "core"],
    ["warning unknown-flag", "packages.core.flags.@ = true;", "lout", "Loud"],
    ["warning unknown-flag", "variants.a.packages.@.flags.loud = true;", "app", "core"],
    [
      "warning unknown-flag",
      "modules = [ ({ pkgs, lib, ... }: lib.mkIf pkgs.stdenv.hostPlatform.isWindows { packages.core.flags.@ = true; }) ];",
      "lout",
      "loud",
    ],
    ["warning unknown-component", "packages.core.components.@.spec.buildable = false;", "exes", "tests"],
    ["error unknown-component", 'coverage.reports.a.tests = [ "@" ];', "spec", "core:test:spec"],
    [
      "error unknown-component",
      'coverage.reports.a = { tests = [ "core:test:spec" ]; libraries = [ "@" ]; };',
      "base",
      "app",
    ],
    ["error unknown-executable", 'defaultExecutable = "@";', "gret", "app:exe:greet"],
    ["error unknown-executable", "executables.@ = { };", "app", "greet"],
    [
      "warning default-executable",
      'defaultExecutable = "greet"; packages.app.components.exes.greet.buildable = @;',
      "false",
      "true",
    ],
    ["error unknown-raw-option", "extraArgs.@ = p: [ ];", "crossPlatform", "crossPlatforms"],
    ["error unknown-raw-option", 'extraArgs = { pkgs, ... }: { shell.@ = "1"; };', "FOO", "shellHook"],
    ["error unknown-raw-option", "extraArgs.@ = { };", "packages", "inputMap"],
    ["warning unknown-raw-option", "extraArgs.@ = { };", "somethingQuiteNew", "inputMap"],
    [
      "error unknown-raw-option",
      "modules = [ { packages.core.components.library.@ = [ ]; } ];",
      "buildTools",
      "build-tools",
    ],
    ["warning unused-argument", "extraArgs.flake.doCoverage = @;", "true", "false"],
    ["error needs-nixpkgs", "packages.text.@ = true;", "jailbreak", "doCheck"],
    ["error no-project", "src = @;", "../core/src", "../core"],
    ["error wrong-type", "modules = [ @ ];", "1", "{ }"],
  ])("%s: %s", (expected, template, bad, good) => {
    expect(found(`{ ${template.replace("@", bad)} }`)).toEqual([expected]);
    expect(found(`{ ${template.replace("@", good)} }`)).toEqual([]);
  });

  it("warns of a target that no system builds", () => {
    const macOnly = { "nix/config.nix": '{ systems = [ "aarch64-darwin" ]; }' };
    expect(found('{ compilers = [ "ghc96" ]; crossTargets = [ "windows" "javascript" ]; }', macOnly)).toEqual([
      "warning unbuildable-target",
    ]);
  });

  it("wants a shared name in full, and a test for coverage", () => {
    const shared = coreWith("test-suite spec", "executable greet");
    expect(found('{ defaultExecutable = "greet"; }', shared)).toEqual(["error default-executable"]);
    expect(found('{ defaultExecutable = "core:exe:greet"; coverage.enable = true; }', shared)).toEqual([
      "warning no-tests",
    ]);
  });

  it("points to the folder that holds the project", () => {
    const files = { "nix/haskell-project.nix": "{ }", "backend/a.cabal": "name: a\nversion: 1\n" };
    expect(own(files)).toMatchObject([{ severity: "error", help: "set `src = ../backend;`" }]);
  });

  it("knows a Stack project's limits", () => {
    const stack = { "stack.yaml": "snapshot: lts-22.44\npackages: [core, app]\n" };
    const settings = (more: string) => `{ projectFile = "stack.yaml"; ${more} }`;
    expect(found(settings('compilers = [ "ghc96" ];'), stack)).toEqual([]);
    expect(found(settings('cabalProjectLocal = "tests: True";'), stack)).toEqual([
      "error needs-cabal",
      "warning snapshot-compiler",
    ]);
  });

  it.each([
    ['project.packages."app:exe:gret"', ["error unknown-component"]],
    ["project.hsPkgs.app.components.exes.gret", ["error unknown-component"]],
    ["project.hsPkgs.app.components.exes.greet", []],
    ['project.packages."ghc912:app:exe:greet"', []],
    ['project.packages."app:exe:gret" or project.hsPkgs.hlint.components.exes.hlint', []],
  ])("follows %s in another file", (reference, expected) => {
    expect(found("{ }", { "nix/per-system-outputs.nix": `{ project }: { packages.a = ${reference}; }` })).toEqual(
      expected,
    );
  });
});

describe("with a plan at hand", () => {
  const unit = (name: string, version: string, flags = {}) => ({
    type: "configured",
    id: `${name}-${version}-abc`,
    "pkg-name": name,
    "pkg-version": version,
    flags,
  });
  const units = [
    unit("aeson", "2.2", { ordered: true }),
    unit("Cabal", "3.10"),
    unit("Cabal", "3.12"),
    unit("cord", "1"),
  ];
  const plan = JSON.stringify({ "install-plan": units });

  it.each([
    ["packages.aeson.flags.ordered = false;", []],
    ["packages.cord.doCheck = false;", []],
    ['modules = [ { packages."Cabal-3.10-abc".doCheck = false; } ];', []],
    [
      "modules = [ ({ lib, pkgs, ... }: lib.mkIf pkgs.stdenv.hostPlatform.isWindows { packages.Win32.doCheck = false; }) ];",
      [],
    ],
    ["packages.aeson.flags.order = false;", ["warning unknown-flag"]],
    ["packages.lens.doCheck = false;", ["warning unmatched-override"]],
    ["packages.Cabal.doHaddock = false;", ["warning several-versions"]],
  ])("%s", (line, expected) => {
    expect(found(`{ ${line} }`, { "dist-newstyle/cache/plan.json": plan })).toEqual(expected);
    const saved = { "nix/plans/x86_64-linux/default/plan.json": plan };
    expect(found(`{ materialized = ./plans; ${line} }`, saved)).toEqual(expected);
  });

  it("takes no notice of a damaged one", () => {
    expect(found("{ packages.lens.doCheck = false; }", { "dist-newstyle/cache/plan.json": "{" })).toEqual([]);
  });
});

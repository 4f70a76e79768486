import { describe, expect, test } from "vitest";
import { diagnose, folderWith, report, run } from "../../support/project.ts";
import { adopted, cabalFile, handWritten, lock, mistake, stanza, summaries } from "../../support/rules.ts";

const withCabal = (files, rest) => ({ ...files, "hello.cabal": cabalFile(rest) });
const library = (lines) => `library\n${lines.replace(/^/gm, "  ")}\n`;

describe("a bound on base", () => {
  const bound = (range, options?) => withCabal(handWritten(options), library(`build-depends: base ${range}`));
  mistake(
    "that excludes the compiler",
    "error cabal/base-bound",
    bound("^>=4.17"),
    bound(">=4.17 && <4.19"),
    bound("^>=4.17", { project: "allow-newer: hello:base\n" }),
    bound("^>=4.17", { args: 'cabalProjectLocal = "allow-newer: all";' }),
    bound("^>=4.17", { args: "compiler-nix-name = inputs.hackage.compiler;" }),
    withCabal(handWritten(), library("if impl(ghc < 9.6)\n  build-depends: base ^>=4.17")),
  );
  mistake(
    "that excludes a variant",
    "warning cabal/base-bound",
    bound("^>=4.18", {
      args: 'compiler-nix-name = lib.mkDefault "ghc96"; flake.variants.next.compiler-nix-name = "ghc912";',
    }),
  );
  mistake("that suits only an earlier release", "warning cabal/base-bound", bound("==4.18.2.1"), {
    ...bound("==4.18.2.1"),
    ...lock({ haskellNix: "2025-01-01" }),
  });
});

describe.each([
  ["a hand-written flake", (project = "") => handWritten({ project })],
  ["a generated flake", (project = "") => adopted({ project })],
])("with %s", (_, flake) => {
  const suite = (more) => ({
    ...withCabal(
      flake(),
      `test-suite spec\n  type: exitcode-stdio-1.0\n  hs-source-dirs: test\n  main-is: Spec.hs\n  ${more}\n`,
    ),
    "test/Spec.hs": "{-# OPTIONS_GHC -F -pgmF hspec-discover #-}\n",
  });
  mistake(
    "hspec-discover is not declared",
    "error cabal/undeclared-tool",
    suite("build-depends: hspec, hspec-discover"),
    suite("build-tool-depends: hspec-discover:hspec-discover"),
    suite("build-tools: hspec-discover"),
    suite("buildable: False"),
  );
  mistake(
    "a file of another name",
    "warning cabal/file-name",
    { ...flake(), "hello.cabal": cabalFile(undefined, "other") },
    flake(),
  );
  const licensed = withCabal(flake(), `license-file: LICENSE\n${library("build-depends: base")}`);
  mistake("a missing licence", "error cabal/missing-license", licensed, { ...licensed, LICENSE: "" });
  mistake(
    "a library that haskell.nix does not know",
    "warning haskell-nix/unmapped-pkgconfig",
    withCabal(flake(), library("pkgconfig-depends: libacme >= 2")),
    withCabal(flake(), library("pkgconfig-depends: zlib, gtk+-3.0")),
    withCabal(flake(), library("if os(windows)\n  pkgconfig-depends: libacme")),
  );
  const flagged = (name) =>
    withCabal(flake(`package hello\n  flags: +${name}\npackage text\n  flags: +other\n`), "flag Fast\nlibrary\n");
  mistake("a flag that is not declared", "warning cabal/undeclared-flag", flagged("fats"), flagged("fast"));
  mistake("a package that is not there", "error cabal/no-match", flake("packages: gone\n"));
});

describe("system libraries", () => {
  const acme = library("pkgconfig-depends: libacme");
  const overlay = 'overlay = _: prev: { haskell-nix.extraPkgconfigMappings = prev.old // { libacme = [ "acme" ]; }; };';
  const mapped = adopted({ options: 'pkgconfigMappings.libacme = [ "acme" ];' });
  mistake(
    "an unknown one is certain with a known haskell.nix",
    "error haskell-nix/unmapped-pkgconfig",
    { ...withCabal(adopted(), acme), ...lock() },
    withCabal(mapped, acme),
    withCabal(handWritten({ bindings: overlay }), acme),
  );
  const extra = library("extra-libraries: libacme");
  mistake(
    "a mapping for extra-libraries",
    "warning haskell-nix/misused-mapping",
    withCabal(mapped, extra),
    withCabal(adopted(), extra),
  );
  mistake(
    "the same in an overlay",
    "warning haskell-nix/misused-mapping",
    withCabal(handWritten({ bindings: overlay }), extra),
  );

  const crypto = library("build-depends: cardano-crypto-class");
  mistake(
    "Cardano's crypto",
    "warning haskell-nix/cardano-crypto",
    withCabal(adopted(), crypto),
    withCabal(adopted({ options: "cardano = true;" }), crypto),
  );
  mistake(
    "the same with no overlay",
    "warning haskell-nix/cardano-crypto",
    withCabal(handWritten(), crypto),
    withCabal(handWritten({ bindings: "overlay = inputs.hackage.overlays.haskell-nix-crypto;" }), crypto),
  );
});

describe("package files", () => {
  const hpack = ({ "hello.cabal": _, ...files }) => ({ ...files, "package.yaml": "name: hello\nlibrary: {}\n" });
  mistake(
    "a package.yaml alone",
    "error haskell-nix/hpack",
    hpack(handWritten()),
    hpack(handWritten({ args: "supportHpack = true;" })),
    hpack(adopted()),
  );

  const nested = (entry, flake = handWritten({ args: "src = ./backend;" })) => ({
    ...flake,
    "backend/cabal.project": `packages: ${entry}\n`,
    "backend/api/api.cabal": cabalFile(undefined, "api"),
  });
  mistake(
    "a package outside src",
    "error haskell-nix/package-outside",
    nested("api .."),
    nested("../backend/api"),
    nested("api ..", adopted({ options: "src = ../backend;" })),
  );
});

describe("the modules of a hand-written flake", () => {
  const module = (text) =>
    withCabal(
      handWritten({ args: `modules = [ ({ config, ... }: { packages.${text} = true; }) ];` }),
      "flag fast\nexecutable greet\n  main-is: Main.hs\n",
    );
  mistake(
    "a misspelt package",
    "warning haskell-nix/unknown-package",
    module("helo.doHaddock"),
    module("aeson.doHaddock"),
  );
  mistake(
    "a missing component",
    "warning haskell-nix/unknown-component",
    module("hello.components.tests.greet.doCheck"),
    module("hello.components.exes.greet.dontStrip"),
  );
  mistake(
    "an undeclared flag",
    "warning cabal/undeclared-flag",
    module("hello.flags.slow"),
    module("hello.flags.fast"),
  );
});

test("the packages of a flake that does not use haskell.nix are not read", () => {
  expect(diagnose({ "flake.nix": "{ outputs = _: { }; }", "cabal.project": "packages: gone\n" })).toEqual([]);
});

describe("hspec-discover in a Stack project", () => {
  const { "hello.cabal": _, "cabal.project": __, ...flake } = handWritten({ call: "stackProject'" });
  const stack = (more) => ({
    ...flake,
    "stack.yaml": "resolver: lts-22.44\n",
    "package.yaml": `name: hello\ntests:\n  spec:\n    main: Spec.hs\n    ${more}\n`,
    "Spec.hs": "{-# OPTIONS_GHC -F -pgmF hspec-discover #-}\n",
  });
  mistake(
    "is not declared",
    "warning cabal/undeclared-tool",
    stack(""),
    stack("build-tools: hspec-discover"),
    stack('verbatim: "build-tool-depends: hspec-discover:hspec-discover"'),
  );
});

test("what fails only under Nix does not hold up adoption, and fails the check afterwards", () => {
  const dir = folderWith({ "hello.cabal": cabalFile(), "cabal.project": `packages: .\n${stanza("", "v1")}` });
  const { status, stderr } = run([dir, "--yes"], { program: "create-iog-flake" });
  expect([status, stderr]).toEqual([0, expect.stringContaining("error[haskell-nix/unpinned-dependency]")]);
  expect(summaries(report(dir).diagnostics)).toEqual(["error haskell-nix/unpinned-dependency"]);
});

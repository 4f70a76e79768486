import { expect, test } from "vitest";
import { textOf } from "../../../../src/diagnostics/source.ts";
import { componentId, isBuildable } from "../../../../src/project/haskell/component.ts";
import { evaluateCondition } from "../../../../src/project/haskell/condition.ts";
import { satisfies } from "../../../../src/project/haskell/version.ts";
import { cabalFile, faults, meaning, read, values } from "./project-on-disk.ts";
import { CABAL_FILE } from "./samples.ts";

const shop = () => read({ "shop.cabal": CABAL_FILE }).packages[0];
const ids = (pkg) => pkg.components.map((component) => componentId(pkg, component));

test("reads a package's own fields", () => {
  const pkg = shop();
  expect(pkg).toMatchObject({ folder: ".", cabalFile: "shop.cabal", hpackFile: undefined, synopsis: "Sells things" });
  expect([textOf(pkg.name.span), textOf(pkg.version.span)]).toEqual(["shop", "1.2.0"]);
  expect(values([...pkg.licenseFiles, ...pkg.dataFiles, ...pkg.extraSourceFiles])).toEqual([
    "LICENSE",
    "NOTICE file",
    "data/*.json",
    "README.md",
  ]);
  expect(pkg.flags).toMatchObject([
    { value: "fast", default: false, manual: true },
    { value: "tls", default: true, manual: false },
  ]);
  expect(values(pkg.testedWith)).toEqual(["ghc", "ghcjs"]);
  const tested = (...version) => satisfies(version, pkg.testedWith[0].range);
  expect([tested(9, 8, 4), tested(9, 8, 2), tested(9, 10, 2)]).toEqual([true, false, true]);
});

test("names every kind of component as haskell.nix does", () => {
  expect(ids(shop())).toEqual([
    "shop:lib:shop",
    "shop:lib:inner",
    "shop:flib:shopffi",
    "shop:exe:till",
    "shop:test:spec",
    "shop:bench:speed",
  ]);
  expect(textOf(shop().components[3].span)).toBe("executable till");
});

test("gathers a component's fields through nested common stanzas", () => {
  const [library, , , , spec] = shop().components.map((component) => component.details);
  expect(library.buildDepends.map((item) => textOf(item.span))).toEqual([
    "base >=4.14 && <5",
    "shop:{inner, other} ==1.2.*",
    "text^>=2.0",
  ]);
  expect(library.buildDepends[2]).toMatchObject({ value: "text", range: { kind: "^>=", version: [2, 0] } });
  expect(values(library.ghcOptions)).toEqual(["-Wall", "-optl-Wl,-s"]);
  expect(values(library.modules)).toEqual(["Shop", "Shop.Cart", "Paths_shop"]);
  expect(values(library.autogenModules)).toEqual(["Paths_shop"]);
  expect(spec.buildTools).toMatchObject([
    { value: "hspec-discover", executable: "hspec-discover" },
    { value: "alex", executable: undefined },
  ]);
});

test.each([
  ["windows", true, ["ws2_32"]],
  ["linux", true, ["cbits/fast.c"]],
  ["linux", false, ["gtk+-3.0", "zlib"]],
])("if, elif and else exclude each other on %s with fast = %s", (os, fast, expected) => {
  const { extraLibraries, cSources, pkgconfigDepends } = shop().components[0].details;
  const all = [...extraLibraries, ...cSources, ...pkgconfigDepends];
  expect(values(all.filter((item) => evaluateCondition(item.conditions, { os, flags: { fast } })))).toEqual(expected);
});

test("says whether a component is buildable, or that it cannot tell", () => {
  const till = shop().components[3];
  expect(isBuildable(till, { flags: { tls: false } })).toBe(false);
  expect(isBuildable(till, { flags: { tls: true }, ghc: "9.8" })).toBe(true);
  expect(isBuildable(till, { flags: { tls: true }, ghc: "9.6" })).toBeUndefined();
});

test("braces mean the same as indentation", () => {
  const laidOut = "library\n  if os(linux)\n    build-depends: a, b\n  else\n    buildable: False\nexecutable x--y\n";
  const braced = `Library {
if os(linux) { build-depends: { a,
 -- between
 b } } else {
  buildable: False
  }
}
executable "x--y" -- a comment
{
}`;
  const project = read({ "p.cabal": cabalFile("p", braced) });
  expect(faults(project)).toEqual([]);
  expect(meaning(project)).toEqual(meaning(read({ "p.cabal": cabalFile("p", laidOut) })));
});

test("reads a file from before sections existed", () => {
  const text = "Name: old\nVersion: 1\nBuild-Depends: base\nExposed-Modules: Old\n\nExecutable: run\nMain-Is: Run.hs\n";
  const [pkg] = read({ "old.cabal": text }).packages;
  expect(ids(pkg)).toEqual(["old:lib:old", "old:exe:run"]);
  expect(pkg.components[1].details).toMatchObject({ buildDepends: [{ value: "base" }], mainIs: [{ value: "Run.hs" }] });
});

test.each([
  ["", "missing-field", 1],
  ["name: p\n", "missing-field", 1],
  ["name: p\nversion: one\n", "bad-field", 2],
  [`-- first\n${cabalFile("p")}`, "bad-field", 2],
  [cabalFile("p", "library\n  build-depends: a -- why\n"), "bad-field", 5],
  [cabalFile("p", "executable\n"), "missing-field", 4],
  [cabalFile("p", "library\n  build-depends: a\n  , b\n"), "syntax", 6],
  [cabalFile("p", "executable a:\n  main-is: A.hs\n"), "syntax", 4],
  [cabalFile("p", "library {\n"), "syntax", 4],
  [cabalFile("p", "}\n"), "syntax", 4],
  [cabalFile("p", "<<<<<<< ours\nlibrary\n=======\nlibrary\n>>>>>>> theirs\n"), "syntax", 4],
  [cabalFile("p", "library\nlibrary\n"), "duplicate-component", 5],
  [cabalFile("p", "library\n  if linux\n    buildable: False\n"), "bad-condition", 5],
  [cabalFile("p", "library\n  if flag(dev)\n    buildable: False\n"), "unknown-flag", 5],
  [cabalFile("p", "library\n  import: later\ncommon later\n"), "unknown-common-stanza", 5],
])("%j has the one fault %s", (text, code, line) => {
  expect(faults(read({ "p.cabal": text }))).toEqual([`error cabal/${code} p.cabal:${line}`]);
});

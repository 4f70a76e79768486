import { expect, test } from "vitest";
import { textOf } from "../../../../src/diagnostics/source.ts";
import { componentId, isBuildable } from "../../../../src/project/haskell/component.ts";
import { evaluateCondition } from "../../../../src/project/haskell/condition.ts";
import { ghcSeriesOfResolver } from "../../../../src/project/haskell/resolver.ts";
import { cabalFile, faults, names, read, values } from "./project-on-disk.ts";
import { PACKAGE_YAML, STACK_YAML } from "./samples.ts";

const sample = () => read({ "stack.yaml": STACK_YAML, "shop/package.yaml": PACKAGE_YAML });

test("reads stack.yaml", () => {
  const project = sample();
  expect([project.kind, names(project), faults(project), project.complete]).toEqual(["stack", ["shop"], [], true]);
  expect(project.stack).toMatchObject({
    resolver: { value: "lts-22.43" },
    compiler: { value: "ghc-9.6.7" },
    flags: [{ package: "shop", value: "fast", enabled: true }],
    extraDeps: [
      { kind: "hackage" },
      { kind: "local" },
      { kind: "archive" },
      { kind: "git", commit: { value: "1234e56" }, subdirs: [{ value: "core" }], hash: { value: "0abc" } },
      { kind: "git", location: { value: "https://github.com/owner/basket" }, hash: undefined },
    ],
  });
  expect(textOf(project.stack.extraDeps[3].location.span)).toBe("https://git.example/cart");
});

test("package.yaml gives the model that its .cabal file would", () => {
  const [pkg] = sample().packages;
  expect(pkg).toMatchObject({ version: { value: "1.10" }, flags: [{ value: "fast", default: false, manual: true }] });
  expect(pkg.components.map((component) => componentId(pkg, component))).toEqual([
    "shop:lib:shop",
    "shop:lib:inner",
    "shop:exe:shop",
    "shop:test:spec",
    "shop:bench:speed",
  ]);
  const [library, , program, spec] = pkg.components.map((component) => component.details);
  expect(library.buildDepends).toMatchObject([
    { value: "base" },
    { value: "text", range: { kind: "==", version: [2, 1] } },
  ]);
  const native = [...library.extraLibraries, ...library.pkgconfigDepends];
  expect(values(native.filter((item) => evaluateCondition(item.conditions, { os: "linux" })))).toEqual(["zlib"]);
  expect(values([...program.sourceDirs, ...program.mainIs])).toEqual(["app", "Shop/Till.hs"]);
  expect(values([...spec.buildTools, ...spec.mainIs])).toEqual(["hspec-discover", "Spec.hs"]);
  expect([true, false].map((fast) => isBuildable(pkg.components[2], { flags: { fast } }))).toEqual([false, true]);
});

test("the .cabal file is read when both are there, and `packages` defaults to the folder", () => {
  const project = read({ "stack.yaml": "resolver: lts-21.0", "package.yaml": "name: [", "p.cabal": cabalFile("p") });
  expect(faults(project)).toEqual([]);
  expect(project.packages).toMatchObject([{ name: { value: "p" }, cabalFile: "p.cabal", hpackFile: "package.yaml" }]);
});

test("hpack's includes, their anchors, local defaults and the folder's name", () => {
  const project = read(
    {
      "p/package.yaml":
        "_all: !include ../all.yaml\ndefaults: { local: ../defaults.yaml }\nlibrary:\n  dependencies: *deps",
      "all.yaml": "- &deps [text]",
      "defaults.yaml": "dependencies: base",
    },
    "p",
  );
  expect([names(project), faults(project)]).toEqual([["p"], []]);
  expect(values(project.packages[0].components[0].details.buildDepends)).toEqual(["base", "text"]);
});

test.each([
  ["stack.yaml", "packages:\n- gone", "stack/no-match stack.yaml:2"],
  ["stack.yaml", "packages: a", "stack/bad-field stack.yaml:1"],
  ["stack.yaml", "packages: [a, b]", "cabal/duplicate-package b/package.yaml:1"],
  ["stack.yaml", "flags:\n\ta: b", "stack/bad-yaml stack.yaml:2"],
  ["stack.yaml", "", "stack/bad-yaml stack.yaml:1"],
  ["package.yaml", "name: a\nsynopsis: one: two", "stack/bad-yaml package.yaml:2"],
  ["package.yaml", "name: a\nlibrary: *gone", "stack/bad-yaml package.yaml:2"],
  ["package.yaml", "name: a\nlibrary: !include package.yaml", "stack/bad-yaml package.yaml:2"],
])("%s holding %j is reported", (file, text, fault) => {
  const project = read({ [file]: text, "a/package.yaml": "name: a", "b/package.yaml": "name: a" });
  expect(faults(project)).toEqual([`error ${fault}`]);
});

test.each([
  ["lts-22.43", "9.6"],
  ["lts-18", "8.10"],
  ["nightly-2024-05-01", "9.8"],
  ["ghc-9.10.1", "9.10"],
  ["https://snapshots.example/lts/21/25.yaml", "9.4"],
  ["lts-99.0", undefined],
  ["nightly-2023-06-20", undefined],
  ["./snapshot.yaml", undefined],
])("the resolver %s is on GHC %s", (resolver, series) => {
  expect(ghcSeriesOfResolver(resolver)).toBe(series);
});

test("a no-break space after a key is named as the cause", () => {
  const [problem] = read({ "stack.yaml": "resolver:\u00a0lts-22.0\npackages: []" }).diagnostics;
  expect([problem.message, problem.span.start]).toEqual(["YAML does not take a no-break space for a space", 9]);
});

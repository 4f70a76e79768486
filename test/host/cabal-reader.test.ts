import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { hasErrors } from "../../src/diagnostics/diagnostic.ts";
import { componentId, flagValues, isBuildable } from "../../src/project/haskell/component.ts";
import { parsePlan } from "../../src/project/haskell/plan.ts";
import { readHaskellProject } from "../../src/project/haskell/read.ts";
import { openDisk } from "../../src/project/open-disk.ts";
import { cabalFile, folderWith, packagesIn } from "../tool/project/haskell/project-on-disk.ts";

/** Asks the real cabal for a plan, with a home of its own that names no package server. */
function cabalPlans(root) {
  const env = { ...process.env, CABAL_DIR: folderWith({ config: "" }) };
  const result = spawnSync("cabal", ["build", "--dry-run", "--offline", "all"], { cwd: root, env, encoding: "utf8" });
  if (result.error) throw result.error;
  return result;
}

const program = (header, rest = "") => `${header}\n  import: shared\n  main-is: Main.hs\n${rest}`;

const SHOP = cabalFile(
  "shop",
  `flag Extra
  default: False
  manual: True
flag legacy
  manual: True
common shared
  build-depends: base
  default-language: Haskell2010
Library
\timport: shared
library inner { build-depends: base }
foreign-library shopffi
  import: shared
  type: native-shared
${program("executable till")}
${program("executable extra", "  if !flag(extra)\n    buildable: False")}
${program("executable legacy", "  if flag(legacy) {\n    buildable: True\n  } else {\n    buildable: False\n  }")}
${program("executable elsewhere", "  if os(windows)\n    buildable: True\n  elif impl(ghc >= 8)\n    buildable: False")}
${program("TEST-SUITE spec", "  type: exitcode-stdio-1.0")}
${program("benchmark speed", "  type: exitcode-stdio-1.0")}
`,
);

test("cabal plans the packages, components and flags that the reader finds", () => {
  const root = folderWith({
    ...packagesIn("libs/a", "libs/b", "libs/.hidden", "more/c", "more/d", "more/unlisted", "with space", "vendor/e"),
    "libs/notes/README": "",
    "shop/shop.cabal": SHOP.replaceAll("\n", "\r\n"),
    "cabal.project": `packages: shop/, libs/*/
  -- more/unlisted
  more/{c,d}/*.cabal "with space"
optional-packages: vendor/* gone/*
tests: True
benchmarks: True
constraints: shop -legacy
package shop
  flags: +extra
`,
  });
  const result = cabalPlans(root);
  expect(result.status, result.stderr).toBe(0);
  const plan = parsePlan(readFileSync(join(root, "dist-newstyle/cache/plan.json"), "utf8"));
  const local = plan.units.filter((unit) => unit.local);
  const planned = local.flatMap(({ name, version, components }) =>
    components.map((component) => `${name}:${component === "lib" ? `lib:${name}` : component} ${version}`),
  );

  const project = readHaskellProject(openDisk(root));
  const facts = { os: process.platform, ghc: plan.compiler.replace("ghc-", "") };
  const found = project.packages.flatMap((pkg) =>
    pkg.components
      .filter((component) => isBuildable(component, { ...facts, flags: flagValues(project, pkg, facts) }))
      .map((component) => `${componentId(pkg, component)} ${pkg.version.value}`),
  );
  expect(project.diagnostics).toEqual([]);
  expect(found.sort()).toEqual(planned.sort());
  expect(found).toHaveLength(13);
  expect(flagValues(project, project.packages[0], facts)).toEqual(local.find((unit) => unit.name === "shop").flags);
  expect(plan.units.find((unit) => unit.name === "base")).toMatchObject({ local: false, preExisting: true });
});

const clean = cabalFile("p");
const old = "name: p\nversion: 1\ncabal-version: >=1.10\nbuild-type: Simple\nlibrary\n";

test.each([
  ["a byte-order mark in an old format", `\ufeff${old}`, true],
  ["lone CRs in an old format", old.replaceAll("\n", "\r"), true],
  ["Latin-1", Buffer.from(cabalFile("p", "author: René\nlibrary\n"), "latin1"), true],
  ["spaces around the first line", clean.replace("cabal-version: 3.0", "Cabal-Version :  3.0 "), true],
  ["an unknown field and section", `${clean}  colour: red\nextras\n  a: b\n`, true],
  ["an undeclared flag in an unused stanza", `${clean}common c\n  if flag(x)\n    buildable: False\n`, true],
  ["a comment after a header", `${clean}  if true -- always\n    buildable: True\n`, true],
  ["a byte-order mark", `\ufeff${clean}`, false],
  ["lone CRs", clean.replaceAll("\n", "\r"), false],
  ["UTF-16", Buffer.from(`\ufeff${clean}`, "utf16le"), false],
  ["a blank first line", `\n${clean}`, false],
  ["a tab in the first line", clean.replace(" ", "\t"), false],
  ["a comment after a dependency", `${clean}  build-depends: base -- why\n`, false],
  ["a continuation that is not indented", `${clean}  build-depends: base\n  , base\n`, false],
  ["an undeclared flag", `${clean}  if flag(x)\n    buildable: False\n`, false],
  ["an unknown common stanza", `${clean}  import: gone\n`, false],
  ["a terminal's colour code", cabalFile("p", "synopsis: \u001b[1mbold\nlibrary\n"), false],
  ["two libraries", `${clean}library\n`, false],
])("cabal and the reader agree on a .cabal file with %s", (_, content, accepted) => {
  const root = folderWith({ "p.cabal": content });
  const byReader = !hasErrors(readHaskellProject(openDisk(root)).diagnostics);
  expect({ byCabal: cabalPlans(root).status === 0, byReader }).toEqual({ byCabal: accepted, byReader: accepted });
});

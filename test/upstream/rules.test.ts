import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { libraryNames, pkgconfigNames } from "../../src/check/rules/upstream-names.ts";
import { planFixes } from "../../src/fix/fix.ts";
import { nixJson } from "../support/nix.ts";
import { folderWith, report, workspaceOf, writeFiles } from "../support/project.ts";
import { ADDRESS, COMMIT, HASH, handWritten } from "../support/rules.ts";
import { upstreamCheckout } from "../support/upstream.ts";

const haskellNix = upstreamCheckout("haskell.nix");
const evaluate = (body) =>
  nixJson(["eval", "--json", "--impure", "--expr", `let lib = import ${upstreamCheckout("nixpkgs")}/lib; in ${body}`]);

/**
 * The fields that haskell.nix's own parser finds in each text's first stanza, or null. It is stopped just before it
 * selects them, since Nix cannot go on after a missing attribute.
 */
function fieldsByHaskellNix(texts) {
  const file = join(folderWith({ "texts.json": JSON.stringify(texts) }), "texts.json");
  return evaluate(`let
    source = builtins.readFile ${haskellNix}/lib/cabal-project-parser.nix;
    stopped = lib.replaceStrings [ "overrideSourceRepo (extractSourceRepoPackageData cabalProjectFileName sha256map attrs)" ] [ "attrs" ] source;
    parser = import (builtins.toFile "parser.nix" stopped) { pkgs = { inherit lib; }; };
    first = text: lib.head ((parser.parseSourceRepositoryPackages "cabal.project" null { } text).sourceRepos ++ [ { } ]);
  in assert stopped != source; map (text: (first text).sourceRepo or null) (lib.importJSON ${file})`);
}

const rarely = (usual, ...others) =>
  fc.oneof({ arbitrary: fc.constant(usual), weight: 9 }, { arbitrary: fc.constantFrom(...others), weight: 1 });
const between = rarely(
  "",
  "\n",
  "  \n",
  "-- a\n",
  "  -- a\n",
  "    -- a\n",
  "  -- a -- b\n",
  "  -- see: a\n",
  " -- a\n",
);
const field = (name, value) =>
  fc.tuple(
    between,
    fc.constant("  "),
    rarely(name, name.toUpperCase()),
    rarely(": ", ":", ":   ", " : ", ":\n    "),
    fc.constant(value),
    rarely("\n", " \n", "\r\n"),
  );
const hash = fc.tuple(
  between,
  fc.oneof(fc.constant("  --"), fc.constantFrom("--", "    --", " --", "  -- ")),
  fc.constant(`sha256: ${HASH}`),
  rarely("\n", " \n", " -- a\n"),
);
const stanzas = fc
  .tuple(field("type", "git"), field("location", ADDRESS), field("tag", COMMIT), field("subdir", "a b"), hash)
  .chain((lines) => fc.tuple(rarely("\n", " \n", "\r\n"), fc.shuffledSubarray(lines, { minLength: 5 })))
  .map(([end, lines]) => `packages: .\nsource-repository-package${end}${lines.flat().join("")}`);

const isAsMeant = (fields) =>
  fields?.location === ADDRESS &&
  fields.tag === COMMIT &&
  fields["--sha256"] === HASH &&
  fields.subdir?.trim().split(/ +/).join() === "a,b";

test("a stanza is reported exactly when haskell.nix's parser misreads it, and is read rightly once it is fixed", () => {
  const texts = fc.sample(stanzas, { numRuns: 600, seed: 1 });
  const dir = folderWith(handWritten());
  const cases = texts.map((text) => {
    writeFiles(dir, { "cabal.project": text });
    return { text, found: report(dir).diagnostics, fixed: planFixes(workspaceOf(dir)).plan[0]?.text };
  });
  const read = fieldsByHaskellNix(texts);
  expect(cases.filter(({ found }, index) => (found.length === 0) !== isAsMeant(read[index]))).toEqual([]);
  expect(cases.filter(({ found }) => found.length > 1)).toEqual([]);
  expect(cases.filter(({ found }) => found.length === 0).length).toBeGreaterThan(50);

  const fixed = cases.flatMap((one) => one.fixed ?? []);
  const after = fieldsByHaskellNix(fixed);
  expect(fixed.length).toBeGreaterThan(50);
  expect(fixed.filter((_, index) => !isAsMeant(after[index]))).toEqual([]);
});

test("the lists in data/ are those of the checkouts", () => {
  const map = `import ${haskellNix}/lib/pkgconf-nixpkgs-map.nix { inherit lib; haskell-nix.extraPkgconfigMappings = { }; }`;
  expect(evaluate(`map builtins.attrNames [ lib (${map}) ]`)).toEqual([[...libraryNames()], [...pkgconfigNames()]]);
});

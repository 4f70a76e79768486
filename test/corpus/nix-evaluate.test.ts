import { lstatSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { toData } from "../../src/nix/evaluate.ts";
import { nixString } from "../../src/nix/print.ts";
import type { Value } from "../../src/nix/value.ts";
import { evaluateExpression, evaluateFile } from "../support/evaluation.ts";
import { askNix, claimsOf } from "../support/evaluation-claims.ts";
import { compareWithNix, programs } from "../support/evaluation-programs.ts";
import { fuzzRuns } from "../support/fuzz.ts";

function checkout(name: string): string {
  const folder = process.env.IOG_FLAKE_UPSTREAM;
  if (!folder) throw new Error("set IOG_FLAKE_UPSTREAM to the folder of upstream checkouts");
  return join(folder, name);
}

const realLib = () => [`lib = import ${nixString(join(checkout("nixpkgs"), "lib"))}`];

test("Nix's own eval-okay files give no error, and agree with Nix wherever they are decided", () => {
  const root = join(checkout("nix"), "tests/functional/lang");
  const files = (path: string) =>
    statSync(join(root, path), { throwIfNoEntry: false })?.isFile()
      ? readFileSync(join(root, path), "utf8")
      : undefined;
  const all = readdirSync(root).filter((name) => /^eval-okay-.*\.nix$/.test(name));
  const results = all.map((path) => {
    const exists = (name: string) => lstatSync(join(root, name), { throwIfNoEntry: false }) !== undefined;
    const { value, diagnostics } = evaluateFile(files(path) ?? "", { files, exists, path });
    return { path, claims: claimsOf(value, root), decided: toData(value) !== undefined, diagnostics };
  });
  const answers = askNix(
    results.map(({ path, claims }) => `(it: builtins.seq it ${claims} it) (import ${nixString(join(root, path))})`),
  );

  // Nix itself runs out of stack on the one file where we do, and does not run that test.
  const reported = results.flatMap(({ path, diagnostics }, index) =>
    diagnostics.map(({ code }) => [path, code, answers[index]]),
  );
  expect(reported).toEqual([["eval-okay-tail-call-1.nix", "limit/call-depth", undefined]]);
  expect(results.filter((_, index) => answers[index] === false).map(({ path }) => path)).toEqual([]);
  const agreed = answers.filter(Boolean).length;
  const decided = results.filter((result, index) => result.decided && answers[index]).length;
  console.log(`${all.length} files, ${agreed} evaluated by Nix with no disagreement, ${decided} decided in full`);
  expect(agreed).toBeGreaterThan(all.length * 0.8);
  expect(decided).toBeGreaterThan(all.length / 3);
});

const calls = `
  optional true 1; optionals false [ 1 ]; singleton 1; toList 1; toList [ 1 ]; flatten [ 1 [ [ 2 ] ] [ ] ]
  forEach [ 1 ] toString; imap0 (i: n: i + n) [ 5 5 ]; imap1 (i: n: i + n) [ 5 5 ]; foldl sub 0 [ 1 2 ]
  foldr sub 0 [ 1 2 ]; foldl' add 0 [ 1 2 ]; foldl (a: b: b) (throw "no") [ 1 ]; remove 1 [ 1 2 ]
  subtractLists [ 1 ] [ 1 2 ]; intersectLists [ 2 1 ] [ 1 2 3 ]; unique [ "b" "a" "b" 1 1 "a" ]; reverseList [ 1 2 ]
  last [ 1 2 ]; init [ 1 2 ]; take 5 [ 1 2 ]; drop 1 [ 1 2 ]; range 2 4; range 4 2; replicate 2 "a"
  sort (a: b: a.k < b.k) [ { k = 1; n = 1; } { k = 0; } { k = 1; n = 2; } ]; partition (n: n > 1) [ 1 2 ]
  optionalAttrs true { a = 1; }; nameValuePair "a" 1; genAttrs [ "a" "b" ] toUpper; attrsToList { b = 1; a = 2; }
  genAttrs' [ "a" ] (n: nameValuePair (n + n) 1); mapAttrs' (_: nameValuePair "same") { b = 1; a = 2; }
  mapAttrsToList const { b = 1; a = 2; }; concatMapAttrs (_: n: { same = n; }) { b = 1; a = 2; }
  filterAttrs (name: _: name != "a") { a = 1; b = 2; }; mergeAttrsList [ { a = 1; } { a = 2; b = 3; } ]
  recursiveUpdate { a.b = 1; c.d = 2; e = 3; } { a.f = 4; c = 5; e.g = 6; }; attrByPath [ "a" "b" ] 0 { a = 1; }
  hasAttrByPath [ "a" "b" ] { a.b = 1; }; setAttrByPath [ "a" "b" ] 1; optionalString false "a"
  concatStrings [ "a" "b" ]; concatLines [ "a" "b" ]; concatMapStrings toString [ 1 2 ]
  concatMapStringsSep ", " toUpper [ "é" "b" ]; concatMapAttrsStringSep " " (a: b: a + b) { b = "1"; a = "2"; }
  hasPrefix "" "a"; hasSuffix "ab" "b"; hasInfix "." "ab"; removePrefix "a" "aab"; removeSuffix "" "ab"
  splitString "." "1..2."; splitString "," ""; toLower "ÀB"; versionOlder "9.8.4" "9.10"; versionAtLeast "2pre" "2"
  compareVersions "1.a" "1.0"; id 1; flip sub 1 2; pipe 1 [ toString singleton ]; boolToString false
  warnIf false "no" 1; fix (self: { a = 1; b = self.a; }); lists.optional true 1; strings.toUpper "a"
`
  .split(/\n|;(?![^{}]*\})/)
  .filter((call) => call.trim() !== "")
  .map((call) => `with lib; ${call.trim()}`);

test("a table of lib calls is decided, and agrees with nixpkgs", () => {
  const values = calls.map((call) => evaluateExpression(call).value);
  expect(calls.filter((_, index) => toData(values[index] as Value) === undefined)).toEqual([]);
  const answers = askNix(
    values.map((value, index) => `${claimsOf(value)} (${calls[index]})`),
    realLib(),
  );
  expect(calls.filter((_, index) => !answers[index])).toEqual([]);
  console.log(`${calls.length} calls`);
});

test("every name in our lib is in nixpkgs' lib", () => {
  const pathsIn = (value: Value, prefix: string): string[] =>
    value.kind === "set"
      ? [...value.attributes].flatMap(([name, { value: force }]) => pathsIn(force(), `${prefix}.${name}`))
      : [prefix];
  const paths = pathsIn(evaluateExpression("lib").value, "lib");
  const answers = askNix(
    paths.map((path) => `${path} != null`),
    realLib(),
  );
  expect(paths.length).toBeGreaterThan(100);
  expect(paths.filter((_, index) => !answers[index])).toEqual([]);
});

test("the platform tests agree with nixpkgs", () => {
  const systems = ["x86_64-linux", "aarch64-linux", "i686-linux", "x86_64-darwin", "aarch64-darwin"];
  const conditions = systems.map((system) => {
    const { value } = evaluateExpression("pkgs.stdenv.hostPlatform", { system });
    return `${claimsOf(value)} (lib.systems.elaborate "${system}")`;
  });
  expect(askNix(conditions, realLib())).toEqual(systems.map(() => true));
});

test("programs that mix lib with unknowns agree with nixpkgs", () => {
  const texts = fc.sample(programs(true), fuzzRuns(1500, 7));
  const { runs, wrong, values, failures } = compareWithNix(texts, realLib());
  console.log(`${runs} runs: ${values} known values and ${failures} failures compared`);
  expect(wrong.slice(0, 5)).toEqual([]);
  expect(values).toBeGreaterThan(runs / 3);
});

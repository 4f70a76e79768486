import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { textOf, wholeFile } from "../../../src/diagnostics/source.ts";
import { type Data, fromData, reference, toData } from "../../../src/nix/evaluate.ts";
import { printNix } from "../../../src/nix/print.ts";
import type { Value } from "../../../src/nix/value.ts";
import { evaluateExpression, evaluateFile, type Setting, show } from "../../support/evaluation.ts";
import { fuzzRuns } from "../../support/fuzz.ts";

const at = wholeFile("flake.nix");

function known(text: string, setting?: Setting): string {
  const { value, diagnostics } = evaluateExpression(text, setting);
  const shown = show(value);
  expect(diagnostics).toEqual([]);
  return shown;
}

function attribute(value: Value, name: string) {
  const found = value.kind === "set" ? value.attributes.get(name) : undefined;
  if (!found) throw new Error(`no attribute ${name}`);
  return found;
}

function table(title: string, rows: [string, string][], setting?: Setting) {
  describe(title, () => test.each(rows)("%s", (text, expected) => expect(known(text, setting)).toBe(expected)));
}

table("the language", [
  ["let a = 1; b = a + 1; in { inherit a b; }", "{ a = 1; b = 2; }"],
  ["let a = 1; in let inherit a; in rec { inherit a; b = a; }", "{ a = 1; b = 1; }"],
  ["{ a.b = 1; a.c.d = 2; a = { e = 3; }; }", "{ a = { b = 1; c = { d = 2; }; e = 3; }; }"],
  ["{ a = rec { b = 1; c = b; }; a.d = 2; }", "{ a = { b = 1; c = 1; d = 2; }; }"],
  ['let k = "a"; in { ${k}.b = 1; ${null} = 2; "${k}2" = 3; }', "{ a = { b = 1; }; a2 = 3; }"],
  ["let a = 1; in with { a = 2; b = 3; }; with { b = 4; }; [ a b ]", "[ 1 4 ]"],
  ["with { true = 1; map = 2; }; [ true map ]", "[ true function ]"],
  ["[ (7 / -2) (1 + 0.5) (1 == 1.0) (false -> { }.a) ]", "[ -3 1.5 true true ]"],
  ["({ a, b ? a + 1, ... }@all: [ b (all ? b) ]) { a = 1; c = 0; }", "[ 2 false ]"],
  ["let unused = { }.a; in builtins.length [ unused ]", "1"],
  ["let { body = a; a = 1; }", "1"],
  ['[ ./a ../. ../../up /etc (../. + "/src") ./${"b"}.nix ]', "[ <nix/a> <.> <../up> </etc> <src> <nix/b.nix> ]"],
  ['[ (../. + "x") "${./a}" ~/a <nixpkgs> ]', "[ ?:path ?:string ?:path ?:path ]"],
  ["9223372036854775807 + 1", "?:int"],
]);

table("what cannot be decided", [
  ['if u then "a" else "b"', '("a" | "b")'],
  ['"ghc" + (if u then "96" else "98")', '("ghc96" | "ghc98")'],
  ['let n = if u then "a" else "b"; in "${n}${n}"', "?:string"],
  ["(if u then { a = 1; } else { a = 2; }).a", "(1 | 2)"],
  ['if u then throw "no" else 1', "1"],
  ["[ 1 ] ++ lib.optionals u [ 2 3 ] ++ lib.optional v 4", "[ 1 ~2 ~3 ~4 ]"],
  ["(if u then [ 1 ] else [ ]) ++ (if v then [ 2 ] else [ 3 ])", "[ ~1 ~2 ~3 ]"],
  ["[ 1 ] ++ x", "[ 1 ... ]"],
  ["{ a = 1; } // y // { b = 2; }", "{ ~a = 1; b = 2; ... }"],
  ["({ a = 1; } // y).a", "(1 | ?)"],
  ["{ a = 1; } // lib.optionalAttrs u { a = 2; b = 3; }", "{ a = (2 | 1); ~b = 3; }"],
  ["{ a = 1; ${w} = 2; }", "{ a = 1; ... }"],
  ['{ ${if u then "a" else null} = 1; }', "{ ~a = 1; }"],
  ['"${pkgs.jq}/bin"', "?:string"],
  ["with pkgs; [ jq python3Packages.sphinx ]", "[ ?pkgs.jq ?pkgs.python3Packages.sphinx ]"],
  ["let inherit (pkgs) jq; in ({ git, ... }: [ jq git ]) pkgs", "[ ?pkgs.jq ?pkgs.git ]"],
  ["with pkgs; with lib; optional true jq", "[ ? ]"],
  ["[ (u && false) (u || true) (u && true) (system == 1) ]", "[ false true ?:bool false ]"],
  ["[ (lib.makeBinPath x) (lib.getExe pkgs.jq) (lib.noSuchThing 1) ]", "[ ?:string ?:string ? ]"],
  ["pkgs.writeText { }.a", "?"],
  ["builtins.foldl' (sum: n: if u then sum else sum + 1) 0 (lib.range 1 100) < 0", "?:bool"],
  ["rec { a = 1; __overrides.a = 2; }", "{ ... }"],
  ["inputs.extra or 1", "(? | 1)"],
  ['let n = if u then null else "a"; in if n == null then "b" else n', '("b" | "a")'],
  ['let n = if u then null else "a"; in lib.optionalAttrs (n != null) { inherit n; }', '({ } | { n = "a"; })'],
  ['let n = if u then 1 else "a"; in if v && builtins.isString n then n else "b"', '("b" | "a")'],
]);

table("module functions", [
  ["[ (lib.mkDefault 1) (lib.mkForce 2) (lib.mkAfter [ 3 ]) ]", "[ 1 2 [ 3 ] ]"],
  ["[ (lib.mkIf true 1) (lib.mkIf false { }.a) (lib.mkIf u 2) ]", "[ 1 absent (2 | absent) ]"],
  ["lib.mkMerge [ { a = lib.mkDefault 1; b = 1; } { a = 2; b = lib.mkForce 3; } ]", "{ a = 2; b = 3; }"],
  ["lib.mkMerge [ (lib.mkAfter [ 1 ]) [ 2 ] (lib.mkBefore [ 3 ]) (lib.mkIf u [ 4 ]) ]", "[ 3 2 ~4 1 ]"],
  ["lib.mkMerge [ { a = 1; } (lib.mkIf u { b = 2; }) (lib.mkIf false { c = 3; }) ]", "{ a = 1; ~b = 2; }"],
  ["lib.mkMerge [ 1 (lib.mkIf u (lib.mkForce 2)) ]", "(1 | 2)"],
  ['lib.mkMerge [ "a" "b" ]', "?:string"],
  ["lib.mkMerge [ { a = 1; } y ]", "{ ~a = 1; ... }"],
  ["lib.mkMerge [ ]", "absent"],
  ["[ (lib.cleanSource ../.) (lib.cleanSourceWith { src = ../src; }) ]", "[ <.> <src> ]"],
]);

const platform = "[ system pkgs.stdenv.isLinux pkgs.stdenv.hostPlatform.isDarwin pkgs.stdenv.hostPlatform.system ]";

table("with a system", [[platform, '[ "aarch64-darwin" false true "aarch64-darwin" ]']], { system: "aarch64-darwin" });

table("without a system", [
  ["[ system pkgs.stdenv.isLinux pkgs.stdenv.cc ]", "[ ?system:string ?pkgs.stdenv.isLinux:bool ?pkgs.stdenv.cc ]"],
  ["pkgs.lib.lists.optional true 1 ++ inputs.nixpkgs.lib.singleton 2", "[ 1 2 ]"],
  ["[ inputs.CHaP inputs'.a.packages.b ]", "[ ?inputs.CHaP ?inputs'.a.packages.b ]"],
]);

const files = {
  "nix/tools/default.nix": "{ extra }: [ ./here extra (import ../one.nix) ]",
  "nix/one.nix": "1",
  "nix/broken.nix": "{",
  "data.json": '{ "a": [1, "2.0"] }',
};

table(
  "files",
  [
    ["import ./tools { extra = 2; }", "[ <nix/tools/here> 2 1 ]"],
    ["[ (import ./broken.nix) (import inputs.a) (import ../../outside.nix) ]", "[ ? ? ? ]"],
    [
      "[ (builtins.readFile ./one.nix) (builtins.pathExists ./tools) (builtins.pathExists ./no) ]",
      '[ "1" true false ]',
    ],
    ["lib.importJSON ../data.json", '{ a = [ 1 "2.0" ]; }'],
  ],
  { files },
);

describe("spans", () => {
  test.each([
    ["let n = 3; in { a = n; }", "3"],
    ["let f = n: { a = n; }; in f 4", "4"],
    ["{ a = lib.mkDefault 5; }", "5"],
    ["{ a = true; }", "true"],
    ["{ a = pkgs.stdenv.isLinux; }", "pkgs.stdenv.isLinux"],
    ["{ a = system; }", "system"],
    ["{ a = with pkgs; jq; }", "jq"],
  ])("%s is mended at %s", (text, place) => {
    const { key, value } = attribute(evaluateExpression(text).value, "a");
    expect([textOf(key), textOf(value().span)]).toEqual(["a", place]);
  });

  test("an imported value points into its own file", () => {
    expect(evaluateExpression("import ./one.nix", { files }).value.span.source.path).toBe("nix/one.nix");
  });
});

describe("callWith", () => {
  test.each([
    ["{ a }: a", "?a"],
    ["all: builtins.attrNames all", '[ "a" "b" ]'],
    ["{ a, ... }@all: all.b", "?b"],
    ["{ a, ... }@all: ({ a }: a) all", "?a"],
    ["{ a }@all: builtins.attrNames all", '[ "a" ]'],
    ["{ other, spare ? 1 }: [ other spare ]", "[ ? 1 ]"],
    ["{ plain = 1; }", "{ plain = 1; }"],
  ])("%s", (text, expected) => {
    const { evaluator, value, diagnostics } = evaluateFile(text);
    const args = new Map(["a", "b"].map((name) => [name, () => reference([name], at)]));
    expect(show(evaluator.callWith(value, args, at))).toBe(expected);
    expect(diagnostics).toEqual([]);
  });
});

describe("plain data", () => {
  test.each([
    ["{ a = [ 1 ./b null ]; c = lib.mkIf false 1; }", { a: [1, "nix/b", null] }],
    ["[ 1 u ]", undefined],
    ["lib.optional u 1", undefined],
    ["{ } // y", undefined],
    ["{ f = n: n; }", undefined],
  ])("of %s", (text, expected) => expect(toData(evaluateExpression(text).value)).toEqual(expected));

  const awkward = fc.constantFrom(
    "${",
    "''",
    "'",
    '"',
    "\\",
    "$",
    "\n",
    "\r",
    "\t",
    " ",
    "a",
    "é",
    "😀",
    "__proto__",
    "or",
  );
  const text = fc.string({ unit: awkward, maxLength: 8 });
  const { data } = fc.letrec<{ data: Data }>((tie) => ({
    data: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(fc.constant(null), fc.boolean(), fc.maxSafeInteger(), text),
      fc.integer().map((n) => n + 0.25),
      fc.array(tie("data"), { maxLength: 4 }),
      fc.array(fc.tuple(text, tie("data")), { maxLength: 4 }).map(Object.fromEntries),
    ),
  }));

  test("a printed value reads back the same", () => {
    const readsBack = fc.property(data, (original) => {
      expect(toData(evaluateFile(printNix(original)).value)).toEqual(original);
      expect(toData(fromData(original, at))).toEqual(original);
    });
    fc.assert(readsBack, fuzzRuns(1000));
  });
});

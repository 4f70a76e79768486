import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { textOf } from "../../../src/diagnostics/source.ts";
import { toData } from "../../../src/nix/evaluate.ts";
import { evaluateExpression, type Setting, show } from "../../support/evaluation.ts";

function run(text: string, setting?: Setting) {
  const { value, diagnostics } = evaluateExpression(text, setting);
  const shown = show(value);
  return { value, shown, diagnostics, codes: diagnostics.map((diagnostic) => diagnostic.code) };
}

const repeat = (count: number, make: (index: number) => string) => Array.from({ length: count }, (_, n) => make(n));

describe("a certain failure", () => {
  test.each([
    ["{ name = 1; }.nmae", "eval/missing-attribute", "nmae", "`name`"],
    ["let inherit ({ name = 1; }) nmae; in nmae", "eval/missing-attribute", "nmae", "`name`"],
    ['"a" "b"', "eval/not-a-function", '"a" "b"', "missing `;`"],
    ["({ a }: a) { }", "eval/missing-argument", "({ a }: a) { }", "`a ? …`"],
    ["({ name ? 1 }: name) { nmae = 1; }", "eval/unexpected-argument", "nmae", "`name`"],
    ["[ 1 ] + [ 2 ]", "eval/wrong-type", "[ 1 ] + [ 2 ]", "`++`"],
    ["{ } + { }", "eval/wrong-type", "{ } + { }", "`//`"],
    ['"a" ++ "b"', "eval/wrong-type", '"a"', "`+`"],
    ["[ ] // { }", "eval/wrong-type", "[ ]", "`++`"],
    ['if "yes" then 1 else 2', "eval/wrong-type", '"yes"', "`true`"],
    ["lib.optionals system [ ]", "eval/wrong-type", "lib.optionals system [ ]", "`true`"],
    ["map toString 1", "eval/wrong-type", "map toString 1", "a list"],
    ['"port ${8080}"', "eval/not-text", "${8080}", "`toString`"],
    ['"${pkgs.stdenv.isLinux}"', "eval/not-text", "${pkgs.stdenv.isLinux}", "`lib.boolToString`"],
    ['"${if u then [ ] else [ 1 ]}"', "eval/not-text", "${if u then [ ] else [ 1 ]}", "`lib.concatStringsSep"],
    ["with { }; ''cd ${HOME}''", "eval/undefined-variable", "HOME", "`''${HOME}`"],
    ["with pkgs; ''cd ${HOME}''", "eval/undefined-variable", "HOME", "`''${HOME}`"],
    ['let k = "a"; in { a = 1; ${k} = 2; }', "eval/duplicate-attribute", "${k}", "one set"],
    ["builtins.head [ ]", "eval/missing-item", "builtins.head [ ]", "length"],
    ["1 / 0", "eval/division-by-zero", "1 / 0", "another"],
    ["import ./gone.nix", "eval/missing-file", "./gone.nix", "relative"],
    ["builtins.readFile ./gone", "eval/missing-file", "./gone", "relative"],
    ["let a = a; in a", "eval/infinite-recursion", "a", "inherit"],
  ])("%s", (text, code, place, help) => {
    const { diagnostics, shown } = run(text);
    expect(diagnostics.map((found) => [found.code, textOf(found.span)])).toEqual([[code, place]]);
    expect(diagnostics[0]?.help).toContain(help);
    expect(shown).toMatch(/^\?/);
  });

  test("is reported once, however often its value is used", () => {
    expect(run("let bad = { }.a; f = n: n.b; in [ bad bad (bad + 1) (f { }) (f { }) ]").codes).toHaveLength(2);
    expect(run("rec { a = b; b = a; }").codes).toEqual(["eval/infinite-recursion"]);
  });

  test("leaves the rest to be checked", () => {
    const { shown, codes } = run('{ }.d // { a = [ 1 ] ++ { }.b; c = "${1} ${true}"; }');
    expect(shown).toBe("{ a = [ 1 ... ]; c = ?:string; ... }");
    expect(codes).toEqual(["eval/missing-attribute", "eval/missing-attribute", "eval/not-text", "eval/not-text"]);
  });

  test("is reported even if it was first met under an undecided condition", () => {
    expect(run("let bad = { }.a; in [ (if u then bad else 1) bad ]").codes).toEqual(["eval/missing-attribute"]);
  });

  test("an import cycle names its files", () => {
    const files = { "nix/a.nix": "import ./b.nix", "nix/b.nix": "import ./a.nix" };
    const [cycle, ...others] = run("import ./a.nix", { files }).diagnostics;
    expect([cycle?.code, others]).toEqual(["eval/import-cycle", []]);
    expect(cycle?.message).toContain("nix/a.nix -> nix/b.nix -> nix/a.nix");
  });
});

describe("nothing is reported for", () => {
  test.each([
    'throw "no"',
    'abort "no"',
    "assert false; 1",
    "builtins.tryEval { }.a",
    "if u then { }.a else 1",
    "let inner = { a = { }.b; }; in if u then inner else { }",
    "(if u then n: { a = n.b; } else n: n) { }",
    "lib.optional u { }.a",
    "lib.optionalAttrs u { a = [ (1 2) ]; }",
    "lib.mkIf u (import ./gone.nix)",
    "map (n: n.a) (lib.optional u 1)",
    "u && { }.a",
    "y.a or { }.b",
    "builtins.elem 1 [ u { }.a ]",
    "let a = if u then a else 1; in a",
    "let f = n: if n == 0 then 0 else f (n - 1) + f (n - 2) + f (n - 3); in f u",
    "let f = n: f n; in if u then f 1 else 1",
    "(lib.mkDefault 1).content",
    "lib.intersectLists { }.a [ ]",
    'with pkgs; "${R}"',
    '"${{ outPath = "a"; }}" + pkgs.jq',
  ])("%s", (text) => expect(run(text).diagnostics).toEqual([]));

  test("files that import each other lazily", () => {
    const files = { "nix/a.nix": "{ n = 1; m = (import ./b.nix).m; }", "nix/b.nix": "{ m = (import ./a.nix).n; }" };
    expect(run("(import ./a.nix).m", { files })).toMatchObject({ shown: "1", codes: [] });
  });
});

describe("limits", () => {
  const doubling = (first: string, step: (name: string) => string) =>
    `let a0 = ${first}; ${repeat(60, (n) => `a${n + 1} = ${step(`a${n}`)};`).join(" ")} in a60`;

  test.each([
    ["endless calls", "let f = n: f n; in f 1", "limit/call-depth"],
    ["endless calls through a builtin", "let f = n: builtins.concatMap f [ n ]; in f 1", "limit/call-depth"],
    ["an endless functor", "{ __functor = self: self; } 1", "limit/call-depth"],
    ["a list that holds itself, as text", "let a = [ a ]; in toString a", "limit/call-depth"],
    ["a doubling string", doubling('"x"', (a) => `${a} + ${a}`), "limit/string-size"],
    ["a doubling interpolation", doubling('"x"', (a) => `"\${${a}}\${${a}}"`), "limit/string-size"],
    ["a doubling list", doubling("[ 1 ]", (a) => `${a} ++ ${a}`), "limit/list-size"],
    ["a huge generated list", "builtins.genList (n: n) 1000000000000", "limit/list-size"],
    ["doubling work", "let f = n: if n == 0 then 1 else f (n - 1) + f (n - 1); in f 60", "limit/evaluation-steps"],
    [
      "a doubling tree, flattened",
      `lib.flatten (${doubling("[ ]", (a) => `[ ${a} ${a} ]`)})`,
      "limit/evaluation-steps",
    ],
  ])("%s", (_, text, code) => expect(run(text).codes).toEqual([code]));

  test("a long chain of imports", () => {
    const files = (path: string) => `import ./${Number(/\d+/.exec(path)?.[0]) + 1}.nix`;
    expect(run("import ./0.nix", { files }).codes).toEqual(["limit/import-depth"]);
  });

  test.each([
    ["a set that holds itself", "let a = { inherit a; }; in a"],
    ["an endless tree", "let f = n: { a = f n; b = f n; }; in f 1"],
    ["a doubling tree", doubling("1", (a) => `[ ${a} ${a} ]`)],
  ])("%s is not plain data", (_, text) => expect(toData(evaluateExpression(text).value)).toBeUndefined());

  test("a set merged with itself 60 times is still small", () => {
    expect(run(doubling("{ a = 1; }", (a) => `${a} // ${a}`))).toMatchObject({ shown: "{ a = 1; }", codes: [] });
  });

  test("the hungriest programs end within a heap of 512 MB", () => {
    const big = `(builtins.foldl' (text: _: text + text) "→" (lib.range 1 22))`;
    const programs = [
      "let f = n: { a = f n; b = f n; c = [ n n n n ]; }; g = n: t: if n == 0 then 0 else g (n - 1) t.a + g (n - 1) t.b; in g 40 (f 1)",
      "builtins.foldl' (all: n: { inherit all; more = builtins.seq all.more (lib.range 1 100000); }) { more = 0; } (lib.range 1 99)",
      "let long = lib.range 1 50000; in map (n: long ++ long) long",
      `let big = ${big}; in builtins.listToAttrs (map (n: { name = big + toString n; value = n; }) (lib.range 1 999))`,
    ];
    const script = `import { evaluateExpression } from "./test/support/evaluation.ts";
      for (const text of ${JSON.stringify(programs)}) {
        const { value, diagnostics } = evaluateExpression(text);
        for (const part of value.items ?? value.attributes?.values() ?? []) part.value();
        console.log(diagnostics.map(({ code }) => code).join());
      }`;
    const args = ["--max-old-space-size=512", "--import=tsx", "--input-type=module", "--eval", script];
    expect(execFileSync(process.execPath, args, { encoding: "utf8" })).toBe("limit/evaluation-steps\n".repeat(4));
  });

  test("real recursion has room", () => {
    expect(run("let f = n: if n == 0 then 0 else 1 + f (n - 1); in f 500")).toMatchObject({ shown: "500", codes: [] });
  });

  // A quadratic way of merging would run out of steps at this size.
  const count = 5000;
  const one = (n: number) => `{ packages.p${n}.doCheck = false; }`;
  const names = `(map (n: "p\${toString n}") (lib.range 1 ${count}))`;
  test.each([
    ["dotted keys", `{ ${repeat(count, (n) => `packages.p${n}.doCheck = false;`).join(" ")} }.packages`],
    ["a fold of //", `builtins.foldl' (all: name: all // { \${name}.doCheck = false; }) { } ${names}`],
    ["genAttrs", `lib.genAttrs ${names} (_: { doCheck = false; })`],
    ["mkMerge", `(lib.mkMerge [ ${repeat(count, one).join(" ")} ]).packages`],
  ])("thousands of overrides as %s", (_, text) => {
    const { value, diagnostics } = evaluateExpression(text);
    expect(Object.keys(toData(value) ?? {})).toHaveLength(count);
    expect(diagnostics).toEqual([]);
  });

  test.each([
    [
      "a lazy fold of optionalAttrs",
      `lib.foldl (all: n: all // lib.optionalAttrs true { "p\${toString n}" = n; }) { } (lib.range 1 1000)`,
    ],
    ["recursiveUpdate", `(builtins.foldl' lib.recursiveUpdate { } [ ${repeat(1000, one).join(" ")} ]).packages`],
    ["lib.foldl", `lib.foldl (all: n: all // { "p\${toString n}" = n; }) { } (lib.range 1 1000)`],
    ["lib.foldr", `lib.foldr (n: all: all // { "p\${toString n}" = n; }) { } (lib.range 1 1000)`],
  ])("a thousand overrides as %s", (_, text) => {
    const { value, diagnostics } = evaluateExpression(text);
    expect(diagnostics).toEqual([]);
    expect(Object.keys(toData(value) ?? {})).toHaveLength(1000);
  });
});

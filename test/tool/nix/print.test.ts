import fc from "fast-check";
import { expect, test } from "vitest";
import { createEvaluator, toData } from "../../../src/nix/evaluate.ts";
import { parseNix } from "../../../src/nix/parse.ts";
import { nixIndentedString, nixKey, nixPath, nixString, printNix, rawNix } from "../../../src/nix/print.ts";
import { fuzzRuns } from "../../support/fuzz.ts";
import { nixData } from "../../support/nix-programs.ts";

test("values are laid out as nixfmt does", () => {
  const data = {
    one: ["a"],
    two: [1, -2],
    none: [],
    gone: undefined,
    "a b": {},
    text: "x\n  y\n",
    sets: [{ a: null }],
  };
  expect(printNix(data)).toBe(`{
  one = [ "a" ];
  two = [
    1
    (-2)
  ];
  none = [ ];
  "a b" = { };
  text = ''
    x
      y
  '';
  sets = [
    {
      a = null;
    }
  ];
}`);
});

test("single keys are dotted on request", () => {
  expect(printNix({ a: { b: { c: 1, d: undefined } }, e: { f: {} } }, 2, { dotted: true })).toBe(
    "{\n    a.b.c = 1;\n    e.f = { };\n  }",
  );
});

test.each([
  ["pkgs.jq", "[ pkgs.jq ]"],
  ['pkgs."a b".${c}', '[ pkgs."a b".${c} ]'],
  ["(f x)", "[ (f x) ]"],
  ["rec { a = 1; }", "[ rec { a = 1; } ]"],
  ["f x", "[ (f x) ]"],
  ["(a) (b)", "[ ((a) (b)) ]"],
  ["x: x", "[ (x: x) ]"],
])("raw %j in a list is %j", (code, list) => {
  expect(printNix([rawNix(code)])).toBe(list);
});

test.each([
  ["", "./."],
  ["..", "../."],
  ["./a/b/", "./a/b"],
  ["../a", "../a"],
  ["a b", './. + "/a b"'],
  ["../../é", '../.. + "/é"'],
])("the path %j is %s", (path, code) => {
  expect(printNix(nixPath(path))).toBe(code);
});

test("raw code is indented without a change to its strings", () => {
  const code = rawNix("f\n  \"a\nb\" ''\n  c\n''");
  expect(printNix(code, 2)).toBe("f\n    \"a\nb\" ''\n    c\n  ''");
});

test("strings and keys are escaped", () => {
  expect(nixString('a"\\${b}$c\r\n')).toBe('"a\\"\\\\\\${b}$c\\r\\n"');
  expect(nixIndentedString("${a} '' $b\n", 2)).toBe("''\n    ''${a} ''' $b\n  ''");
  expect(nixIndentedString("  a\n  b\n")).toBe('"  a\\n  b\\n"');
  expect(["a-b'", "if", "1a", "a.b", ""].map(nixKey)).toEqual(["a-b'", '"if"', '"1a"', '"a.b"', '""']);
});

test("numbers that Nix lacks are refused", () => {
  for (const number of [Number.NaN, Infinity, 2n ** 63n]) expect(() => printNix(number)).toThrow(RangeError);
});

test("a printed value reads back the same in our evaluator", () => {
  const host = { load: () => "missing", readText: () => undefined, exists: () => false, report: expect.unreachable };
  const property = fc.property(nixData, fc.boolean(), (data, dotted) => {
    const { file, diagnostics } = parseNix({ path: "a.nix", text: printNix(data, 0, { dotted }) });
    expect(diagnostics).toEqual([]);
    expect(toData(createEvaluator(host).evaluate(file))).toEqual(data);
  });
  fc.assert(property, fuzzRuns(1000));
});

import { describe, expect, test } from "vitest";
import { applyEdits } from "../../../src/nix/edit.ts";
import { parseNix } from "../../../src/nix/parse.ts";
import { MAX_NESTING, MAX_SYNTAX_ERRORS } from "../../../src/nix/syntax/limits.ts";
import { freeVariables } from "../../../src/nix/syntax/scopes.ts";
import { tokens } from "../../../src/nix/syntax/tokens.ts";
import { enclosing, walk } from "../../../src/nix/syntax/walk.ts";

const parse = (text: string) => parseNix({ path: "a.nix", text });

/** Parses text in which `«…»` marks the span of each expected diagnostic. */
function diagnose(marked: string) {
  const text = marked.replace(/[«»]/g, "");
  const result = parse(text);
  const marks = result.diagnostics.flatMap(({ span }) => [
    { span: { ...span, end: span.start }, text: "«" },
    { span: { ...span, start: span.end }, text: "»" },
  ]);
  expect(applyEdits(text, marks)).toBe(marked);
  return result;
}

describe("the tree", () => {
  test("has spans, and the file keeps its comments", () => {
    const text = '# top\n{ a ? 1 }: { b.c = f "x${a}" /* why */ ./d; }';
    const { file } = parse(text);
    const nodes: string[] = [];
    walk(file.root, (expr) => nodes.push(`${expr.kind} ${text.slice(expr.start, expr.end)}`));
    expect(nodes.slice(3)).toEqual([
      'apply f "x${a}" /* why */ ./d',
      'apply f "x${a}"',
      "variable f",
      'string "x${a}"',
      "variable a",
      "path ./d",
    ]);
    expect(file.comments.map(({ start, end }) => text.slice(start, end))).toEqual(["# top", "/* why */"]);
    expect(enclosing(file.root, text.indexOf("./d") + 1).map(({ kind }) => kind)).toEqual([
      "function",
      "set",
      "apply",
      "path",
    ]);
  });

  test.each([
    ["''\n  a\n    b\n  ''", "a\n  b\n"],
    ["''\n  ''${a} '''b''' ''\\t''", "${a} ''b'' \t"],
    ["''\n\ta\n''", "\ta\n"],
    ["''\r\n  a\r\n''", "\r\n  a\r\n"],
    ['"a\r\nb\\n$${c}\\q"', "a\nb\n$${c}q"],
    ["https://example.org/a?b=c", "https://example.org/a?b=c"],
  ])("the string %j is %j", (text, value) => {
    expect(parse(text).file.root.parts).toMatchObject([{ text: value }]);
  });

  test("free variables say whether a `with` could supply them", () => {
    const { file } = parse("x: let y = x; inherit a; in [ b y map (with c; d) ]");
    expect(freeVariables(file.root).map(({ name, underWith }) => [name, underWith])).toEqual([
      ["a", false],
      ["b", false],
      ["c", false],
      ["d", true],
    ]);
  });

  test("half-typed text has tokens", () => {
    const kinds = Array.from(tokens('{ a = ./b/${c}.d; # e\n f = "g${h.'), ({ kind }) => kind);
    expect(kinds.join(" ")).toBe('{ name = path ${ name } path ; comment name = " text ${ name .');
  });
});

describe("a grammar mistake gives one error, at its cause", () => {
  test.each([
    ["missing-semicolon", "{\n  a = «1»\n  b.c = 2;\n}", "`;`"],
    ["missing-semicolon", "{ a = { «}» }", "the last one too"],
    ["missing-semicolon", "let a = «1» in a", "`;`"],
    ["missing-semicolon", "{ a = 1«,» b = 2; }", "`;`"],
    ["missing-semicolon", "a: { inherit «a»\n b = 2; }", "`;`"],
    ["missing-semicolon", "{\n  a = with pkg«s» [ x ];\n  b = 1;\n}", "with pkgs;"],
    ["missing-value", "{ «enable»; }", "enable = value;"],
    ["missing-comma", "{ pkg«s» lib }: 1", "{ a, b"],
    ["missing-colon", "{ pkgs, lib «}»\n{ }", "{ a, b }:"],
    ["list-comma", "[ 1«,» 2, 3 ]", "spaces"],
    ["colon-for-equals", '{ "a"«:» 1 }', "name = value;"],
    ["comment-style", "«--» it's \"odd\n{ }", "`#`"],
    ["comment-style", "{\n  a = 1; «//» it's odd\n}", "`#`"],
    ["comment-style", "{ «{-» odd -} }", "`/*`"],
    ["unclosed", "{\n  a = «{»\n    b = 1;\n  c = 2;\n}", "line 5"],
    ["unclosed", '{\n  a = «[»\n    "x"\n  b = 2;\n}', "`]`"],
    ["unclosed", "{\n  a = «(»f x;\n  b = 2;\n}", "`)`"],
    ["unclosed", '{\n  a = «"»x;\n  b = "y";\n}', '`"`'],
    ["unclosed", '{\n  a = "two\n  lines";\n  b = «"»y;\n}', '`"`'],
    ["unclosed", "{\n  a = «''»\n    x\n  b = ''\n    y\n  '';\n}", "`''`"],
    ["unclosed", '{ a = "«${»x"; }', "`}`"],
    ["unclosed", "''«${»#x[@]}''", "shell"],
    ["unclosed", "«let» a = 1; { }", "in value"],
    ["unclosed", "{ «/*» }", "`*/`"],
    ["unexpected", "{\n  a = 1;\n  «}»;\n  b = 2;\n}", "remove it"],
    ["unexpected", "{ a = [ 1 ]«]»; }", "remove it"],
    ["unexpected", "{\n  a = «f»\n    b = 1;\n  };\n}", "braces"],
    ["unexpected", "f «$» x", "f (g x)"],
    ["unexpected", "«\\»x -> x", "x: body"],
    ["unexpected", "{ f «x» = 1; }", "f = x:"],
    ["unexpected", "[ «-»Wall ]", "double quotes"],
    ["unexpected", "a «=» 1;", "braces"],
    ["wrong-quotes", "[ «“a”» ]", "double quotes"],
    ["wrong-quotes", "[ «'a'» ]", "double quotes"],
    ["invisible-character", "{ a =«\u00a0»1; }", "ordinary space"],
    ["invisible-character", "«\ufeff»{ }", "byte-order mark"],
    ["invisible-character", '"a«\0»"', "remove"],
    ["merge-conflict", "{\n«<<<<<<<» ours\n  a = 1;\n=======\n  a = 2;\n>>>>>>> theirs\n}", "keep"],
    ["empty-file", "«»# nothing\n", "{ }"],
    ["needs-parentheses", "[ ] ++ «if» a then b else c", "(if …)"],
    ["keyword-as-name", "{ «with» = 1; }", '"with"'],
    ["chained-comparison", "1 < 2 «<» 3", "&&"],
    ["pipe-operator", "1 «|>» toString", "f x"],
    ["path-slash", "./a«/»", "remove"],
    ["number-out-of-range", "«9223372036854775808»", "9223372036854775807"],
    ["computed-name", "a: { inherit «${a}»; }", "= value;"],
  ])("%s: %j", (code, marked, help) => {
    const { file, diagnostics } = diagnose(marked);
    expect(diagnostics).toMatchObject([{ code: `syntax/${code}`, help: expect.stringContaining(help) }]);
    expect(file).toBeUndefined();
  });

  test("independent mistakes are all reported", () => {
    const marked = "{\n  a = «1»\n  b = f «$» x;\n  c = {\n    d = «;»\n  };\n  e = [ 1«,» 2 ];\n}\n";
    expect(diagnose(marked).diagnostics).toHaveLength(4);
  });
});

describe("what is wrong with names leaves the tree standing", () => {
  test.each([
    ["duplicate-key", "{ a = 1;\n «a» = 2; }", "line 1"],
    ["duplicate-key", "{ a = { b.c = 1; }; a.b.«c» = 2; }", "keep one"],
    ["duplicate-key", "a: { inherit a; «a».b = 1; }", "keep one"],
    ["duplicate-argument", "{ a, «a» }: 1", "remove"],
    ["duplicate-argument", "{ a }@«a»: 1", "remove"],
    ["computed-name", "a: let «${a}» = 1; in a", "fixed name"],
    ["undefined-variable", "[ «pkgs».jq ]", "{ pkgs, ... }:"],
    ["undefined-variable", "let version = 1; in «verison»", "`version`"],
    ["undefined-variable", "«True»", "`true`"],
    ["undefined-variable", "«readFile» ./a", "builtins.readFile"],
    ["undefined-variable", "''${«HOME»}''", "''${HOME}"],
    ["undefined-variable", "«ghc912»", '"ghc912"'],
    ["undefined-variable", "1 -- «remark»", "`#`"],
  ])("%s: %j", (code, marked, help) => {
    const { file, diagnostics } = diagnose(marked);
    expect(diagnostics).toMatchObject([{ code: `syntax/${code}`, help: expect.stringContaining(help) }]);
    expect(file).toBeDefined();
  });

  test("all are reported", () => {
    expect(diagnose("{ a = «x»; «a» = «y»; b = { c = 1; «c» = 2; }; }").diagnostics).toHaveLength(4);
  });
});

test.each([
  ["[ 1, 2,3, ]", "[ 1 2 3 ]", true],
  ["f: [ f 1, 2 ]", "f: [ f 1 2 ]", false],
  ["{ a =\u00a01; }", "{ a = 1; }", true],
  ["./a/", "./a", true],
  ["{ a = 1 }", "{ a = 1; }", false],
  ["{ lib }: pkgs", "{ lib, pkgs }: pkgs", false],
])("the fix for %j gives %j", (text, mended, certain) => {
  const [{ fix }] = parse(text).diagnostics;
  expect([applyEdits(text, fix.edits), fix.certain]).toEqual([mended, certain]);
});

describe("limits", () => {
  const nested = (before: string, after: string) => (count: number) => `${before.repeat(count)}1${after.repeat(count)}`;
  const shapes = {
    lists: nested("[", "]"),
    parentheses: nested("(", ")"),
    sets: nested("{a=", ";}"),
    strings: nested('"${', '}"'),
    "indented strings": nested("''${", "}''"),
    "computed keys": nested("{${", "}=1;}"),
    "inherit sources": nested("{inherit(", ");}"),
    defaults: nested("{a?", "}:1"),
    functions: nested("a: ", ""),
    lets: nested("let a=1; in ", ""),
    conditions: nested("if 1 then 1 else ", ""),
    negations: nested("!", ""),
    fallbacks: nested("map.a or ", ""),
    sums: nested("1 + ", ""),
    implications: nested("1 -> ", ""),
    concatenations: nested("1 ++ ", ""),
    arguments: nested("1 ", ""),
    tests: nested("", " ? a"),
    selections: (count: number) => `map${".a".repeat(count)}`,
    keys: (count: number) => `{ a${".a".repeat(count)} = 1; }`,
  };

  test.each(Object.entries(shapes))("%s", (_, shape) => {
    const { file, diagnostics } = parse(shape(MAX_NESTING / 2 - 1));
    expect(diagnostics).toEqual([]);
    walk(file.root, () => true);
    for (const count of [MAX_NESTING + 1, 100_000]) {
      expect(parse(shape(count))).toMatchObject({ file: undefined, diagnostics: [{ code: "limit/nesting" }] });
    }
  });

  test("a chain may be twice as long as brackets are deep", () => {
    expect(parse(shapes.concatenations(MAX_NESTING - 1)).diagnostics).toEqual([]);
  });

  test("short chains inside each other add up", () => {
    expect(parse(nested("(", `${" + 1".repeat(100)})`)(100)).diagnostics).toMatchObject([{ code: "limit/nesting" }]);
  });

  test("width is not depth", () => {
    const bindings = Array.from({ length: 40_000 }, (_, index) => `a.b${index} = [ 1 ];`);
    expect(parse(`{ ${bindings.join(" ")} }`).diagnostics).toHaveLength(0);
    // More children than a call can take as arguments, which bindings cannot reach within the limit on tokens.
    expect(parse(`[ ${"1 ".repeat(200_000)}]`).diagnostics).toHaveLength(0);
  });

  test("errors are capped", () => {
    expect(parse(`{ ${"a = 1\n".repeat(5000)} }`).diagnostics).toHaveLength(MAX_SYNTAX_ERRORS);
    expect(parse(`[ ${"a ".repeat(5000)} ]`).diagnostics).toHaveLength(MAX_SYNTAX_ERRORS);
  });
});

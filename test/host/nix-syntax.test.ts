import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import type { Expr } from "../../src/nix/ast.ts";
import { parseNix } from "../../src/nix/parse.ts";
import { nixPath, printNix } from "../../src/nix/print.ts";
import { fuzzRuns, fuzzScale } from "../support/fuzz.ts";
import { nixInstantiate, nixJson, outputOf } from "../support/nix.ts";
import { mutatedProgram, nixData, operatorChain, program, stringLiteral, tokenSoup } from "../support/nix-programs.ts";

const sample = <Value>(arbitrary: fc.Arbitrary<Value>, count: number) => fc.sample(arbitrary, fuzzRuns(count));

const folder = realpathSync(mkdtempSync(join(tmpdir(), "nix-syntax-")));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(text: string, name = "input.nix"): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const parse = (text: string) => parseNix({ path: "input.nix", text });
const accepts = (text: string) => parse(text).diagnostics.length === 0;
const evaluated = (text: string) => nixJson(["eval", "--json", "--file", saved(text)]);
const parsedByNix = (texts: readonly string[]) =>
  nixInstantiate(["--parse", ...texts.map((text, index) => saved(text, `${index}.nix`))]);
const nixAccepts = (text: string) => parsedByNix([text]).status === 0;

/** Nix stops at the first file that it refuses, so those that should pass share one run. */
function disagreements(texts: readonly string[], refusalsToAsk: number): string[] {
  const unique = [...new Set(texts)];
  const accepted = unique.filter(accepts);
  const refused = unique.filter((text) => !accepts(text)).slice(0, refusalsToAsk * fuzzScale);
  expect(accepted.length).toBeGreaterThan(5);
  expect(refused.length).toBeGreaterThan(5);
  const allPass = parsedByNix(accepted).status === 0;
  return [
    ...(allPass ? [] : accepted.filter((text) => !nixAccepts(text)).map((text) => `only we accept: ${text}`)),
    ...refused.filter(nixAccepts).map((text) => `only Nix accepts: ${text}`),
  ];
}

describe("the parser accepts what Nix accepts", () => {
  test.each([
    ["programs by the grammar", program.map((text) => `a: b: ${text}`)],
    ["mutated programs", mutatedProgram.map((text) => `with 1; ${text}`)],
    ["runs of tokens", tokenSoup.map((text) => `with 1; ${text}`)],
    ["chains of operators", operatorChain.map((text) => `with 1; ${text}`)],
    ["strings", stringLiteral],
  ])("%s", (_, texts) => {
    expect(disagreements(sample(texts, 400), 30)).toEqual([]);
  });

  test("corners of the language", () => {
    const corners = [
      ...[
        "./a//b",
        "./a//b${a}",
        "./a///b${a}",
        "./a/${a}/",
        "./${a}//b",
        "/${a}",
        "~/${a}",
        "~",
        "./",
        "a//a",
        "<a/>",
      ],
      ...["0.", "00.5", "1.e3", "1.0e-320", "0.0e-999", "1.0e309", "9223372036854775807", "9223372036854775808"],
      ...["a ? b ? c", "a == a == a", "a < a == a < a", "a < !a < a", "-- a", "[ -1 ]", "a |> a", "a.or or a", "a or"],
      ...[
        "{ a, ... , }: a",
        "{ , }: a",
        "{ or }: 1",
        "{ or = 1; }",
        "let in a",
        "let { ${a} = 1; }",
        "__curPos",
        "__nope",
      ],
      ...["{ b = { c = 1; }; b = { d = 1; }; }", "{ b.c = 1; b = ({ c = 1; }); }", "{ inherit a; a.b = 1; }"],
      ...["{ b = rec { c = 1; }; b.d = c; }", "{ b.d = 1; b = rec { c = 1; e = c; }; }", "rec { inherit b; }"],
      ...["let ${''b''} = 1; in b", "let ${''b''$''} = 1; in a", 'let ${("b")} = 1; in b', 'let "${"b"}" = 1; in a'],
      ...["\ufeffa", "a /* open", "a /**/", "a /*/", "a # \r b"],
    ];
    expect(
      disagreements(
        corners.map((text) => `a: ${text}`),
        corners.length,
      ),
    ).toEqual([]);
  });
});

/** The tree of an operator chain, with every grouping spelt out. */
function grouped(expr: Expr, text: string): string {
  const show = (inner: Expr) => grouped(inner, text);
  if (expr.kind === "binary") return `(${show(expr.left)} ${expr.operator} ${show(expr.right)})`;
  if (expr.kind === "unary") return `(${expr.operator} ${show(expr.operand)})`;
  if (expr.kind === "has") return `(${show(expr.subject)} ? b)`;
  if (expr.kind === "with") return `with 1; ${show(expr.body)}`;
  return `(${text.slice(expr.start, expr.end)})`;
}

test("operators group as in Nix", () => {
  const chains = sample(operatorChain, 600)
    .map((chain) => `with 1; ${chain}`)
    .filter(accepts);
  const ours = chains.map((text) => grouped(parse(text).file.root, text));
  expect(chains.length).toBeGreaterThan(100);
  expect(outputOf(parsedByNix(ours))).toEqual(outputOf(parsedByNix(chains)));
});

test("strings have the value that Nix gives them", () => {
  const literals = sample(stringLiteral, 3000).flatMap((text) => {
    const { file, diagnostics } = parse(text);
    if (diagnostics.length > 0 || file.root.kind !== "string" || file.root.end < text.length) return [];
    const { parts } = file.root;
    if (parts.some((part) => part.kind !== "text" && text.slice(part.start, part.end) !== '${"x"}')) return [];
    return [{ text, value: parts.map((part) => (part.kind === "text" ? part.text : "x")).join("") }];
  });
  const values = evaluated(`[ ${literals.map(({ text }) => text).join("\n")} ]`);
  expect(literals.length).toBeGreaterThan(500);
  expect(literals).toEqual(literals.map(({ text }, index) => ({ text, value: values[index] })));
});

describe("a printed value reads back the same in Nix", () => {
  test.each([false, true])("dotted: %s", (dotted) => {
    const values = sample(nixData, 2000);
    expect(evaluated(printNix(values, 0, { dotted }))).toEqual(values);
  });

  test("the ends of the integers", () => {
    const printed = printNix([2n ** 63n - 1n, -(2n ** 63n)]);
    expect(evaluated(`map toString ${printed}`)).toEqual(["9223372036854775807", "-9223372036854775808"]);
  });

  test("paths", () => {
    const paths = [".", "..", "../..", "a", "a/b.c/", "a b", "../é/${x}", "../a", "1.5", "a'b"];
    expect(evaluated(`map toString ${printNix(paths.map(nixPath))}`)).toEqual(
      paths.map((path) => resolve(folder, path)),
    );
  });
});

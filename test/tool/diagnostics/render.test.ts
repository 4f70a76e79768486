import { stripVTControlCharacters } from "node:util";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { error, warning } from "../../../src/diagnostics/diagnostic.ts";
import { renderGithub } from "../../../src/diagnostics/render/github.ts";
import { renderJson } from "../../../src/diagnostics/render/json.ts";
import { renderSarif } from "../../../src/diagnostics/render/sarif.ts";
import { sortDiagnostics } from "../../../src/diagnostics/render/sort.ts";
import { summaryLine } from "../../../src/diagnostics/render/summary.ts";
import { renderText } from "../../../src/diagnostics/render/text.ts";
import { wholeFile } from "../../../src/diagnostics/source.ts";

/** The span that « and » mark. */
function marked(text, path = "nix/shell.nix") {
  return { source: { path, text: text.replace(/[«»]/g, "") }, start: text.indexOf("«"), end: text.indexOf("»") - 1 };
}
const snippet = (text) =>
  renderText([error("a/b", marked(text), "m", "h")])
    .split("\n")
    .slice(3, -2);

const MISSPELT = error(
  "shell/unknown-option",
  marked("{ pkgs }:\n\n{\n  «packges» = [ pkgs.jq ];\n}\n"),
  "`packges` is not an option of the shell",
  "the closest option is `packages`",
);
const UNTRACKED = warning("git/untracked", wholeFile("a, b:é.nix"), "100% untracked", "run\ngit add");
const SUMMARY = { errors: 1, warnings: 0, valuesChecked: 11, valuesUndecided: 2 };

describe("text", () => {
  test("shows a snippet, or only the name of a whole file", () => {
    expect(
      renderText([MISSPELT, UNTRACKED]),
    ).toBe(`error[shell/unknown-option]: \`packges\` is not an option of the shell
  --> nix/shell.nix:4:3
   |
 4 |   packges = [ pkgs.jq ];
   |   ^^^^^^^
   = help: the closest option is \`packages\`

warning[git/untracked]: 100% untracked
  --> a, b:é.nix
   = help: run
           git add
`);
  });

  test("colour adds nothing but colour", () => {
    const coloured = renderText([MISSPELT], { colour: true });
    expect(coloured).toContain("\x1b[1;31merror");
    expect(stripVTControlCharacters(coloured)).toBe(renderText([MISSPELT]));
  });

  test.each([
    ["tabs", "\t«a»\r\n", [" 1 |     a", "   |     ^"]],
    ["wide and combining characters", "日本😀e\u0301 «語»", [" 1 | 日本😀e\u0301 語", "   |         ^^"]],
    ["control characters", "\x1b[2J\u202e«a»", [" 1 | ␛[2J\ufffda", "   |      ^"]],
    ["the end of the file", "a\n«»", [" 2 |", "   | ^"]],
    ["a span that ends with its line", "«a\n»b", [" 1 | a", "   | ^"]],
    ["a wide margin", `${"\n".repeat(99)}«a»`, ["100 | a", "    | ^"]],
    ["two lines", "a «[\n  b ]»;", [" 1 | a [", "   |   ^", " 2 |   b ];", "   |   ^^^"]],
    ["many lines", "«[\n\nb\nc\n]»", [" 1 | [", "   | ^", " 2 |", "...", " 5 | ]", "   | ^"]],
  ])("underlines with %s", (_, text, lines) => {
    expect(snippet(text)).toEqual(lines);
  });

  test("cuts a long line around the span", () => {
    const [line, carets] = snippet(`${"a".repeat(100_000)}«HERE»${"b".repeat(100_000)}`);
    expect(line).toMatch(/^ 1 \| …a{40}HEREb{76}…$/);
    expect(carets.indexOf("^^^^")).toBe(line.indexOf("HERE"));
  });

  test("any span of any text is shown with no control character", () => {
    const text = fc.string({ unit: fc.constantFrom(..."a \t\r\n\0\x1b\x9b😀") });
    const property = fc.property(text, fc.nat(20), fc.nat(20), (content, start, end) => {
      const span = { source: { path: content, text: content }, start, end };
      expect(renderText([error("a/b", span, content, content)]).replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
    });
    fc.assert(property, { seed: 7, numRuns: 300 });
  });
});

test("the summary line", () => {
  expect(summaryLine({ ...SUMMARY, warnings: 2 })).toBe(
    "1 error, 2 warnings (11 values checked, 2 undecided without Nix)",
  );
  expect(summaryLine({ errors: 0, warnings: 0, valuesChecked: 1, valuesUndecided: 0 })).toBe(
    "no problems (1 value checked)",
  );
});

test("JSON", () => {
  const { code, severity, message, help } = MISSPELT;
  const place = { file: "nix/shell.nix", line: 4, column: 3, endLine: 4, endColumn: 10 };
  expect(JSON.parse(renderJson([MISSPELT], SUMMARY))).toEqual({
    diagnostics: [{ code, severity, message, help, ...place }],
    summary: SUMMARY,
  });
});

test("GitHub commands are escaped and placed in the repository", () => {
  expect(renderGithub([error("a/b", MISSPELT.span, "m", "h"), UNTRACKED], { prefix: "pkg" })).toBe(
    "::error file=pkg/nix/shell.nix,line=4,endLine=4,col=3,endColumn=10,title=a/b::m%0Ahelp: h\n" +
      "::warning file=pkg/a%2C b%3Aé.nix,title=git/untracked::100%25 untracked%0Ahelp: run%0Agit add\n",
  );
});

test("SARIF", () => {
  const explain = (code) => (code === "git/untracked" ? "Nix cannot\nsee `a.nix`. Add it.\n\nMore." : undefined);
  const log = JSON.parse(renderSarif([MISSPELT, UNTRACKED], { version: "1.2.3", prefix: "pkg", describe: explain }));
  const [{ tool, results }] = log.runs;
  expect([log.version, tool.driver.version]).toEqual(["2.1.0", "1.2.3"]);
  expect(results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex].id)).toEqual([MISSPELT.code, UNTRACKED.code]);
  expect(tool.driver.rules[0].shortDescription.text).toBe("Nix cannot see `a.nix`.");
  expect(results.map(({ locations }) => locations[0].physicalLocation)).toMatchObject([
    { region: { startLine: 4, startColumn: 3, endLine: 4, endColumn: 10 } },
    { artifactLocation: { uri: "pkg/a%2C%20b%3A%C3%A9.nix" } },
  ]);
});

test("sorting goes by file and place, and drops exact repeats", () => {
  const earlier = error("a/b", marked("«a»"), "m", "h");
  const reworded = { ...MISSPELT, message: "other" };
  const sorted = sortDiagnostics([MISSPELT, reworded, earlier, { ...MISSPELT }, UNTRACKED]);
  expect(sorted).toEqual([UNTRACKED, earlier, MISSPELT, reworded]);
});

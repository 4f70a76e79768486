import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseNix } from "../../../src/nix/parse.ts";
import { tokens } from "../../../src/nix/syntax/tokens.ts";
import { children, walk } from "../../../src/nix/syntax/walk.ts";
import { fuzzRuns } from "../../support/fuzz.ts";
import { mutatedProgram, program, stringLiteral, tokenSoup } from "../../support/nix-programs.ts";

const halfTyped = fc.tuple(program, fc.nat()).map(([text, cut]) => text.slice(0, cut % (text.length + 1)));
const anyText = fc.oneof(mutatedProgram, halfTyped, tokenSoup, stringLiteral, fc.string({ unit: "binary" }));
const holds = (texts: fc.Arbitrary<string>, check: (text: string) => void) =>
  fc.assert(fc.property(texts, check), fuzzRuns(2000));

test("any text gives a tree or a documented error inside the text", () => {
  const manual = readFileSync(new URL("../../../docs/diagnostics/syntax.md", import.meta.url), "utf8");
  holds(anyText, (text) => {
    const { file, diagnostics } = parseNix({ path: "a.nix", text });
    expect(file !== undefined || diagnostics.length > 0).toBe(true);
    for (const { code, span } of diagnostics) {
      expect(manual).toContain(`## ${code}\n`);
      expect(0 <= span.start && span.start <= span.end && span.end <= text.length).toBe(true);
    }
  });
});

test("the tokens of any text cover all but its white space, once", () => {
  holds(anyText, (text) => {
    const covered = Array.from(tokens(text), ({ start, end }) => text.slice(start, end)).join("");
    expect(covered.replace(/[ \t\r\n]/g, "")).toBe(text.replace(/[ \t\r\n]/g, ""));
  });
});

test("children lie inside their parent, in order", () => {
  holds(program, (text) => {
    const { file } = parseNix({ path: "a.nix", text });
    fc.pre(file !== undefined);
    walk(file.root, (expr) => {
      const bounds = [expr.start, ...children(expr).flatMap(({ start, end }) => [start, end]), expr.end];
      expect(bounds).toEqual(bounds.toSorted((a, b) => a - b));
    });
  });
});

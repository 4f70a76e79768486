import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluateExpression } from "../support/evaluation.ts";
import { askNix, claimsOf } from "../support/evaluation-claims.ts";
import { compareWithNix, programs } from "../support/evaluation-programs.ts";
import { fuzzRuns } from "../support/fuzz.ts";

test("the comparison notices a wrong claim and a failure", () => {
  const claims = claimsOf(evaluateExpression("{ a = [ 1 (if u then 2 else 3) ]; }").value);
  const values = ["{ a = [ 1 3 ]; }", "{ a = [ 1 4 ]; }", "{ a = [ 1 2 ]; b = 1; }", "{ }.a", "{ a = [ 1 2 ]; }"];
  expect(askNix(values.map((value) => `${claims} (${value})`))).toEqual([true, false, false, undefined, true]);
});

test("what is decided holds in Nix, and what is reported fails there, whatever the unknowns are", () => {
  const { runs, wrong, values, failures } = compareWithNix(fc.sample(programs(false), fuzzRuns(1500, 20261221)));
  console.log(`${runs} runs: ${values} known values and ${failures} failures compared`);
  expect(wrong.slice(0, 5)).toEqual([]);
  expect(values).toBeGreaterThan(runs / 3);
  expect(failures).toBeGreaterThan(runs / 20);
});

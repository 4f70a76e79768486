import fc from "fast-check";
import { expect, test } from "vitest";
import { nearest } from "../../../src/diagnostics/nearest.ts";

/** The definition, with no table and no early end. */
function edits(a, b) {
  if (a === "" || b === "") return a.length + b.length;
  const isSwap = a[0] === b[1] && a[1] === b[0];
  return Math.min(
    edits(a.slice(1), b) + 1,
    edits(a, b.slice(1)) + 1,
    edits(a.slice(1), b.slice(1)) + (a[0] === b[0] ? 0 : 1),
    isSwap ? edits(a.slice(2), b.slice(2)) + 1 : Infinity,
  );
}

test("the nearest name is the first with the fewest edits, within the limit", () => {
  const name = fc.stringMatching(/^[abc]{0,5}$/);
  const holds = (word, names, limit) => {
    const distances = names.map((one) => edits(word, one));
    const least = Math.min(...distances);
    expect(nearest(word, names, limit)).toBe(least <= limit ? names[distances.indexOf(least)] : undefined);
  };
  fc.assert(fc.property(name, fc.array(name, { maxLength: 5 }), fc.nat(3), holds), { seed: 1, numRuns: 500 });
});

test("a name of more than 255 characters is not suggested, nor one after the first 5,000", () => {
  expect(nearest("a".repeat(254), ["a".repeat(255)])).toHaveLength(255);
  expect(nearest("a".repeat(255), ["a".repeat(256)])).toBeUndefined();
  expect(nearest("shel", [...Array(4999).fill("other"), "shell"])).toBe("shell");
  expect(nearest("shel", [...Array(5000).fill("other"), "shell"])).toBeUndefined();
});

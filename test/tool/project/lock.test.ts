import fc from "fast-check";
import { expect, test } from "vitest";
import { positionAt, textOf } from "../../../src/diagnostics/source.ts";
import { outlineJson, parseJson } from "../../../src/project/json-outline.ts";
import { printLock, reachableNodes, readLock, resolveInput } from "../../../src/project/lock.ts";
import { openDisk } from "../../../src/project/open-disk.ts";
import { fuzzRuns } from "../../support/fuzz.ts";
import { makeTree } from "../../support/tree.ts";

const pinned = (repo, inputs) => ({
  inputs,
  locked: { lastModified: 1, owner: "example", repo, rev: "a".repeat(40), type: "github" },
  original: { owner: "example", repo, type: "github" },
});
const NODES = {
  hackage: pinned("hackage"),
  "haskell-nix": pinned("haskell.nix", { hackage: ["hackage"], nixpkgs: "nixpkgs", self: [] }),
  nixpkgs: pinned("nixpkgs"),
  root: { inputs: { hackage: "hackage", "haskell-nix": "haskell-nix", nixpkgs: ["haskell-nix", "nixpkgs"] } },
};
const lockText = (nodes = {}, version = 7) =>
  `${JSON.stringify({ nodes: { ...NODES, ...nodes }, root: "root", version }, null, 2)}\n`;
const withRoot = (inputs) => lockText({ root: { inputs } });
const read = (text) => readLock(openDisk(".", new Map([["flake.lock", text]])));

test("resolves inputs through follows", () => {
  const { lock, diagnostics } = read(lockText({ unused: "anything" }));
  expect(diagnostics).toEqual([]);
  const paths = [["haskell-nix", "hackage"], ["nixpkgs"], ["haskell-nix", "self"], ["absent"], ["constructor"]];
  expect(paths.map((path) => resolveInput(lock, path)?.key)).toEqual([
    "hackage",
    "nixpkgs",
    "root",
    undefined,
    undefined,
  ]);
  expect([...reachableNodes(lock)]).toEqual(["root", "hackage", "haskell-nix", "nixpkgs"]);
  const span = lock.spanOf("hackage");
  expect([textOf(span), positionAt(span.source, span.start).line]).toEqual(['"hackage"', 3]);
});

test("no lock file is no problem", () => {
  expect(read(null)).toEqual({ lock: undefined, diagnostics: [] });
});

test.each([
  ["lock/invalid-json", "", "", "empty"],
  ["lock/invalid-json", lockText().replace('"version": 7', '"version": 7,'), ",", "no comma"],
  ["lock/invalid-json", lockText().replace('"root",', '"root"'), '"version"', "expected `,` or `}`"],
  ["lock/invalid-json", `// pins\n${lockText()}`, "//", "no comments"],
  ["lock/invalid-json", lockText().slice(0, -3), "7", "ends before"],
  ["lock/invalid-json", "[".repeat(100_000), "[", "ends before"],
  ["lock/merge-conflict", lockText().replace("\n", "\r\n<<<<<<< HEAD\r\n"), "<<<<<<< HEAD", "merge conflict"],
  ["lock/unsupported-version", lockText({}, 4), '"version"', "version 4"],
  ["lock/unsupported-version", lockText({}, 8), '"version"', "version 8"],
  ["lock/bad-shape", "[]", "[", "not a JSON object"],
  ["lock/bad-shape", lockText({ nixpkgs: {} }), '"nixpkgs"', "lacks `locked`"],
  ["lock/bad-shape", lockText().replace(": 1,", ': "1",'), '"lastModified"', "whole number"],
  ["lock/bad-shape", withRoot({ a: 1 }), '"a"', "neither a name"],
  ["lock/bad-shape", withRoot({ a: "root" }), '"a"', "back to the root"],
  ["lock/missing-node", withRoot({ a: "toString" }), '"a"', "`toString`"],
  ["lock/follows-cycle", withRoot({ a: ["b"], b: ["a"] }), '"a"', "circle"],
  ["lock/dangling-follows", withRoot({ a: ["b", "c"] }), '"a"', "`b/c`"],
])("%s, case %#", (code, text, marked, words) => {
  const { lock, diagnostics } = read(text);
  expect(diagnostics).toMatchObject([{ code, message: expect.stringContaining(words) }]);
  expect(textOf(diagnostics[0].span)).toBe(marked);
  expect(lock === undefined).toBe(diagnostics[0].severity === "error");
});

test("long and doubling chains of follows are resolved", () => {
  const inputs = { i50000: [] };
  for (let index = 0; index < 50_000; index++) inputs[`i${index}`] = [`i${index + 1}`, `i${index + 1}`];
  expect(resolveInput(read(withRoot(inputs)).lock, ["i0"]).key).toBe("root");
});

test("a UTF-16 lock is read and reported, and a UTF-8 mark passes as it does in Nix", () => {
  const saved = (encoding) =>
    readLock(openDisk(makeTree({ "flake.lock": Buffer.from(`\ufeff${lockText()}`, encoding) })));
  expect(saved("utf8").diagnostics).toEqual([]);
  expect(saved("utf16le").diagnostics).toMatchObject([{ code: "lock/encoding", fix: { kind: "resave" } }]);
  expect(printLock(saved("utf16le").lock)).toBe(lockText());
});

test("prints keys in byte order, numbers among them", () => {
  const text = printLock({ version: 7, root: "root", nodes: { root: { inputs: { a: [], 9: [], B: [], 10: [] } } } });
  expect(text.match(/"\w+"(?=:)/g).join("")).toBe('"nodes""root""inputs""10""9""B""a""root""version"');
});

test("a mangled lock is read or explained, and its faults are those of JSON.parse", () => {
  const piece = fc.constantFrom("", ...'{}[],:"\\\n\t-0.e', "null", "[]", "{}", '"root"', '["nixpkgs"]', "\u00a0");
  const edits = fc.array(fc.tuple(fc.nat(lockText().length), fc.nat(12), piece), { minLength: 1, maxLength: 3 });
  const property = fc.property(edits, (list) => {
    const text = list.reduce(
      (at, [start, cut, added]) => at.slice(0, start) + added + at.slice(start + cut),
      lockText(),
    );
    const { lock, diagnostics } = read(text);
    expect(lock === undefined).toBe(diagnostics.some(({ severity }) => severity === "error"));
    expect(outlineJson({ path: "", text }).fault === undefined).toBe(parseJson(text) !== undefined);
    for (const { span } of diagnostics) expect(span.start <= span.end && span.end <= text.length).toBe(true);
  });
  fc.assert(property, fuzzRuns(1000, 7));
});

test("any value in any place is read or explained", () => {
  const count = lockText().split(": ").length - 1;
  const property = fc.property(fc.nat(count), fc.jsonValue({ maxDepth: 2 }), (place, value) => {
    let seen = 0;
    const { lock, diagnostics } = read(
      JSON.stringify(JSON.parse(lockText()), (_, old) => (seen++ === place ? value : old)),
    );
    if (lock) expect(read(printLock(lock)).lock).toBeDefined();
    else expect(diagnostics[0].code).toMatch(/^lock\//);
  });
  fc.assert(property, fuzzRuns(1000, 7));
});

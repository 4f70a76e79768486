import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { allCodes } from "../../src/explain/codes.ts";
import { componentNames } from "../../src/explain/explain.ts";
import { installedPath } from "../../src/installation.ts";

const page = readFileSync(installedPath("docs", "mistakes.md"), "utf8");
const rows = [...page.matchAll(/^\| (\d+) \|.*?\| (\w+) \|(.*?)\|(.*)\|$/gm)].map(
  ([, number, verdict, codes, notes]) => ({
    number: Number(number),
    verdict,
    codes: codes.match(/[\w-]+\/[\w-]+/g) ?? [],
    notes: notes.trim(),
  }),
);
const withVerdict = (wanted) => rows.filter(({ verdict }) => verdict === wanted);

test("the page lists sixty kinds, and its totals add up", () => {
  expect(rows.map(({ number }) => number)).toEqual(Array.from({ length: 60 }, (_, index) => index + 1));
  for (const { verdict } of rows) expect(page).toContain(`| ${verdict} | ${withVerdict(verdict).length} |`);
});

test("every code on it exists", () => {
  const known = new Set(allCodes(componentNames()));
  expect(rows.flatMap(({ codes }) => codes).filter((code) => !known.has(code))).toEqual([]);
});

test("each verdict has its code, its test or its reason", () => {
  expect(withVerdict("caught").filter(({ codes }) => codes.length === 0)).toEqual([]);
  expect(withVerdict("undecidable").filter(({ notes }) => notes === "")).toEqual([]);
  for (const { notes } of withVerdict("impossible")) {
    const [, title, path] = /\[(.+)\]\((.+)\)/.exec(notes);
    expect(readFileSync(installedPath("docs", path), "utf8")).toContain(`("${title}`);
  }
});

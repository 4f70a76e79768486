import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ANY_COMPONENT, codePages, explainCode } from "../../src/explain/codes.ts";
import { componentNames } from "../../src/explain/explain.ts";
import { installedPath } from "../../src/installation.ts";

const textsIn = (folder, ending) =>
  readdirSync(installedPath(folder), { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => readFileSync(join(installedPath(folder), name), "utf8"));

const source = textsIn("src", ".ts").join("\n");
const headings = textsIn("docs/diagnostics", ".md").flatMap((text) => text.match(/(?<=^## )\S+\/\S+/gm) ?? []);

test("every code in the source has a page", () => {
  const areas = new Set([...headings.map((code) => code.split("/")[0]), ...componentNames()]);
  const reported = [...source.matchAll(/\b(?:error|warning)\(\s*"([\w-]+\/[\w-]+)"/g)].map(([, code]) => code);
  // A code that is passed on in a variable is known by its area, unless it is the name of a skeleton.
  const passedOn = [...source.matchAll(/"(([\w-]+)\/[a-z0-9-]+)"/g)]
    // haskell-nix is also an input, whose own inputs are written in the same way.
    .filter(([, code, area]) => areas.has(area) && !code.startsWith("haskell-nix/nixpkgs"))
    .map(([, code]) => code)
    .filter(
      (code) => !readdirSync(installedPath("skeletons"), { recursive: true }).some((path) => path.includes(code)),
    );
  expect(reported.length).toBeGreaterThan(50);
  const missing = [...new Set([...reported, ...passedOn])].filter((code) => !explainCode(code, componentNames()));
  expect(missing).toEqual([]);
});

test("every page is of a code in the source", () => {
  const isReported = (code) => {
    const [area, kind] = code.split("/");
    const isComposed =
      source.includes(`}/${kind}\``) || (source.includes(`\`${area}/\${`) && source.includes(`"${kind}"`));
    return area === ANY_COMPONENT ? isComposed : source.includes(`"${code}"`) || isComposed;
  };
  expect(headings.filter((code) => !isReported(code))).toEqual([]);
});

test("no code has two pages, or an empty one", () => {
  expect(headings.filter((code, index) => headings.indexOf(code) !== index)).toEqual([]);
  expect([...codePages()].filter(([, page]) => page.length < 20)).toEqual([]);
});

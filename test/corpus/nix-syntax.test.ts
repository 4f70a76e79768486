import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { parseNix } from "../../src/nix/parse.ts";
import { nixInstantiate } from "../support/nix.ts";

function nixFilesIn(checkout: string): string[] {
  const upstream = process.env.IOG_FLAKE_UPSTREAM;
  if (!upstream) throw new Error("set IOG_FLAKE_UPSTREAM to a folder with checkouts named `nix` and `nixpkgs`");
  return readdirSync(join(upstream, checkout), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name.endsWith(".nix"))
    .map((entry) => join(entry.parentPath, entry.name));
}

const accepts = (path: string) => parseNix({ path, text: readFileSync(path, "utf8") }).diagnostics.length === 0;
const nixAccepts = (path: string) => nixInstantiate(["--parse", path]).status === 0;

test.each([
  ["parse-okay", true],
  ["parse-fail", false],
  ["eval-okay", true],
])("the parser agrees with Nix on its own %s files", (prefix, verdict) => {
  const files = nixFilesIn("nix/tests/functional/lang").filter((path) => basename(path).startsWith(`${prefix}-`));
  expect(files.length).toBeGreaterThan(10);
  expect(files.filter((path) => accepts(path) !== verdict)).toEqual([]);
  expect(files.filter((path) => nixAccepts(path) !== verdict)).toEqual([]);
});

test("the parser accepts every file of nixpkgs that Nix accepts", () => {
  const files = nixFilesIn("nixpkgs");
  expect(files.length).toBeGreaterThan(10_000);
  expect(files.filter((path) => !accepts(path)).filter(nixAccepts)).toEqual([]);
});

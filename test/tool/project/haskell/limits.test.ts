import fc from "fast-check";
import { expect, test } from "vitest";
import { readHaskellProject } from "../../../../src/project/haskell/read.ts";
import { openDisk } from "../../../../src/project/open-disk.ts";
import { damaged, fuzzRuns } from "../../../support/fuzz.ts";
import { cabalFile, folderWith, meaning, read } from "./project-on-disk.ts";
import { CABAL_FILE, CABAL_PROJECT, PACKAGE_YAML, STACK_YAML } from "./samples.ts";

const MANY = 100_000;
const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");
const library = (body) => cabalFile("p", `library\n  ${body}`);

test.each([
  ["braces", "p.cabal", library("if true {".repeat(MANY)), "cabal/too-deep"],
  ["indentation", "cabal.project", lines(500, (n) => `${" ".repeat(n)}if true`), "cabal/too-deep"],
  ["elif", "cabal.project", `if true\n${"elif true\n".repeat(MANY)}`, "cabal/too-deep"],
  ["parentheses", "p.cabal", library(`if ${"(".repeat(MANY)}`), "cabal/bad-condition"],
  ["negations", "p.cabal", library(`if ${"!".repeat(MANY)}true`), "cabal/bad-condition"],
  ["a range", "p.cabal", library(`if impl(ghc ${"(".repeat(MANY)})`), "cabal/bad-condition"],
  ["glob choices", "cabal.project", `packages: x${"{a,b}".repeat(60)}`, "cabal/too-deep"],
  ["YAML brackets", "stack.yaml", `packages: ${"[".repeat(MANY)}`, "stack/bad-yaml"],
  ["YAML maps", "package.yaml", `a: ${"{a: ".repeat(MANY)}`, "stack/bad-yaml"],
  ["YAML indentation", "package.yaml", lines(900, (n) => `${" ".repeat(n)}a:`), "stack/bad-yaml"],
])("endless nesting of %s is refused", (_, file, text, code) => {
  expect(read({ [file]: text }).diagnostics.map((problem) => problem.code)).toEqual([code]);
});

test("imports that double at each step are refused", () => {
  const step = (n) => [`f${n}`, `if os(a)\n  import: f${n + 1}\nelse\n  import: f${n + 1}`];
  const files = Object.fromEntries(Array.from({ length: 40 }, (_, n) => step(n)));
  const project = read({ ...files, f40: "", "cabal.project": "import: f0" });
  expect(project.diagnostics.map((problem) => problem.code)).toEqual(["cabal/too-deep"]);
});

test("common stanzas and YAML aliases that double at each step still end", () => {
  const commons = lines(60, (n) => `common c${n + 1}\n  if os(a)\n    import: c${n}\n  else\n    import: c${n}`);
  const cabal = cabalFile("p", `common c0\n  build-depends: base\n${commons}\nlibrary\n  import: c60`);
  const anchors = lines(60, (n) => `_${n + 1}: &c${n + 1} { condition: true, when: [*c${n}, *c${n}] }`);
  const hpack = `_0: &c0 { condition: true, dependencies: base }\n${anchors}\nlibrary: *c60`;
  for (const files of [{ "p.cabal": cabal }, { "package.yaml": hpack }]) {
    expect(read(files).packages[0].components[0].details.buildDepends[0].value).toBe("base");
  }
});

test("a very long list is read whole", () => {
  const [pkg] = read({ "p.cabal": library(`exposed-modules: ${"A ".repeat(2 * MANY)}`) }).packages;
  expect(pkg.components[0].details.modules).toHaveLength(2 * MANY);
});

const PIECES = [
  ..."{}()[]:,\"'\\*&!|#- \t\r\né",
  "--",
  "\n  ",
  "if ",
  "else",
  "import: ",
  "<<: ",
  "!include ",
  "../",
  "\\9",
];
const cabal = { "cabal.project": CABAL_PROJECT, "shop/shop.cabal": CABAL_FILE };
const stack = { "stack.yaml": STACK_YAML, "shop/package.yaml": PACKAGE_YAML };

test.each([
  ["cabal.project", cabal],
  ["shop/shop.cabal", cabal],
  ["stack.yaml", stack],
  ["shop/package.yaml", stack],
])("a damaged %s gives a model, and diagnostics inside the file", (path, files) => {
  const root = folderWith(files);
  const property = fc.property(damaged(files[path], PIECES), (text) => {
    const project = readHaskellProject(openDisk(root, new Map([[path, text]])));
    expect(meaning(project).packages).toHaveLength(project.packages.length);
    for (const { span } of project.diagnostics) {
      expect(span.start >= 0 && span.start <= span.end && span.end <= span.source.text.length).toBe(true);
    }
  });
  fc.assert(property, fuzzRuns(400, 20));
});

/** Files that say one thing a great many times. */
import { expect, test } from "vitest";
import { folderWith, generated, report, writeFiles } from "../support/project.ts";
import { checked } from "../support/small-heap.ts";

const repeated = (count, line) => Array.from({ length: count }, (_, n) => `${line(n)}\n`).join("");
const cabalProject = (more) => ({
  "nix/haskell-project.nix": "{ }",
  "cabal.project": "packages: .\n",
  "a.cabal": "cabal-version: 3.0\nname: a\nversion: 1\nlibrary\n",
  ...more,
});

function countsOf(found) {
  const counts = {};
  for (const { code } of found) counts[code] = (counts[code] ?? 0) + 1;
  return counts;
}

test("more mistakes than a call can take as arguments are cut short", () => {
  const found = checked(folderWith({ "nix/shell.nix": `{ inherit ({ }) ${repeated(399_000, (n) => `name${n}`)}; }` }));
  expect(countsOf(found)).toEqual({ "shell/unknown-option": 10_000, "limit/problems": 1 });
});

test("the most missing files that a Nix file can name fit in the heap", () => {
  const found = checked(folderWith({ "nix/shell.nix": `{ imports = [ ${repeated(399_000, (n) => `./p${n}`)} ]; }` }));
  expect(countsOf(found)["limit/problems"]).toBe(1);
});

test.each([
  ["nix/shell.nix", "limit/tokens", () => `{ ${"a=1;".repeat(2_000_000)} }`],
  ["a.cabal", "limit/file-size", () => `name: a\nversion: 1\nlicense-files:\n${repeated(900_000, (n) => ` ${n}`)}`],
  ["cabal.project", "limit/file-size", () => `packages:\n${repeated(900_000, (n) => ` ${n}`)}`],
  ["cabal.project.freeze", "limit/file-size", () => `constraints:\n${repeated(700_000, (n) => ` a${n},`)}`],
])("%s of little but short words is refused under 8 MB", (path, code, text) => {
  const found = checked(folderWith(cabalProject({ [path]: text() })));
  expect(found.filter(({ severity }) => severity === "error")).toMatchObject([{ code, file: path }]);
});

test.each([
  [
    "a.cabal",
    `cabal-version: 3.0\nname: a\nversion: 1\ncommon c\n build-depends:\n${repeated(40_000, (n) => `  , p${n}`)}`,
    repeated(15_000, (n) => `executable e${n}\n import: c`),
  ],
  [
    "package.yaml",
    `name: a\ndependencies:\n${repeated(20_000, (n) => `- p${n}`)}executables:\n`,
    repeated(10_000, (n) => `  e${n}: { main: a }`),
  ],
])("a long list that thousands of components of %s share fits in the heap", (path, shared, components) => {
  const found = checked(folderWith({ "nix/haskell-project.nix": "{ }", [path]: shared + components }));
  expect(found.filter(({ file }) => file === path)).toEqual([]);
});

test("a large map that is merged into thousands of others is refused", () => {
  const text = `name: a\n_a: &a\n${repeated(15_000, (n) => `  k${n}: 1`)}${repeated(12_000, (n) => `_${n}: { <<: *a }`)}`;
  const found = checked(folderWith({ "nix/haskell-project.nix": "{ }", "package.yaml": text }));
  expect(found.filter(({ file }) => file === "package.yaml")).toMatchObject([{ code: "stack/bad-yaml" }]);
});

test("each of thousands of comments silences its own line", () => {
  const line = (n) => `${n === 7 ? "" : "# iog-flake: ignore shell/unknown-option"}\nshellHok${n} = 1;`;
  const found = checked(folderWith({ "nix/shell.nix": `{\n${repeated(30_000, line)}}` }));
  expect(found.filter(({ file }) => file === "nix/shell.nix")).toMatchObject([{ line: 17 }]);
});

test("among thousands of source folders and modules, the untracked file is found", () => {
  const lists = `  hs-source-dirs:\n${repeated(20_000, (n) => `    d${n}`)}  exposed-modules:\n${repeated(20_000, (n) => `    M${n}`)}`;
  const files = cabalProject();
  const dir = generated({ ...files, "a.cabal": files["a.cabal"] + lists }, { git: true });
  writeFiles(dir, { "d19000/M19000.hs": "" });
  expect(checked(dir)).toMatchObject([{ code: "git/untracked", message: expect.stringContaining("d19000/M19000.hs") }]);
});

test("an error that comes after a flood of warnings is kept, and a rule that is off makes no flood", () => {
  const flags = repeated(12_000, (n) => `package a\n  flags: +x${n}`);
  const dir = generated(cabalProject());
  writeFiles(dir, { "cabal.project": `packages: .\n${flags}`, "flake.lock": "{}" });
  const found = report(dir).diagnostics;
  expect(found.filter(({ severity }) => severity === "error")).toMatchObject([{ file: "flake.lock" }]);
  expect(found.find(({ code }) => code === "limit/problems").message).toMatch(/^2001 more .* `cabal.project`/);
  const { code } = found.find(({ message }) => message.includes("`x0`"));
  writeFiles(dir, { ".iog-flakerc.json": JSON.stringify({ rules: { [code]: "off" } }) });
  expect(report(dir).diagnostics).toMatchObject([{ file: "flake.lock" }]);
});

test.each([
  ["cabal/duplicate-component", () => "library"],
  ["cabal/unknown-common-stanza", (n) => `common c${n}\n  import: d${n}`],
  ["cabal/unknown-flag", (n) => `flag f${n}\nexecutable e${n}\n  if flag(g${n})\n    main-is: Main.hs`],
])("a .cabal file gives %s a hundred times at most", (code, line) => {
  const files = cabalProject();
  const found = checked(folderWith({ ...files, "a.cabal": files["a.cabal"] + repeated(10_000, line) }));
  expect(countsOf(found)[code]).toBe(100);
});

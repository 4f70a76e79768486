import { describe, expect, test } from "vitest";
import { textOf } from "../../../../src/diagnostics/source.ts";
import { flagValues } from "../../../../src/project/haskell/component.ts";
import { evaluateCondition } from "../../../../src/project/haskell/condition.ts";
import { parsePlan } from "../../../../src/project/haskell/plan.ts";
import { findProjectFolders } from "../../../../src/project/haskell/read.ts";
import { openDisk } from "../../../../src/project/open-disk.ts";
import { cabalFile, faults, folderWith, names, packagesIn, read, values } from "./project-on-disk.ts";
import { CABAL_FILE, CABAL_PROJECT } from "./samples.ts";

describe("finding the project", () => {
  const files = { ...packagesIn("a", "b"), "c.cabal": cabalFile("c") };
  const stack = { "stack.yaml": "packages: [b]" };

  test("cabal.project comes first, then stack.yaml, then the folder's own package", () => {
    const all = { ...files, ...stack, "cabal.project": "packages: a" };
    const found = [read(all), read({ ...files, ...stack }), read(files), read(all, ".", "stack.yaml")];
    expect(found.map((project) => `${project.kind} ${names(project)}`)).toEqual([
      "cabal a",
      "stack b",
      "implicit c",
      "stack b",
    ]);
  });

  test("packages further down, a hidden file and a folder named .cabal are no project", () => {
    expect(read({ ...packagesIn("a"), ".#a.cabal": "", "x.cabal/config": "" })).toBeUndefined();
  });

  test("a project in a subfolder has paths from the root", () => {
    const tree = { "back/cabal.project": "packages: a ../b", ...packagesIn("back/a", "front/deep/b") };
    expect(findProjectFolders(openDisk(folderWith(tree)))).toEqual(["back"]);
    expect(findProjectFolders(openDisk(folderWith(files)))).toEqual(["."]);
    const project = read({ ...tree, ...packagesIn("b") }, "./back/");
    expect(project.packages.map((pkg) => pkg.cabalFile)).toEqual(["back/a/a.cabal", "b/b.cabal"]);
  });

  test("follows a symlinked project file, and reports one that is missing", () => {
    const link = { "cabal.project": { symlinkTo: "conf/real" } };
    expect(names(read({ ...files, ...link, "conf/real": "packages: a" }))).toEqual(["a"]);
    expect(faults(read({ ...files, ...link }))).toEqual(["error cabal/missing-project-file cabal.project:1"]);
    expect(faults(read(files, ".", "ci.project"))).toEqual(["error cabal/missing-project-file ci.project:1"]);
    expect(read(files, ".", "cabal.project").kind).toBe("implicit");
  });
});

describe("packages", () => {
  const tree = { ...packagesIn("a", "b", "libs/x", "libs/y", "libs/.z", "with space"), "libs/notes/README": "" };

  test.each([
    ["a, b", "a,b"],
    ["\n  , ./b/\n  -- libs/x\n\n  , a/a.cabal", "b,a"],
    ["a a/ ./a/*.cabal", "a"],
    ['"with space" libs\\x', "withspace,x"],
    ["libs/*/", "x,y"],
    ["*/*/*.cabal", "x,y"],
    ["libs/**/*.cabal", "x,y"],
    ["libs/{y,x,gone}, a", "y,x,a"],
    ["{a,b}/*.cabal", "a,b"],
    ["a\nPackages: b\noptional-packages: gone, libs/x*", "a,b,x"],
  ])("packages: %j", (entry, expected) => {
    const project = read({ ...tree, "cabal.project": `packages: ${entry}` });
    expect([names(project).join(), faults(project), project.complete]).toEqual([expected, [], true]);
  });

  test.each(["shop", "shop/shop.cabal", "*/*.cabal"])("%s finds a package that hpack has yet to write", (entry) => {
    const project = read({ "cabal.project": `packages: ${entry}`, "shop/package.yaml": "name: shop" });
    expect(project.packages).toMatchObject([{ cabalFile: undefined, hpackFile: "shop/package.yaml" }]);
  });

  test("each package knows the tests under which it is listed", () => {
    const text = "if os(linux)\n  packages: a b\nelif os(osx)\n  packages: a\nelse {\n  import: more\n}\n";
    const { packages } = read({ ...tree, "cabal.project": text, more: "packages: libs/x" });
    const on = (os) => names({ packages: packages.filter((pkg) => evaluateCondition(pkg.conditions, { os })) });
    expect([on("linux"), on("darwin"), on("windows")]).toEqual([["a", "b"], ["a"], ["x"]]);
  });

  test("imports nest, and are found beside the importer or in the project's folder", () => {
    const project = read({
      ...tree,
      "cabal.project": "import: conf/one\nimport: conf/two",
      "conf/one": "import: two\nimport: conf/three",
      "conf/two": "packages: a",
      "conf/three": "packages: b",
    });
    expect([names(project), faults(project)]).toEqual([["a", "b"], []]);
    expect(project.files.map(({ file }) => file.path)).toEqual(["cabal.project", "conf/one", "conf/two", "conf/three"]);
  });

  test.each(["import: https://x.example/c.config", "packages: https://x.example/p.tar.gz", "packages: p.tar.gz"])(
    "%s is no fault, but leaves the project incomplete",
    (line) => {
      const project = read({ ...tree, "p.tar.gz": "x", "cabal.project": `packages: a\n${line}` });
      expect([names(project), faults(project), project.complete]).toEqual([["a"], [], false]);
    },
  );

  test.each([
    ["packages: gone", "error cabal/no-match cabal.project:2"],
    ["packages: libs/notes", "error cabal/no-match cabal.project:2"],
    ["packages: gone/*/", "error cabal/no-match cabal.project:2"],
    ["packages: b -- the second one", "error cabal/no-match cabal.project:2"],
    ["if os(windows)\n  packages: gone", "warning cabal/no-match cabal.project:3"],
    ["packages: two", "error cabal/several-cabal-files cabal.project:2"],
    ["packages: two/a.cabal", "warning cabal/duplicate-package two/a.cabal:2"],
    ["import: gone", "error cabal/missing-import cabal.project:2"],
    ["import: back", "error cabal/import-cycle back:1"],
    ["import: loop/again", "error files/symlink-cycle loop/again:1"],
    ["if ghc > 9\n  tests: True", "error cabal/bad-condition cabal.project:2"],
    ["# a comment", "error cabal/syntax cabal.project:2"],
  ])("%j is reported once, and the rest is still read", (line, fault) => {
    const project = read({
      ...tree,
      "cabal.project": `packages: a\n${line}`,
      "two/a.cabal": cabalFile("a"),
      "two/old.cabal": cabalFile("old"),
      back: "import: ./cabal.project",
      loop: { symlinkTo: "loop" },
    });
    expect(faults(project)).toEqual([fault]);
    expect(names(project)).toContain("a");
  });

  test("suggests the folder that was meant, and warns of a project with no packages", () => {
    expect(read({ ...tree, "cabal.project": "packages: lisb" }).diagnostics[0].help).toContain("`libs`");
    expect(faults(read({ "cabal.project": "tests: True" }))).toEqual(["warning cabal/no-packages cabal.project:1"]);
  });
});

describe("settings", () => {
  const sample = () => read({ "cabal.project": CABAL_PROJECT, "shop/shop.cabal": CABAL_FILE });

  test("every index-state is kept, with its repository", () => {
    expect(sample().cabal.indexStates.map((state) => [state.repository, textOf(state.span)])).toEqual([
      [undefined, "2024-01-01T00:00:00Z"],
      ["hackage.haskell.org", "2025-02-03T04:05:06Z"],
      ["shelf", "@1700000000"],
    ]);
  });

  test("repositories and git dependencies", () => {
    const { repositories, sourceRepositories } = sample().cabal;
    expect(repositories).toMatchObject([
      { name: { value: "shelf" }, url: { value: "https://shelf.example/" }, hashes: [] },
    ]);
    const [{ type, location, tag, subdirs, hashes, conditions }] = sourceRepositories;
    expect([type, location, tag, ...subdirs, ...hashes].map((item) => textOf(item.span))).toEqual([
      "git",
      "https://git.example/cart",
      "0123abc",
      "core",
      "extra",
      "sha256-AAAA=",
    ]);
    expect(conditions).toEqual([{ kind: "arch", name: "wasm32" }]);
  });

  test("badly placed hash comments are found too, each with its own stanza", () => {
    const stanza = "source-repository-package\n  -- sha256: one\n  tag: a\n\n--sha256: two -- note\n";
    const { cabal } = read({ "cabal.project": `${stanza}source-repository-package\n  --sha256: three\n  tag: b` });
    expect(cabal.sourceRepositories.map(({ hashes }) => values(hashes))).toEqual([["one", "two"], ["three"]]);
    expect(textOf(cabal.sourceRepositories[0].hashes[1].comment)).toBe("--sha256: two -- note");
  });

  test("solver settings", () => {
    expect(sample().cabal).toMatchObject({
      withCompiler: [{ value: "ghc-9.6.7" }],
      tests: [{ value: true }],
      allowNewer: [
        { scope: "*", value: "base", caretOnly: false },
        { scope: "shop", value: "text", caretOnly: true },
        { scope: "*", value: "aeson" },
      ],
      constraints: [{ value: "text", range: { kind: "and" } }],
      packageStanzas: [{ name: { value: "shop" }, tests: undefined, benchmarks: false }],
      flags: [
        { package: "shop", value: "fast", enabled: true },
        { package: "shop", value: "tls", enabled: false },
        { package: undefined, value: "fast", enabled: false },
        { package: "shop", value: "tls", enabled: true },
      ],
    });
  });

  test("a flag set under an undecided test has no value", () => {
    const text = "packages: .\nif os(linux)\n  package shop\n    flags: +fast";
    const project = read({ "cabal.project": text, "shop.cabal": CABAL_FILE });
    const flags = (facts) => flagValues(project, project.packages[0], facts);
    expect([flags({ os: "linux" }), flags({ os: "osx" }), flags({})]).toEqual([
      { fast: true, tls: true },
      { fast: false, tls: true },
      { tls: true },
    ]);
  });
});

test("a plan tells the project's packages from git dependencies, and anything else is no plan", () => {
  const unit = (name, type) => ({
    id: name,
    "pkg-name": name,
    "pkg-version": "1",
    style: "local",
    "pkg-src": { type },
  });
  const plan = parsePlan(JSON.stringify({ "install-plan": [unit("a", "local"), unit("b", "source-repo"), null] }));
  expect(plan.units).toMatchObject([{ local: true }, { local: false }]);
  for (const text of ["", "null", "{}", '{"install-plan": 1}']) expect(parsePlan(text)).toBeUndefined();
});

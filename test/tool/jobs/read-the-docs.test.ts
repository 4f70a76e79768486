import { describe, expect, it } from "vitest";
import { readTheDocs } from "../../../src/components/read-the-docs/index.ts";
import { openDisk } from "../../../src/project/open-disk.ts";
import { haskellPackage, scaffoldIn } from "../../support/jobs.ts";
import {
  contentsOf,
  diagnose,
  folderWith,
  generateIn,
  predictedNames,
  report,
  writeFiles,
} from "../../support/project.ts";

const site = { "docs/conf.py": "" };
const project = { ...site, ...haskellPackage, "nix/haskell-project.nix": "{ }" };
const codes = (settings: string, files: object) =>
  diagnose({ ...files, "nix/read-the-docs.nix": settings }).map(({ code }) => code.replace("read-the-docs/", ""));

describe("the rules", () => {
  it.each([
    ["{ }", {}, ["no-site"]],
    ["{ }", site, []],
    ["{ siteDir = null; }", {}, []],
    ["{ siteDir = ../doc; }", site, ["project/missing-path"]],
    ['{ pkgs }: { toolchain = pkgs.sphinx; pythonPackages = [ "furo" ]; }', site, ["two-toolchains"]],
    ["{ pkgs }: { toolchain = pkgs.sphinx; pythonPackages = [ ]; }", site, []],
    ["{ haddock.enable = true; }", site, ["no-project"]],
    ['{ haddock.prologue = "x"; }', project, ["haddock-off"]],
    ['{ haddock = { enable = true; packages = [ "my-bench-kti" ]; }; }', project, ["unknown-package"]],
    ['{ haddock = { enable = true; packages = [ "my-bench-kit" "aeson" ]; }; }', project, []],
  ])("find in %s what is wrong (%#)", (settings, files, expected) => {
    expect(codes(settings, files)).toEqual(expected);
  });

  it("point to a site in another folder", () => {
    const [found] = diagnose({ "doc/source/conf.py": "", "nix/read-the-docs.nix": "{ }" });
    expect(found.help).toContain('`siteDir = "doc/source";`');
  });

  it("see a site that git does not track", () => {
    const dir = folderWith({ "nix/read-the-docs.nix": "{ }" }, { git: true });
    writeFiles(dir, site);
    expect(report(dir, { generated: false }).diagnostics).toMatchObject([{ code: "git/untracked" }]);
  });
});

it("predicts the site and the Haddock", () => {
  const names = (settings: string) => predictedNames(folderWith({ "nix/read-the-docs.nix": settings }));
  expect(names("{ }")).toEqual(["packages.read-the-docs-site"]);
  expect(names("{ siteDir = null; haddock.enable = true; }")).toEqual(["packages.combined-haddock"]);
});

describe("the scaffold", () => {
  it("starts a site that is clean, in any folder", async () => {
    const dir = folderWith();
    await scaffoldIn(dir, readTheDocs, { answers: { "site-dir": "./my docs: #1/" } });
    expect(Object.keys(contentsOf(dir))).toContain("my docs: #1/index.rst");
    expect(report(generateIn(dir)).diagnostics).toEqual([]);
  });

  it("adopts a site with its extensions, and writes only what it lacks", async () => {
    const conf =
      '# import furo\nimport recommonmark.parser\nextensions = ["sphinx.ext.todo", "sphinxcontrib.bibtex", "ours"]\n';
    const dir = folderWith({ "doc/site/conf.py": conf, "doc/site/requirements.txt": "" });
    expect((await readTheDocs.scaffold()).detect(openDisk(dir))).toMatchObject({ suggested: true });
    const { settings, files } = await scaffoldIn(dir, readTheDocs);
    expect(files.map(({ path }) => path)).toEqual([".readthedocs.yaml"]);
    expect(settings).toMatch(/pythonPackages = \[\s+"recommonmark"\s+"sphinxcontrib-bibtex"\s+\]/);
    expect(settings).toContain("conf.py also uses ours.");
    expect(report(generateIn(dir)).diagnostics).toEqual([]);
  });

  it("is not suggested for an existing project with no site", async () => {
    expect((await readTheDocs.scaffold()).detect(openDisk(folderWith(haskellPackage))).suggested).toBe(false);
  });
});

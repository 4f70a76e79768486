import { describe, expect, it } from "vitest";
import { scaffold } from "../../../../src/components/haskell-project/scaffold.ts";
import { packageNameFrom } from "../../../../src/components/haskell-project/starter.ts";
import { openDisk } from "../../../../src/project/open-disk.ts";
import { twoPackages } from "../../../support/haskell-project.ts";
import {
  contentsOf,
  folderWith,
  generated,
  generateIn,
  git,
  predictedNames,
  report,
  writeFiles,
} from "../../../support/project.ts";

/** The project after the component has been added, with `answers` by flag and the defaults for the rest. */
async function scaffolded(files: Record<string, string>, answers = {}, name = "demo", description = "") {
  const dir = folderWith(files);
  const ask = async ({ flag }, fallback) => answers[flag] ?? fallback;
  const made = await scaffold.create({ disk: openDisk(dir), folder: "nix", name, description, chosen: new Set(), ask });
  const written = Object.fromEntries(made.files.map(({ path, text }) => [path, text]));
  writeFiles(dir, { ...written, "nix/haskell-project.nix": made.settings });
  return { dir, written, settings: made.settings, problems: report(dir, { generated: false }).diagnostics };
}

const cabal = (fields = "", base = "") =>
  `cabal-version: 3.0\nname: one\nversion: 1\n${fields}\nlibrary\n  build-depends: base ${base}\n`;

describe("in an empty folder", () => {
  it("writes a package with a library, an executable and a test", async () => {
    const { dir, written, problems } = await scaffolded({}, {}, 'My "app" ${x} 2', "Line one\nand $(two)");
    expect(problems).toEqual([]);
    expect(written["My-app-x2.cabal"]).toContain("synopsis:      Line one and $(two)\n");
    expect(predictedNames(dir)).toEqual(
      expect.arrayContaining([
        "packages.My-app-x2:lib:My-app-x2",
        "apps.default",
        "checks.My-app-x2:test:My-app-x2-test",
      ]),
    );
  });

  it("writes only what was chosen", async () => {
    expect((await scaffolded({})).settings).toContain('{\n  name = "demo";\n  compilers = [ "ghc910" ];\n}');
    const { settings, written, problems } = await scaffolded(
      {},
      { cardano: true, coverage: true, "cross-targets": ["static"] },
    );
    expect(settings).toMatch(/"ghc96".*cardano = true;.*crossTargets = \[ "static" \];.*coverage\.enable = true;/s);
    expect(written["cabal.project"]).toContain("url: https://chap.intersectmbo.org/");
    expect(problems).toEqual([]);
  });

  it.each([
    ["2048", "project2048"],
    ["3 bears", "3bears"],
    ["héllo_wörld", "hello-world"],
    ["base", "my-base"],
    ["日本", "project"],
  ])("names the package of %s %s", (text, name) => {
    expect(packageNameFrom(text)).toBe(name);
  });
});

describe("in a project", () => {
  it.each([
    ["tested-with", { "one.cabal": cabal("tested-with: GHC ==9.2.8 || ==9.6.7, GHC == 9.12") }, '"ghc96" "ghc912"'],
    ["only retired ones", { "one.cabal": cabal("tested-with: GHC ==8.10.7") }, '"ghc96"'],
    ["a bound on base", { "one.cabal": cabal("", "^>=4.19") }, '"ghc98"'],
    ["with-compiler", { "one.cabal": cabal(), "cabal.project": "packages: .\nwith-compiler: ghc-9.8.4\n" }, '"ghc98"'],
    [
      "a freeze file",
      { "one.cabal": cabal(), "cabal.project.freeze": "constraints: any.base ==4.21.0.0\n" },
      '"ghc912"',
    ],
    ["a snapshot", { "one.cabal": cabal(), "stack.yaml": "resolver: lts-23.1\n" }, '"ghc98"'],
  ])("takes the compilers from %s", async (_, files, compilers) => {
    const { settings, written, problems } = await scaffolded(files);
    expect(settings.replace(/\s+/g, " ")).toContain(`compilers = [ ${compilers} ];`);
    expect({ written, problems }).toEqual({ written: {}, problems: [] });
  });

  it("relaxes bounds that no compiler meets, and says so", async () => {
    const { settings, problems } = await scaffolded({ "one.cabal": cabal("", "<4.15") });
    expect(settings).toMatch(/# The project's bounds.*\n {2}cabalProjectLocal = "allow-newer: base";/);
    expect(problems).toEqual([]);
  });

  it("finds a project in a folder, and CHaP", async () => {
    const chap = "repository chap\n  url: https://input-output-hk.github.io/cardano-haskell-packages\n  secure: True\n";
    const files = { "backend/one.cabal": cabal("synopsis: First"), "backend/cabal.project": `packages: .\n${chap}` };
    expect((await scaffolded(files)).settings).toMatch(/src = \.\.\/backend;.*cardano = true;/s);
    expect(scaffold.detect(openDisk(folderWith(files)))).toEqual({
      suggested: true,
      name: "one",
      description: "First",
      findings: ["the package one in backend/cabal.project", "Cardano's packages (CHaP)"],
    });
  });

  it("joins packages that lie side by side", async () => {
    const { "cabal.project": _, ...packages } = twoPackages;
    const { written, problems } = await scaffolded(packages);
    expect({ written, problems }).toEqual({ written: { "cabal.project": "packages:\n  app\n  core\n" }, problems: [] });
  });
});

describe("flake.nix", () => {
  const flakeOf = (settings: string) =>
    contentsOf(generated({ ...twoPackages, "nix/haskell-project.nix": settings }))["flake.nix"];

  it("has one Hackage and one nixpkgs, which haskell.nix's caches were built with", () => {
    expect(flakeOf("{ }")).toContain('inputs.hackage.follows = "hackage";');
    expect(flakeOf("{ }")).toContain('nixpkgs.follows = "haskell-nix/nixpkgs-unstable";');
  });

  it("stays the same when a value changes", () => {
    expect(flakeOf('{ compilers = [ "ghc96" "ghc98" ]; profiling = true; crossTargets = [ "static" ]; }')).toBe(
      flakeOf("{ }"),
    );
  });

  it("puts haskell.nix's overlay between Cardano's", () => {
    expect(flakeOf("{ cardano = true; }")).toMatch(
      /overlays\.crypto\s.*haskell-nix\.overlay\s.*overlays\.haskell-nix-crypto\s/s,
    );
  });

  it("asks for submodules when a package lies in one", () => {
    const files = {
      "one.cabal": cabal(),
      "cabal.project": "packages: . vendor/core\n",
      "nix/haskell-project.nix": "{ }",
    };
    const dir = folderWith(files, { git: true });
    git(dir, "update-index", "--add", "--cacheinfo", `160000,${"a".repeat(40)},vendor`);
    writeFiles(dir, { "vendor/core/core.cabal": cabal().replace("one", "core") });
    expect(contentsOf(generateIn(dir))["flake.nix"]).toContain("self.submodules = true;");
    expect(flakeOf("{ }")).not.toContain("submodules");
  });
});

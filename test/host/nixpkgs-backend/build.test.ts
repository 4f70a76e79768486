import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { hostBuild, hostNix, hostSystem } from "../../support/host.ts";
import { outputOf } from "../../support/nix.ts";
import { folderWith, generated, git, writeFiles } from "../../support/project.ts";
import { twoPackages } from "../../support/two-packages.ts";

const project = (options: string) => `{ backend = "nixpkgs"; ${options} }`;
const run = (program: string, ...args: string[]) => execFileSync(program, args, { encoding: "utf8" });

describe("a project of two packages", () => {
  let dir: string;
  beforeAll(() => {
    dir = generated({
      ...twoPackages,
      "nix/haskell-project.nix": project(`
        coverage.enable = true;
        packages.greeting.components.tests.spec.testFlags = [ "two words" "$(id)" ];
        variants.loud.packages.greeting.flags.Loud = true;
        variants.failing.packages.greeting.components.tests.spec.preCheck = "checkFlagsArray=(--test-option=fail)";`),
      "nix/shell.nix": `{ shells.app = { tools.cabal = "latest"; haskell = { packages = [ "app" ]; exactDeps = true; }; }; }`,
      "nix/per-system-outputs.nix": "{ project }: { packages.haddock = project.haddock { }; }",
    });
  });

  test("builds the executable alone, and a variant with a flag", () => {
    const built = hostBuild(dir, ".#app:exe:hello");
    expect(readdirSync(built)).toEqual(["bin"]);
    expect(run(join(built, "bin/hello"), "you")).toBe("Hello, you\n");
    expect(outputOf(hostNix(dir, ["run", ".#loud:app:exe:hello", "--", "you"]))).toBe("HELLO, you\n");
  });

  test("runs a test suite as a check, with its arguments as they were written", () => {
    const logs = hostBuild(dir, `.#checks.${hostSystem}.greeting:test:spec`);
    expect(readFileSync(join(logs, "greeting-0.1-spec.log"), "utf8")).toContain('Hello, ["two words","$(id)"]');
    expect(outputOf(hostNix(dir, ["run", ".#greeting:test:spec"]))).toBe("Hello, []\n");
  });

  test("a failing test breaks its check, and not the packages", () => {
    const { status, stderr } = hostNix(dir, [
      "build",
      "--no-link",
      `.#checks.${hostSystem}.failing:greeting:test:spec`,
    ]);
    expect([status, stderr]).toEqual([1, expect.stringContaining("asked to fail")]);
    expect(hostBuild(dir, ".#failing:app:exe:hello")).toBe(hostBuild(dir, ".#hello"));
  });

  test("the coverage report counts what the tests reached", () => {
    const html = join(hostBuild(dir, ".#coverage-report"), "share/hpc/vanilla/html");
    expect(readdirSync(html)).toEqual(["all", "app", "greeting", "index.html"]);
    expect(readFileSync(join(html, "all/hpc_index.html"), "utf8")).toMatch(/Greeting.*>1\/2</s);
  });

  test("the combined Haddock has the local library", () => {
    expect(existsSync(join(hostBuild(dir, ".#haddock"), "share/doc/greeting/Greeting.html"))).toBe(true);
  });

  test("a shell has the dependencies of its packages, and not the packages", () => {
    const installed = (shell: string) =>
      outputOf(hostNix(dir, ["develop", shell, "-c", "ghc-pkg", "list", "--simple-output"]));
    expect(installed(".#default")).not.toContain("greeting");
    expect(installed(".#app")).toContain("greeting-0.1");
  });

  test("cabal builds a package in its shell, against the installed library", () => {
    const copy = folderWith({
      "app.cabal": twoPackages["packages/app/app.cabal"],
      "Main.hs": twoPackages["packages/app/Main.hs"],
    });
    const script = `cd ${copy} && cabal run -v0 -O0 hello -- cabal`;
    const result = hostNix(dir, ["develop", ".#app", "-c", "bash", "-c", script], { env: { HOME: copy } });
    expect(outputOf(result)).toContain("Hello, cabal\n");
  });
});

describe("dependencies", () => {
  const library = (name: string, module: string, bounds = "") => ({
    [`${name}/${name}.cabal`]: `cabal-version: 3.0\nname: ${name}\nversion: 1\nlibrary\n  default-language: Haskell2010\n  exposed-modules: ${module}\n  build-depends: base ${bounds}\n`,
    [`${name}/${module}.hs`]: `module ${module} where\n${name} :: String\n${name} = "${name}"\n`,
  });

  test("come from Hackage, a folder, git and cabal.project, into a package that only hpack describes", () => {
    const remote = folderWith({ ...library("chosen", "Chosen"), ...library("listed", "Listed") }, { git: true });
    git(remote, "commit", "--quiet", "--message", "Start");
    const rev = git(remote, "rev-parse", "HEAD").trim();
    const dir = generated({
      ...library("vendored", "Vendored", "< 4"),
      "cabal.project": `packages: app\nsource-repository-package\n  type: git\n  location: file://${remote}\n  tag: ${rev}\n  subdir: listed\n`,
      "shared.yaml": "[base, acme, chosen, listed, vendored]\n",
      "app/package.yaml":
        "name: app\nversion: 1\ndependencies: !include ../shared.yaml\nexecutable:\n  main: Main.hs\n",
      "app/Main.hs":
        "{-# LANGUAGE CPP #-}\nimport Acme\nimport Chosen\nimport Listed\nimport Vendored\nmain = print ([release, chosen, listed, vendored], ONE + TWO)\n",
      "nix/haskell-project.nix": project(`packages = {
        acme.version = "2.0";
        vendored = { path = ../vendored; jailbreak = true; };
        chosen.git = { url = "file://${remote}"; rev = "${rev}"; subdir = "chosen"; };
        app.ghcOptions = [ "-DONE=1 -DTWO=2" ];
      };`),
    });
    expect(outputOf(hostNix(dir, ["run"]))).toBe('(["2.0","chosen","listed","vendored"],3)\n');
  });
});

test("a new package, with an inner library, data and its own tool, needs no regeneration", () => {
  const dir = generated({ ...twoPackages, "nix/haskell-project.nix": project("") });
  const stanza = (header: string, more: string) =>
    `${header}\n  default-language: Haskell2010\n  build-depends: base\n  ${more.replaceAll("; ", "\n  ")}\n`;
  writeFiles(dir, {
    "packages/late/late.cabal": [
      "cabal-version: 3.0\nname: late\nversion: 1\ndata-dir: data\ndata-files: word\n",
      stanza("library", "exposed-modules: Late; hs-source-dirs: src"),
      stanza("library inner", "exposed-modules: Inner; hs-source-dirs: inner"),
      stanza("executable helper", "main-is: Helper.hs; scope: private"),
      stanza("executable tool", "main-is: Helper.hs"),
      stanza(
        "test-suite all",
        "type: exitcode-stdio-1.0; main-is: All.hs; other-modules: Paths_late; autogen-modules: Paths_late; build-depends: late, late:inner, process; build-tool-depends: late:tool",
      ),
      stanza("benchmark speed", "type: exitcode-stdio-1.0; main-is: Helper.hs"),
    ].join("\n"),
    "packages/late/data/word": "data",
    "packages/late/src/Late.hs": 'module Late where\nlate = "late"\n',
    "packages/late/inner/Inner.hs": 'module Inner where\ninner = "inner"\n',
    "packages/late/Helper.hs": 'main = putStr "helped"\n',
    "packages/late/All.hs": `import Inner\nimport Late\nimport Paths_late\nimport System.Process
main = sequence [readFile =<< getDataFileName "word", readProcess "tool" [] ""] >>= print . ([late, inner] ++)\n`,
  });
  const logs = hostBuild(dir, `.#checks.${hostSystem}.late:test:all`);
  expect(readFileSync(join(logs, "late-1-all.log"), "utf8")).toContain('["late","inner","data","helped"]');
  expect(outputOf(hostNix(dir, ["run", ".#helper"]))).toBe("helped");
  expect(outputOf(hostNix(dir, ["run", ".#late:bench:speed"]))).toBe("helped");
});

test("a package with a custom Setup.hs is configured whole for its tests", () => {
  const file = "packages/greeting/greeting.cabal";
  const custom = twoPackages[file].replace(
    "license: MIT",
    "build-type: Custom\ncustom-setup\n  setup-depends: base, Cabal",
  );
  const dir = generated({ ...twoPackages, [file]: custom, "nix/haskell-project.nix": project("") });
  const logs = hostBuild(dir, `.#checks.${hostSystem}.greeting:test:spec`);
  expect(readFileSync(join(logs, "greeting-0.1-spec.log"), "utf8")).toContain("Hello, []");
});

import { expect, test } from "vitest";
import { hostEvaluate, hostNix, hostSystem } from "../../support/host.ts";
import { generated, predictedNames, writeFiles } from "../../support/project.ts";
import { twoPackages } from "../../support/two-packages.ts";

const settings = (options = "") => ({ "nix/haskell-project.nix": `{ backend = "nixpkgs"; ${options} }` });
const executable = (name: string, body = "") => `executable ${name}\n  main-is: Main.hs\n${body}\n`;
const offIf = (name: string, condition: string) => executable(name, `  if ${condition}\n    buildable: False`);
const cabalFile = (name: string, body = executable(name)) => `cabal-version: 3.0\nname: ${name}\nversion: 1\n${body}`;

/** The packages that Nix finds on a system, which must be those that `outputs` predicts. */
function packagesOf(dir: string, system = hostSystem): string[] {
  const names = hostEvaluate(dir, `.#packages.${system}`, "builtins.attrNames");
  const predicted = predictedNames(dir, system).filter((name) => name.startsWith("packages."));
  expect(names.map((name) => `packages.${name}`).sort()).toEqual(predicted);
  return names;
}
const bare = (names: string[]) => names.filter((name) => !name.includes(":"));

test("conditions, flags and common stanzas decide which components there are", () => {
  const body = [
    "flag Off\n  default: false\nflag on\nflag set\n  default: False\nflag constrained\n  default: False",
    "common never\n  buildable: False\ncommon outer\n  import: never",
    offIf("kept-flag", "flag(OFF) || !flag(on)"),
    offIf("gone-set", "flag(set)"),
    offIf("gone-constrained", "flag(constrained)"),
    offIf("kept-precedence", "!(true || false && false)"),
    offIf("gone-range", "impl(ghc (>= 9.2 && < 9.4) || ^>= 9.10)"),
    offIf("kept-range", "impl(ghc < 9.8) || impl(ghcjs) || impl(ghc == 9.1.*)"),
    offIf("gone-wildcard", "impl(GHC == 9.*) && impl(ghc)"),
    offIf("only-linux", "os(OSX) || os(windows)"),
    offIf("only-intel", "!arch(x86_64)"),
    executable("gone-import", "  import: outer"),
    executable(
      "gone-else",
      "  if false\n    ghc-options: -O\n  elif flag(off)\n    ghc-options: -O\n  else\n    buildable: False",
    ),
    executable(
      "kept-elif",
      "  if true\n    if false\n      ghc-options: -O\n  elif true\n    buildable: False\n  else\n    buildable: False",
    ),
    'Executable "kept-quoted" -- a comment\n-- executable gone-comment\n  main-is: Main.hs\n  description:\n    buildable: False',
    "executable gone-braces {\n  main-is: Main.hs\n  if false {\n    ghc-options: -O\n  } else {\n    buildable: False\n  }\n}",
  ].join("\n");
  const dir = generated({
    "cabal.project": "packages: .\nconstraints: any.a +constrained, base > 4\npackage a\n  flags: +set\n",
    "a.cabal": cabalFile("a", body).replaceAll("\n", "\r\n"),
    "Main.hs": "",
    "nix/config.nix": '{ systems = [ "x86_64-linux" "aarch64-darwin" ]; }',
    ...settings(),
  });
  const kept = ["kept-elif", "kept-flag", "kept-precedence", "kept-quoted", "kept-range"];
  expect(bare(packagesOf(dir, "x86_64-linux"))).toEqual([...kept, "only-intel", "only-linux"]);
  expect(bare(packagesOf(dir, "aarch64-darwin"))).toEqual(kept);
});

const folders = (...paths: string[]) =>
  Object.fromEntries(
    paths.flatMap((path) => {
      const name = path.split(/[/ ]/).at(-1)?.replace(".", "") ?? "";
      return [
        [`${path}/${name}.cabal`, cabalFile(name)],
        [`${path}/Main.hs`, ""],
      ];
    }),
  );

test("cabal.project's globs, imports and conditions decide which packages there are", () => {
  const dir = generated({
    ...folders("libs/a", "libs/b", "libs/c", "tools/d", "tools/.hidden", "with space/e", "f", "g", "unlisted"),
    "tools/README": "",
    "cabal.project": `packages: ./libs/{a,b}/,\n  -- libs/c\n  tools/*/*.cabal "with space/e"
optional-packages: absent/*\nimport: more/project\nif impl(ghc >= 9.12)\n  packages: g\n`,
    "more/project": "packages: f/f.cabal\n",
    ...settings('compilers = [ "ghc910" "ghc912" ];'),
  });
  const names = packagesOf(dir);
  expect(bare(names)).toEqual(["a", "b", "d", "e", "f"]);
  expect(names).toContain("ghc912:g:exe:g");
});

test.each([
  ["blocks", "packages:\n- a # first\n- 'b'\nflags:\n  b:\n    extra: true\n"],
  ["brackets", '# packages: [c]\npackages: [a, "b"]\nflags: {b: {extra: true}}\n'],
])("stack.yaml's packages and flags are read from %s", (_, yaml) => {
  const dir = generated({
    ...folders("a", "b", "c"),
    "b/b.cabal": cabalFile("b", `flag extra\n  default: False\n${offIf("extra", "!flag(extra)")}`),
    "stack.yaml": `resolver: lts-24.1\n${yaml}`,
    ...settings(),
  });
  expect(bare(packagesOf(dir))).toEqual(["a", "extra"]);
});

test("Nix refuses what it cannot honour, without `check`", () => {
  const dir = generated({ ...twoPackages, ...settings() });
  const stanza = "source-repository-package\n  type: git\n  location: https://example.org/a\n  tag: v1\n";
  const cases: [files: Record<string, string>, message: string][] = [
    [settings('crossTargets = [ "windows" ];'), "`crossTargets` needs haskell.nix"],
    [settings("variants.a.modules = [ { } ];"), "`variants.a.modules` needs haskell.nix"],
    [
      settings("packages.app.components.exes.hello.buildable = false;"),
      "`packages.app.components.exes.hello.buildable` needs",
    ],
    [settings('compilers = [ "ghc92" ];'), "nixpkgs has no compiler `ghc92`"],
    [settings("packages.greting.jailbreak = true;"), "`packages.greting` is neither local nor in nixpkgs"],
    [settings('packages.app.version = "1";'), "`packages.app` is a local package"],
    [{ ...settings(), "cabal.project": "packages: missing" }, "cabal.project lists `missing`"],
    [{ ...settings(), "cabal.project": "import: cabal.project" }, "imports itself"],
    [
      { ...settings(), "cabal.project": `packages: packages/*\n${stanza}` },
      "a full commit id as the `tag` of https://example.org/a",
    ],
  ];
  for (const [files, message] of cases) {
    writeFiles(dir, files);
    const { stderr } = hostNix(dir, ["eval", `.#packages.${hostSystem}.hello.drvPath`]);
    expect(stderr.slice(stderr.lastIndexOf("error: "))).toContain(message);
  }
});

import { describe, expect, test } from "vitest";
import { scaffold } from "../../../src/components/shell/scaffold.ts";
import { openDisk } from "../../../src/project/open-disk.ts";
import { diagnose, folderWith, predictedNames } from "../../support/project.ts";

const shell = (text, more = {}) => ({ "nix/shell.nix": text, ...more });

const withProject = (text, options = 'compilers = [ "ghc96" "ghc912" ];') =>
  shell(text, {
    "nix/haskell-project.nix": `{ ${options} }`,
    "cabal.project": "packages: .\n",
    "hello.cabal": "cabal-version: 3.0\nname: hello\nversion: 1\nlibrary\n  build-depends: base\n",
  });

const importing = (own, other) => shell(`{ imports = [ ./shell/a.nix ]; ${own} }`, { "nix/shell/a.nix": other });
const release = (version, more = "") => `{ version = "${version}"; hash = "${"0".repeat(64)}"; ${more} }`;
const summary = (files) => diagnose(files).map(({ severity, code }) => `${severity} ${code}`);

describe.each([
  [
    "error shell/carriage-return",
    "a hook between two single quotes",
    shell("{\r\n  shellHook = ''\r\n    echo a\r\n  '';\r\n}\r\n"),
    shell("{\r\n  shellHook = \"echo a\r\necho b\";\r\n  welcomeMessage = ''a'';\r\n}\r\n"),
  ],
  [
    "error shell/carriage-return",
    "a script that is put together",
    shell("let a = ''\r\n  echo a\r\n''; in { scripts.a.exec = a + \"echo b\"; }\r\n"),
    shell('{\r\n  scripts.a.exec = "printf \\"a\\r\\n\\"";\r\n}\r\n'),
  ],
  [
    "error shell/carriage-return",
    "a script with a package in it",
    shell("{ pkgs }: { scripts.a.exec = ''\r\n  ${pkgs.jq}/bin/jq\r\n''; }\r\n"),
    shell("{ pkgs }:\r\n{ scripts.a.exec = ''${pkgs.jq}/bin/jq''; }\r\n"),
  ],
  [
    "error shell/carriage-return",
    "a script file",
    shell("{ scripts.a.exec = ./a.sh; }", { "nix/a.sh": "#!/bin/sh\r\necho a\r\n" }),
    shell("{ scripts.a.exec = ./a.sh; }", { "nix/a.sh": "#!/bin/sh\necho a\n" }),
  ],
  ["error shell/unknown-option", "a variable at the top", shell('{ PGHOST = "a"; }'), shell('{ env.PGHOST = "a"; }')],
  [
    "error shell/unknown-option",
    "a shell's own option in an import",
    importing("", '{ name = "a"; }'),
    importing("", "{ }"),
  ],
  ["error shell/renamed-option", "enterShell", shell('{ enterShell = ""; }'), shell('{ shellHook = ""; }')],
  [
    "error shell/renamed-option",
    "a script's enabled",
    shell('{ scripts.a = { exec = "true"; enabled = true; }; }'),
    shell('{ scripts.a = { exec = "true"; enable = true; }; }'),
  ],
  [
    "error shell/renamed-option",
    "haskellCompilerVersion",
    shell('{ tools.haskellCompilerVersion = "ghc96"; }'),
    shell("{ tools = { }; }"),
  ],
  ["error shell/wrong-type", "tools as a list", shell('{ tools = [ "cabal" ]; }'), shell("{ tools.cabal = { }; }")],
  ["error shell/wrong-type", "a tool as true", shell("{ tools.hlint = true; }"), shell('{ tools.hlint = "latest"; }')],
  [
    "error shell/wrong-type",
    "a tool as a number",
    withProject("{ tools.hlint = 3.8; }"),
    withProject('{ tools.hlint = "3.8"; }'),
  ],
  [
    "error shell/tool-version",
    "a range",
    withProject('{ tools.hlint.version = "^>= 3.8"; }'),
    withProject('{ tools.hlint.version = "3.8"; }'),
  ],
  [
    "warning shell/unknown-tool",
    "a program that is not named as its package",
    withProject('{ tools.shellcheck = "latest"; }'),
    withProject('{ pkgs }: { tools.shellcheck = pkgs.shellcheck; tools.gen-hie = "latest"; }'),
  ],
  [
    "warning shell/unknown-tool",
    "a misspelling",
    withProject('{ tools.formolu = "latest"; }'),
    withProject('{ tools.graphmod = "latest"; }'),
  ],
  [
    "warning shell/unknown-tool",
    "the wrapper",
    withProject('{ tools.haskell-language-server-wrapper = "latest"; }'),
    withProject('{ tools.haskell-language-server = "latest"; }'),
  ],
  ["error shell/unknown-tool", "ghc", withProject('{ tools.ghc = "latest"; }'), shell('{ tools.ghc = "latest"; }')],
  [
    "warning shell/tool-from-nixpkgs",
    "a version",
    shell('{ tools.hlint = "3.8"; }'),
    withProject('{ tools.hlint = "3.8"; }'),
  ],
  [
    "error shell/tool-from-nixpkgs",
    "a module",
    shell("{ tools.hlint.modules = [ ]; }"),
    withProject("{ tools.hlint.modules = [ ]; }"),
  ],
  [
    "error shell/tool-from-nixpkgs",
    "a module with the nixpkgs backend",
    withProject("{ tools.hlint.modules = [ ]; }", 'backend = "nixpkgs"; compilers = [ "ghc910" ];'),
    withProject('{ tools.hlint.version = "3.8"; }', 'backend = "nixpkgs"; compilers = [ "ghc910" ];'),
  ],
  [
    "warning shell/language-server-version",
    "too old for one compiler",
    withProject('{ tools.haskell-language-server = "2.8.0.0"; }'),
    withProject(
      '{ compiler }: { tools.haskell-language-server = if compiler == "ghc96" then "2.8.0.0" else "latest"; }',
    ),
  ],
  [
    "warning shell/language-server-version",
    "too old for a named shell",
    withProject('{ shells.a = { compiler = "ghc912"; tools.haskell-language-server = "2.8.0.0"; }; }'),
    withProject('{ shells.a = { compiler = "ghc96"; tools.haskell-language-server = "2.8.0.0"; }; }'),
  ],
  [
    "warning shell/language-server-from-nixpkgs",
    "among the packages",
    withProject("{ pkgs }: { packages = [ pkgs.haskellPackages.haskell-language-server ]; }"),
    shell('{ packages = [ "haskell-language-server" ]; }'),
  ],
  [
    "warning shell/language-server-from-nixpkgs",
    "among the tools",
    withProject("{ pkgs }: { tools.haskell-language-server = pkgs.haskell-language-server; }"),
    withProject("{ pkgs }: { tools.hlint = pkgs.hlint; }"),
  ],
  [
    "error shell/package-name",
    "two in one string",
    shell('{ packages = [ "jq git" ]; }'),
    shell('{ packages = [ "jq" "git" ]; }'),
  ],
  [
    "error shell/package-name",
    "a version",
    shell('{ packages = [ "nodejs@20" ]; }'),
    shell('{ pkgs }: { packages = [ "nodejs_20" "python3Packages.pyyaml" "gtk+" "${pkgs.jq}" ]; }'),
  ],
  [
    "warning shell/hidden-script",
    "test",
    shell('{ scripts.test.exec = "a"; }'),
    shell('{ scripts.run-test.exec = "a"; }'),
  ],
  [
    "warning shell/script-calls-itself",
    "cabal",
    shell('{ scripts.cabal.exec = "cabal -v0"; }'),
    shell('{ scripts.build.exec = "cabal build"; }'),
  ],
  ["error shell/read-only-variable", "UID", shell("{ env.UID = 1; }"), shell("{ env.USER_ID = 1; }")],
  ["warning shell/path-replaced", "PATH", shell('{ env.PATH = "bin"; }'), shell("{ env.PATH = null; }")],
  ["warning shell/unexpanded-variable", "PWD", shell('{ env.A = "$PWD/a"; }'), shell('{ env.A = "$5 a month"; }')],
  [
    "error shell/name-clash",
    "a script",
    importing('scripts.a.exec = "b";', '{ scripts.a.exec = "b"; }'),
    importing('scripts.a.exec = "b";', '{ scripts.a = { exec = "b"; enable = false; }; }'),
  ],
  [
    "error shell/name-clash",
    "a variable on one system",
    importing("env.A = 1;", '{ lib, system }: { env = lib.optionalAttrs (system == "x86_64-linux") { A = 2; }; }'),
    shell('{ lib, system }: { imports = [ ./shell/a.nix ]; env.A = lib.mkIf (system != "x86_64-linux") 1; }', {
      "nix/shell/a.nix": '{ lib, system }: { env.A = lib.mkIf (system == "x86_64-linux") 2; }',
    }),
  ],
  [
    "error shell/name-clash",
    "a variable that may be null",
    importing("env.A = 1;", "{ pkgs }: { env.A = pkgs.jq; }"),
    importing("env.A = 1;", "{ pkgs }: { env.A = if pkgs ? jq then null else 2; }"),
  ],
  [
    "error shell/name-clash",
    "a release",
    importing(`python.pypi.a-b = ${release(1)};`, `{ python.pypi.A_b = ${release(2)}; }`),
    importing(`python.pypi.a-b = ${release(1)};`, `{ python.pypi.A_b = ${release(1)}; }`),
  ],
  [
    "error shell/import-cycle",
    "back to the top",
    importing("", "{ imports = [ ../shell.nix ]; }"),
    shell("{ imports = [ ./shell/a.nix ./shell/b.nix ]; }", {
      "nix/shell/a.nix": "{ imports = [ ./b.nix ]; }",
      "nix/shell/b.nix": "{ env.A = 1; }",
    }),
  ],
  [
    "error shell/import-folder",
    "no default.nix",
    shell("{ imports = [ ./parts ]; }", { "nix/parts/a.nix": "{ }" }),
    shell("{ imports = [ ./parts ]; }", { "nix/parts/default.nix": "{ }" }),
  ],
  ["error shell/name-taken", "default", shell("{ shells.default = { }; }"), shell("{ shells.ci = { }; }")],
  ["error shell/name-taken", "a compiler", withProject("{ shells.ghc912 = { }; }"), shell("{ shells.ghc912 = { }; }")],
  [
    "error shell/unknown-compiler",
    "not in the project",
    withProject('{ shells.a.compiler = "ghc98"; }'),
    withProject('{ shells.a.compiler = "ghc96"; }'),
  ],
  [
    "error shell/unknown-compiler",
    "no project",
    shell('{ shells.a.compiler = "ghc98"; }'),
    shell("{ shells.a = { }; }"),
  ],
  [
    "error shell/unknown-package",
    "not local",
    withProject('{ haskell.packages = [ "helo" ]; }'),
    withProject('{ haskell.packages = [ "hello" ]; }'),
  ],
  ["warning shell/no-haskell", "Hoogle", shell("{ withHoogle = true; }"), withProject("{ withHoogle = true; }")],
  [
    "warning shell/empty-hash",
    "PyPI",
    shell('{ python.pypi.a = { version = "1"; hash = ""; }; }'),
    shell(`{ python.pypi.a = ${release(1)}; }`),
  ],
  [
    "error shell/versioned-name",
    "pip's form",
    shell('{ python.packages = [ "requests==2.0" ]; }'),
    shell('{ python.packages = [ "requests" ]; perl.packages = [ "Path::Tiny" ]; }'),
  ],
  [
    "error shell/release-cycle",
    "two releases",
    shell(
      `{ perl.cpan = { A = ${release(1, 'dependencies = [ "B" ];')}; B = ${release(1, 'dependencies = [ "A" ];')}; }; }`,
    ),
    shell(`{ perl.cpan = { A = ${release(1, 'dependencies = [ "B" ];')}; B = ${release(1)}; }; }`),
  ],
])("%s: %s", (expected, _, faulty, clean) => {
  test("is reported", () => expect(summary(faulty)).toEqual([expected]));
  test("has a clean twin", () => expect(summary(clean)).toEqual([]));
});

test("a clash names both files, at the later definition", () => {
  expect(diagnose(importing("\nenv.A = 1;", "{\n\n  env.A = 1;\n}"))).toMatchObject([
    { file: "nix/shell.nix", line: 2, message: "nix/shell/a.nix:3 and nix/shell.nix both define the variable `A`" },
  ]);
});

test.each([
  ['PGHOST = "a";', "`env.PGHOST`"],
  ["buildInputs = [ ];", "in `packages`"],
  ["shells.ci.exactDeps = true;", "`haskell.exactDeps`"],
  ['scripts.a = "b";', "`scripts = { run-tests.exec ="],
])("the help for `%s` shows %s", (binding, help) => {
  expect(diagnose(shell(`{ ${binding} }`))).toMatchObject([{ help: expect.stringContaining(help) }]);
});

test("a script of another component clashes, unless the shell goes without it", () => {
  const site = { "nix/read-the-docs.nix": '{ siteDir = "doc"; }', "doc/conf.py": "", "doc/index.rst": "" };
  const clashes = (text) => diagnose(shell(text, site)).filter(({ code }) => code === "shell/name-clash");
  expect(clashes('{ scripts.serve-docs.exec = "a"; }')).toMatchObject([
    { message: "nix/read-the-docs.nix and nix/shell.nix both define the script `serve-docs`" },
  ]);
  expect(clashes('{ shells.a = { withExtensions = false; scripts.serve-docs.exec = "a"; }; }')).toEqual([]);
});

test("a file that two shells import is reported once", () => {
  const files = importing("shells.ci.imports = [ ./shell/a.nix ];", "{ env.UID = 1; }");
  expect(diagnose(files)).toMatchObject([{ code: "shell/read-only-variable", file: "nix/shell/a.nix" }]);
});

test("predicts a shell for each compiler, variant and name", () => {
  const options = 'compilers = [ "ghc96" "ghc912" ]; profiling = true; variants.fast = { };';
  const names = predictedNames(folderWith(withProject("{ shells.ci = { }; }", options)));
  expect(names.filter((name) => name.startsWith("devShells."))).toEqual(
    ["ci", "default", "fast", "ghc912", "ghc96", "profiled"].map((name) => `devShells.${name}`),
  );
});

describe("the starter file", () => {
  async function created(answers, chosen, files = {}) {
    const disk = openDisk(folderWith(files));
    const ask = async ({ flag }, fallback) => answers[flag] ?? fallback;
    const { settings } = await scaffold.create({ ask, chosen: new Set(chosen), disk });
    return settings;
  }

  test("has cabal and the language server for a Haskell project", async () => {
    const settings = await created({}, ["haskell-project"]);
    expect(settings).toMatch(/cabal = "latest";\s+haskell-language-server = "latest";/);
    expect(summary(withProject(settings))).toEqual([]);
  });

  test("holds what was chosen, and the languages that the project uses", async () => {
    const settings = await created({ tools: ["hlint@3.8"], packages: "jq, pkgs.git" }, [], { "scripts/a.py": "" });
    expect(settings.replace(/^#.*/, "").replace(/\s+/g, " ").trim()).toBe(
      '{ tools.hlint = "3.8"; packages = [ "jq" "git" ]; python.packages = [ ]; }',
    );
  });
});

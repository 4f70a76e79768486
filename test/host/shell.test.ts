import { spawnSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { nixString } from "../../src/nix/print.ts";
import { hostEnvironment, hostEvaluate, hostNix, hostSystem, overrideArguments } from "../support/host.ts";
import { outputOf } from "../support/nix.ts";
import { folderWith, generated, predictedNames, writeFiles } from "../support/project.ts";

const hostile = "~/${x} $(touch pwned) `touch pwned` \"a\" 'b' '' \\n \\w \\\\ %s ! é’\nline two\\";

const inShell = (dir, code, name = "default") =>
  outputOf(hostNix(dir, ["develop", `.#${name}`, "-c", "bash", "-c", code]));
const shellsOf = (dir) => hostEvaluate(dir, `.#devShells.${hostSystem}`, "builtins.attrNames");
const hookOf = (dir) => hostEvaluate(dir, `.#devShells.${hostSystem}.default.shellHook`);

describe("a shell with no Haskell project", () => {
  let dir: string;
  beforeAll(() => {
    dir = generated({
      "nix/shell.nix": `{ pkgs }: {
        name = ${nixString(hostile)};
        welcomeMessage = ${nixString(hostile)};
        imports = [ ./shell/first.nix ./shell/second.nix ];
        env = { HOSTILE = ${nixString(hostile)}; PORT = 8080; ON = false; NOTHING = null; FILE = ./shell/file.sh; TZ = "Asia/Tokyo"; };
        shellHook = ''ORDER="$ORDER own:$PORT"'';
        scripts.greet = { exec = ''jq -rn env.WHO; printf '<%s>' "$@"; exit 3''; description = ${nixString(hostile)}; };
        scripts.from-file = { exec = ./shell/file.sh; group = "more"; description = "From a file"; };
        scripts.from-package = { exec = pkgs.jq; group = "more"; };
        scripts.off = { exec = "true"; enable = false; };
        python.packages = [ "PyYAML" ];
        shells.ci = { imports = [ ./shell/first.nix ]; env.CI = true; };
      }`,
      "nix/shell/first.nix": `{ packages = [ "jq" ]; env.WHO = "world"; shellHook = ''export ORDER="$ORDER first"''; }`,
      "nix/shell/second.nix": `{ imports = [ ./first.nix ]; packages = [ "git" ]; shellHook = ''ORDER="$ORDER second"''; }`,
      "nix/shell/file.sh": 'echo "file $1"\n',
    });
  });

  test("runs a script with its arguments, variables and exit status, and keeps standard output for it", () => {
    const result = hostNix(dir, ["develop", "-c", "greet", "a b", "$c"]);
    expect(result).toMatchObject({ status: 3, stdout: "world\n<a b><$c>" });
    expect(result.stderr).toContain(`${hostile}\n`);
    expect(result.stderr).not.toMatch(/menu(?!\.drv)/);
  });

  test("exports each kind of value, and text stays text", () => {
    const code =
      'printf "%s|" "$HOSTILE" "$PORT" "$ON" "${NOTHING-unset}" "$(cat "$FILE")" "$TZ"; ls pwned 2>&1 || true';
    const values = inShell(dir, code).split("|");
    expect(values.slice(0, -1)).toEqual([hostile, "8080", "false", "unset", 'echo "file $1"', "Asia/Tokyo"]);
    expect(values.at(-1)).toContain("No such file");
  });

  test("adds up imports, each once and before the file that names it", () => {
    expect(inShell(dir, 'echo "$ORDER"; git --version')).toMatch(/^ first second own:8080\ngit version/);
  });

  test("takes a script from a file or a package, and leaves out one that is off", () => {
    expect(inShell(dir, "from-file a; from-package -n 1+1; command -v off || echo none")).toBe("file a\n2\nnone\n");
  });

  test("lists the scripts by group", () => {
    const description = hostile.replace("\n", `\n${" ".repeat(16)}`);
    expect(inShell(dir, "menu")).toBe(
      `Scripts:\n  greet         ${description}\n\nmore:\n  from-file     From a file\n  from-package\n`,
    );
  });

  test("has Python with its packages, under any spelling", () => {
    expect(inShell(dir, `python -c 'import yaml; print(yaml.safe_load("[1]"))'`)).toBe("[1]\n");
  });

  test("a named shell holds only its own", () => {
    expect(inShell(dir, 'echo "$CI $WHO ${PORT-unset}"; command -v greet git || true', "ci")).toBe(
      "true world unset\n",
    );
    expect(shellsOf(dir).map((name) => `devShells.${name}`)).toEqual(predictedNames(dir));
  });

  test("an interactive bash gets the menu, and a prompt in which the name is text", () => {
    const cwd = folderWith({ hook: hookOf(dir) });
    const code = '. ./hook; printf %s "${PS1@P}"';
    const { stdout, stderr } = spawnSync("bash", ["--norc", "-ic", code], { cwd, encoding: "utf8", detached: true });
    expect(stdout.slice(0, -2)).toBe(`[${hostile}:${cwd}]`);
    expect(stderr).toContain("Type `menu` to see this again.");
  });

  test("the hook and every script pass shellcheck", () => {
    const programs = inShell(dir, "command -v greet from-file from-package menu").trim().split("\n");
    const hook = join(folderWith({ hook: hookOf(dir) }), "hook");
    expect(programs).toHaveLength(4);
    expect(spawnSync("shellcheck", ["--shell=bash", hook, ...programs], { encoding: "utf8" })).toMatchObject({
      status: 0,
      stdout: "",
    });
  });
});

describe("outside bash", () => {
  let dir: string;
  beforeAll(() => {
    dir = generated({
      "nix/shell.nix": `{ packages = [ "zsh" ]; prompt = "mine> "; env.WHO = ${nixString(hostile)}; scripts.greet.exec = "printenv WHO"; }`,
    });
  });

  test("zsh gets the scripts and variables, and none of bash's prompt", () => {
    const { stdout, stderr } = hostNix(dir, ["develop", "-c", "zsh", "-fc", "greet; printenv PS1"]);
    expect(stdout).toBe(`${hostile}\n`);
    expect(stderr).not.toMatch(/menu(?!\.drv)/);
  });

  test("direnv loads them quietly", () => {
    const flags = overrideArguments(dir).join(" ");
    writeFiles(dir, { ".envrc": `use flake . ${flags}\n` });
    const { PATH, NIX_CONFIG } = hostEnvironment();
    const env = { PATH: `${PATH}:/usr/bin`, NIX_CONFIG, HOME: folderWith() };
    spawnSync("direnv", ["allow"], { cwd: dir, env });
    const { stdout, stderr } = spawnSync("direnv", ["exec", ".", "greet"], { cwd: dir, env, encoding: "utf8" });
    expect(stdout).toBe(`${hostile}\n`);
    expect(stderr).not.toMatch(/menu(?!\.drv)|PS1/);
  });
});

describe("a shell for a Haskell project", () => {
  let dir: string;
  beforeAll(() => {
    dir = generated({
      "cabal.project": "packages: .\n",
      "hello.cabal": "cabal-version: 3.0\nname: hello\nversion: 1\nlibrary\n  build-depends: base\n",
      "nix/haskell-project.nix": '{ compilers = [ "ghc96" "ghc912" ]; profiling = true; }',
      "nix/shell.nix": `{ compiler }: {
        tools = { hlint = "3.8"; haskell-language-server = "latest"; };
        env.COMPILER = compiler;
        shells.next = { compiler = "ghc912"; env.COMPILER = compiler; };
        shells.light = { withHaskell = false; tools.hlint = "latest"; };
      }`,
    });
  });

  test.each([
    ["default", "ghc96", "9.6.7"],
    ["ghc912", "ghc912", "9.12.4"],
  ])("%s holds its own compiler, and tools built with it", (name, compiler, version) => {
    expect(inShell(dir, "echo $COMPILER; ghc --numeric-version; hlint; haskell-language-server-wrapper", name)).toBe(
      `${compiler}\n${version}\nhlint 3.8 built with ghc-${version}\nhaskell-language-server latest built with ghc-${version}\n`,
    );
  });

  test("a named shell chooses its compiler, or goes without", () => {
    expect(inShell(dir, "echo $COMPILER; ghc --numeric-version", "next")).toBe("ghc912\n9.12.4\n");
    expect(inShell(dir, "command -v ghc; hlint", "light")).toBe("hlint latest built with ghc-9.6.7\n");
  });

  test("the shells are those that were predicted", () => {
    const predicted = predictedNames(dir).filter((name) => name.startsWith("devShells."));
    expect(shellsOf(dir).map((name) => `devShells.${name}`)).toEqual(predicted);
  });
});

test("works alone from a hand-written flake, with plain settings and an extension", () => {
  const dir = generated({ "nix/shell.nix": "{ }" });
  rmSync(join(dir, "nix/shell.nix"));
  writeFiles(dir, {
    "flake.nix": `{
      inputs.nixpkgs.url = "github:NixOS/nixpkgs";
      outputs = { nixpkgs, ... }: {
        devShells.${hostSystem} = (import ./nix/iog-flake/shell.nix {
          pkgs = nixpkgs.legacyPackages.${hostSystem};
          root = ./.;
          settings = { scripts.greet.exec = "echo $WHO"; shells.bare.withExtensions = false; };
          extensions = [ { shell.env.WHO = "world"; } ];
        }).outputs.devShells;
      };
    }`,
  });
  expect(inShell(dir, "greet")).toBe("world\n");
  expect(inShell(dir, 'echo "${WHO-unset}"', "bare")).toBe("unset\n");
});

test("the manual's way to compute a prompt works", () => {
  const page = readFileSync(join(import.meta.dirname, "../../docs/components/shell.md"), "utf8");
  const [, hook] = /`(PS1=.+?)`/.exec(page);
  const dir = generated({ "nix/shell.nix": `{ shellHook = ${nixString(hook)}; }` });
  const cwd = folderWith({ hook: hookOf(dir) });
  const code = 'git() { echo main; }; . ./hook; printf %s "${PS1@P}"';
  expect(spawnSync("bash", ["--norc", "-ic", code], { cwd, encoding: "utf8", detached: true }).stdout).toBe("main> ");
});

describe("a mistake that only Nix sees names its file", () => {
  let dir: string;
  beforeAll(() => {
    dir = generated({ "nix/shell.nix": "{ }" });
  });
  const own = "{ imports = [ ./shell/a.nix ]; env.A = 1; }";

  test.each([
    ["{ packges = [ ]; }", "{ }", "nix/shell.nix: `packges` is not an option"],
    [own, "{ packges = [ ]; }", "nix/shell/a.nix: `packges` is not an option"],
    [own, "{ env.A = 2; }", "nix/shell/a.nix and nix/shell.nix both define the variable `A`"],
    [own, "{ imports = [ ../shell.nix ]; }", "circle: nix/shell.nix -> nix/shell/a.nix -> nix/shell.nix"],
    [own, '{ packages = [ "jqq" ]; }', "nix/shell/a.nix: `packages` names `jqq`, which nixpkgs does not have"],
    [own, '{ python.packages = [ "nope" ]; }', "run `iog-flake add pypi nope`"],
    ["{ shells.default = { }; }", "{ }", "nix/shell.nix: there is a shell named `default` already"],
  ])("%s with %s", (shell, imported, message) => {
    writeFiles(dir, { "nix/shell.nix": shell, "nix/shell/a.nix": imported });
    expect(hostNix(dir, ["eval", `.#devShells.${hostSystem}.default.drvPath`]).stderr).toContain(message);
  });
});

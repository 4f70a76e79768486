import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { hostBuild, hostEvaluate, hostNix, hostSystem } from "../support/host.ts";
import { outputOf } from "../support/nix.ts";
import { fixtureFolder, greeterProject } from "../support/nix-fixture.ts";

describe("nixpkgs and git-hooks.nix", () => {
  const dir = fixtureFolder({
    "docs/conf.py": 'html_theme = "sphinx_rtd_theme"\n',
    "docs/index.rst": "Manual\n======\n",
    "bad.sh": "#!/bin/sh\necho $1\n",
    "flake.nix": `{
      inputs.nixpkgs.url = "github:NixOS/nixpkgs";
      inputs.git-hooks = { url = "github:cachix/git-hooks.nix"; inputs.nixpkgs.follows = "nixpkgs"; };
      outputs = { self, nixpkgs, git-hooks }: let
        pkgs = import nixpkgs { system = "${hostSystem}"; overlays = [ (final: prev: { json = final.jq; }) ]; };
        site = packages: pkgs.runCommand "site" { nativeBuildInputs = [ (pkgs.python3.withPackages packages) ]; }
          "sphinx-build -W \${./docs} $out";
        hooks = excludes: git-hooks.lib.${hostSystem}.run { src = self; hooks.shellcheck.enable = true; inherit excludes; };
        note = text: pkgs.writeTextDir "note" text;
      in {
        devShells.${hostSystem} = {
          default = pkgs.mkShell { packages = [ pkgs.json ]; env.COLOUR = "red"; shellHook = "export SHAPE=round"; };
          bare = pkgs.mkShell { };
        };
        legacyPackages.${hostSystem} = {
          site = site (ps: [ ps.sphinx ps.sphinx-rtd-theme ]);
          themeless = site (ps: [ ps.sphinx ]);
          sloppy = pkgs.writeShellApplication { name = "sloppy"; text = "echo $1"; };
          tidy = pkgs.writeShellApplication { name = "tidy"; runtimeInputs = [ pkgs.jq ]; text = "jq -n 1+1"; };
          phased = (pkgs.stdenv.mkDerivation (final: {
            pname = "phased"; version = "1"; src = ./docs;
            preBuild = "echo \${final.version} > built";
            installPhase = "cp built $out";
          })).overrideAttrs { version = "2"; };
          joined = pkgs.symlinkJoin { name = "joined"; paths = [ (note "first") (note "second") pkgs.jq ]; };
          clash = pkgs.buildEnv { name = "clash"; paths = [ (note "first") (note "second") ]; };
          all = pkgs.releaseTools.aggregate { name = "all"; constituents = [ (pkgs.linkFarm "farm" { a = pkgs.jq; }) ]; };
          hooks = hooks [ ];
          lenientHooks = hooks [ "^bad" ];
        };
      };
    }`,
  });

  test("a shell has its packages, variables and hook, and leaves no lock file", () => {
    const result = hostNix(dir, ["develop", "-c", "bash", "-c", "echo $COLOUR $SHAPE $(jq -n 1+1)"]);
    expect(outputOf(result)).toBe("red round 2\n");
    expect(existsSync(join(dir, "flake.lock"))).toBe(false);
  });

  test("a shell lacks the programs that it did not ask for", () => {
    const result = hostNix(dir, ["develop", ".#bare", "-c", "bash", "-c", "type -t jq git ghc sed; true"]);
    expect(outputOf(result)).toBe("file\n");
  });

  test("a script finds its runtime inputs, and must pass shellcheck", () => {
    expect(outputOf(hostNix(dir, ["run", ".#tidy"]))).toBe("2\n");
    expect(() => hostBuild(dir, ".#sloppy")).toThrow("SC2086");
  });

  test("phases and hooks run, with overridden attributes", () => {
    expect(readFileSync(hostBuild(dir, ".#phased"), "utf8")).toBe("2\n");
  });

  test("trees are joined, and only buildEnv refuses a clash", () => {
    expect(readFileSync(join(hostBuild(dir, ".#joined"), "note"), "utf8")).toBe("first");
    expect(() => hostBuild(dir, ".#clash")).toThrow("collision");
    expect(readdirSync(join(hostBuild(dir, ".#all"), "nix-support"))).toEqual(["hydra-aggregate-constituents"]);
  });

  test("Sphinx has the theme only when it is asked for", () => {
    expect(readFileSync(join(hostBuild(dir, ".#site"), "index.html"), "utf8")).toContain("Read the Docs");
    expect(() => hostBuild(dir, ".#themeless")).toThrow("sphinx_rtd_theme");
  });

  test("hooks run on the files that are not excluded", () => {
    expect(() => hostBuild(dir, ".#hooks")).toThrow(/shellcheck\.+Failed/);
    expect(hostBuild(dir, ".#lenientHooks")).toContain("pre-commit-run");
  });
});

describe("an input without a stand-in", () => {
  const other = fixtureFolder({ "flake.nix": "{ outputs = _: { answer = 42; }; }" });
  const dir = fixtureFolder({
    "flake.nix": '{ inputs.other.url = "flake:other"; outputs = { other, ... }: { inherit (other) answer; }; }',
  });

  test("is refused until a folder is given", () => {
    expect(() => hostEvaluate(dir, ".#answer")).toThrow("`other` has no stand-in");
    expect(hostEvaluate(dir, ".#answer", undefined, { overrides: { other } })).toBe(42);
  });
});

describe("haskell.nix", () => {
  const dir = fixtureFolder({
    ...greeterProject,
    "flake.nix": `{
      inputs = {
        haskell-nix = { url = "github:input-output-hk/haskell.nix"; inputs.hackage.follows = "hackage"; };
        nixpkgs.follows = "haskell-nix/nixpkgs-unstable";
        nixpkgs-x86_64-darwin.follows = "haskell-nix/nixpkgs-2605";
        hackage = { url = "github:input-output-hk/hackage.nix"; flake = false; };
        CHaP = { url = "github:IntersectMBO/cardano-haskell-packages?ref=repo"; flake = false; };
        iohk-nix = { url = "github:input-output-hk/iohk-nix"; inputs.nixpkgs.follows = "nixpkgs"; };
      };
      outputs = { nixpkgs, haskell-nix, iohk-nix, ... }: let
        pkgs = import nixpkgs {
          system = "${hostSystem}";
          inherit (haskell-nix) config;
          overlays = [ iohk-nix.overlays.crypto haskell-nix.overlay iohk-nix.overlays.haskell-nix-crypto ];
        };
        project = pkgs.haskell-nix.cabalProject' {
          src = builtins.path { path = ./.; name = "source"; filter = path: _: baseNameOf path != "flake.nix"; };
          compiler-nix-name = pkgs.lib.mkDefault "ghc96";
          shell.tools.hlint = "3.8";
        };
      in {
        lib = { inherit project; };
        packages.${hostSystem} = project.flake'.packages;
        checks.${hostSystem} = project.flake'.checks;
        devShells.${hostSystem} = (project.flake { variants.new.compiler-nix-name = "ghc912"; }).devShells;
        legacyPackages.${hostSystem}.loud =
          (project.appendModule { modules = [ { packages.greeter.flags.loud = true; } ]; }).hsPkgs.greeter.checks.spec;
      };
    }`,
  });
  execFileSync("git", ["init", "--quiet"], { cwd: dir });
  execFileSync("git", ["add", "."], { cwd: dir });
  const fromProject = (expression: string) => hostEvaluate(dir, ".#lib.project", `project: ${expression}`);

  test("outputs have haskell.nix's names", () => {
    expect(fromProject("builtins.attrNames project.flake'.packages")).toEqual([
      "greeter:bench:speed",
      "greeter:exe:greet",
      "greeter:lib:greeter",
      "greeter:lib:marks",
      "greeter:test:spec",
      "wordlist:lib:wordlist",
    ]);
    expect(fromProject("builtins.attrNames (project.flake { crossPlatforms = p: [ p.musl64 ]; }).checks")).toEqual([
      "greeter:test:spec",
      "x86_64-unknown-linux-musl:greeter:test:spec",
    ]);
  });

  test("GHC compiles the components, and the checks run", () => {
    expect(outputOf(hostNix(dir, ["run", ".#greeter:exe:greet"]))).toBe("hello\n");
    outputOf(hostNix(dir, ["flake", "check"]));
    expect(() => hostBuild(dir, ".#loud")).toThrow("too loud");
  });

  test("each shell has its compiler and tools", () => {
    const result = hostNix(dir, ["develop", ".#new", "-c", "bash", "-c", "ghc --numeric-version; hlint"]);
    expect(outputOf(result)).toBe("9.12.4\nhlint 3.8 built with ghc-9.12.4\n");
  });

  test.each([
    ["{ compilers = [ ]; }", "`compilers' does not exist"],
    ["{ shell.env = { }; }", "`shell.env' does not exist"],
    ["{ cabalProjectLocal = null; }", "`cabalProjectLocal' is not of its type"],
    ['[ { name = "a"; } { name = "b"; } ]', "conflicting definition"],
    ["{ modules = [ { packages.absent.doCheck = false; } ]; }", "`packages.absent' does not exist"],
  ])("refuses %s", (module, message) => {
    const use = "[ p.shell.drvPath p.hsPkgs.greeter.components.library.drvPath ]";
    expect(() => fromProject(`let p = project.appendModule ${module}; in ${use}`)).toThrow(message);
  });
});

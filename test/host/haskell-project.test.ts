import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { withSettings } from "../support/haskell-project.ts";
import { hostBuild, hostEnvironment, hostEvaluate, hostNix, hostSystem } from "../support/host.ts";
import { outputOf } from "../support/nix.ts";
import { folderWith, generated, git, predictedNames, run, writeFiles } from "../support/project.ts";

const oneSystem = { "nix/config.nix": `{ systems = [ "${hostSystem}" ]; }` };

describe("two packages", () => {
  const settings = `{
    name = "Greetings";
    variants.loud.packages.core.flags.loud = true;
    packages.core.components.tests.spec.preCheck = "echo prepared > $out/prepared";
  }`;
  const site = `{ project }: {
    packages.pages = project.haddock { prologue = "All about \\"greetings\\": $(date) \\\${x}."; };
  }`;
  const dir = generated(withSettings(settings, { ...oneSystem, "nix/per-system-outputs.nix": site }), { git: true });

  it("has the outputs that were predicted", () => {
    const names = (group: string) =>
      hostEvaluate(dir, `.#${group}.${hostSystem}`, "builtins.attrNames").map((name) => `${group}.${name}`);
    expect(["apps", "checks", "packages"].flatMap(names)).toEqual(predictedNames(dir, hostSystem));
  });

  it("runs the executable, and the variant's with its flag", () => {
    expect(outputOf(hostNix(dir, ["run"]))).toBe("hello\n");
    expect(outputOf(hostNix(dir, ["run", ".#loud:app:exe:greet"]))).toBe("HELLO\n");
  });

  it("runs the test suite after its hook", () => {
    const result = hostBuild(dir, `.#checks.${hostSystem}.core:test:spec`);
    expect(readFileSync(join(result, "test-stdout"), "utf8")).toBe("spec saw hello\n");
    expect(readFileSync(join(result, "prepared"), "utf8")).toBe("prepared\n");
  });

  it("joins their Haddock pages, with links from one to the other", () => {
    const site = join(hostBuild(dir, ".#pages"), "share/doc");
    const read = (path: string) => readFileSync(join(site, path), "utf8");
    expect(read("index.html")).toContain("$(date) ${x}.");
    expect(read("index.html")).toMatch(/href="app\/App\.html".*href="core\/Core\.html"/s);
    expect(read("app/App.html")).toContain('href="../core/Core.html#t:Word-39-"');
    expect(read("app/App.html")).toContain('"https://hackage.haskell.org/package/base-4.18.3.0/docs/Prelude.html"');
    expect(read("app/App.html")).toContain('"https://hackage.haskell.org/package/aeson/docs/Data-Aeson.html"');
    expect(read("app/App.html")).not.toContain("/nix/store");
    expect(JSON.parse(read("doc-index.json")).map(({ link }) => link)).toContain("app/App.html#v:say");
  });

  it("does not take an inner library's pages for its package's", () => {
    const copy = generated(withSettings(settings, { ...oneSystem, "nix/per-system-outputs.nix": "{ }" }));
    writeFiles(copy, {
      "nix/per-system-outputs.nix": `{ pkgs, lib, project }: {
        packages.pages = import ./iog-flake/haskell-project/haddock.nix {
          inherit pkgs lib;
          inherit (project) settings;
          documentation = _: {
            ghc = project.raw.pkg-set.config.ghc.package;
            docs.core = project.hsPkgs.core.components.library.doc;
            docs.other = pkgs.runCommand "doc" { } "mkdir -p $out/html/inner && echo text > $out/html/inner/inner.haddock";
          };
        } { };
      }`,
    });
    const folders = readdirSync(join(hostBuild(copy, ".#pages"), "share/doc"));
    expect(folders).toContain("core");
    expect(folders).not.toContain("other");
  });

  it("saves its plans where git and then Nix see them", () => {
    const saving = generated(withSettings("{ materialized = ./plans; profiling = true; }", oneSystem), { git: true });
    outputOf(
      hostNix(saving, ["run", ".#update-materialized"], { env: { PATH: `${hostEnvironment().PATH}:/usr/bin` } }),
    );
    const saved = ["default", "profiled"].map((build) => `nix/plans/${hostSystem}/${build}/plan.json`);
    expect(git(saving, "ls-files", "nix/plans").trim().split("\n")).toEqual(saved);
    writeFiles(saving, { [saved[1]]: "[]" });
    expect(hostEvaluate(saving, `.#checks.${hostSystem}`, "builtins.attrNames")).toEqual(["core:test:spec"]);
  });

  it("works alone, from a hand-written flake", () => {
    const alone = generated(withSettings("{ }"));
    writeFiles(alone, {
      "flake.nix": `{
        inputs.haskell-nix.url = "github:input-output-hk/haskell.nix";
        inputs.nixpkgs.follows = "haskell-nix/nixpkgs-unstable";
        outputs = { nixpkgs, haskell-nix, ... }: let
          pkgs = import nixpkgs { system = "${hostSystem}"; overlays = [ haskell-nix.overlay ]; };
          project = import ./nix/iog-flake/haskell-project.nix { inherit pkgs; root = ./.; settings.compilers = [ "ghc98" ]; };
        in { devShells.${hostSystem}.default = project.shells.default.mkShell { name = "alone"; }; };
      }`,
    });
    expect(outputOf(hostNix(alone, ["develop", "-c", "ghc", "--numeric-version"]))).toBe("9.8.4\n");
  });
});

describe("the starter package", () => {
  it("compiles with no warning, runs, and passes its test", () => {
    const dir = folderWith();
    const flags = ["--yes", "--name", "hello", "--with", "haskell-project", "--systems", hostSystem];
    expect(run([dir, ...flags], { program: "create-iog-flake" })).toMatchObject({ status: 0 });
    writeFiles(dir, { "nix/haskell-project.nix": '{ packages.hello.ghcOptions = [ "-Werror" ]; }' });
    expect(outputOf(hostNix(dir, ["run"]))).toBe("Hello, hello!\n");
    expect(hostNix(dir, ["flake", "check"])).toMatchObject({ status: 0 });
  });
});

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { readTheDocs } from "../../../src/components/read-the-docs/index.ts";
import { hostBuild, hostNix, hostSystem } from "../../support/host.ts";
import { haskellPackage, oneSystem, scaffoldIn, shellcheck } from "../../support/jobs.ts";
import { folderWith, generated, generateIn, writeFiles } from "../../support/project.ts";

const read = (...path: string[]) => readFileSync(join(...path), "utf8");

describe("the starter site", () => {
  const dir = folderWith({ ...oneSystem(hostSystem), "nix/shell.nix": "{ }" });
  const script = (name: string) =>
    hostNix(dir, ["develop", "-c", "bash", "-c", `type -P ${name}`])
      .stdout.trim()
      .split("\n")
      .at(-1);

  beforeAll(async () => {
    const text = { name: '*Kit* "漢字" $(id) \\', description: "1. `Tools`_ for\n|all|::" };
    await scaffoldIn(dir, readTheDocs, { ...text, answers: { "site-dir": "the docs" } });
    writeFiles(dir, { "nix/read-the-docs.nix": '{ siteDir = "the docs"; sphinxArgs = [ "-W" ]; }' });
    generateIn(dir);
  });

  it("builds with no warning, and keeps the user's text", () => {
    const html = read(hostBuild(dir, ".#read-the-docs-site"), "index.html");
    expect(html).toContain("<h1>*Kit* “漢字” $(id) \\<");
    expect(html).toContain("<p>1. `Tools`_ for |all|::</p>");
  });

  it("is built by `build-docs` from any folder of the project", () => {
    expect(hostNix(dir, ["develop", "-c", "bash", "-c", "cd nix && build-docs -q"])).toMatchObject({ status: 0 });
    expect(existsSync(join(dir, "the docs/_build/html/index.html"))).toBe(true);
    expect(hostNix(dir, ["develop", "-c", "bash", "-c", "cd / && build-docs"]).stderr).toContain("inside the project");
  });

  it("is served by `serve-docs`, which says when its port is taken", async () => {
    const program = script("serve-docs");
    expect(shellcheck(read(program))).toBe("");
    const start = (port: string) => spawn(program, [port], { cwd: dir });
    const server = start("0");
    try {
      let output = "";
      for await (const chunk of server.stdout.iterator({ destroyOnReturn: false })) {
        output += chunk;
        if (output.includes("Ctrl-C")) break;
      }
      const address = new URL(/http:\/\/127\.0\.0\.1:\d+/.exec(output)[0]);
      expect(await (await fetch(address)).text()).toContain("漢字");
      const second = start(address.port);
      second.stdout.resume();
      expect((await second.stderr.toArray()).join("")).toContain(`Cannot use port ${address.port}`);
      expect((await once(start("eighty"), "exit"))[0]).toBe(2);
    } finally {
      server.kill();
    }
  });
});

const site = {
  "docs/conf.py": "import yaml",
  "docs/index.rst": "Kit\n===\n\n.. include:: ../NOTE\n",
  NOTE: "From outside.\n",
};

it("works alone from a hand-written flake, with the extensions that it is given", () => {
  const dir = generated({ ...site, "nix/read-the-docs.nix": "{ }" });
  const flake = (settings: string) => `{
    inputs.nixpkgs.url = "github:NixOS/nixpkgs";
    outputs = { nixpkgs, ... }: {
      packages.${hostSystem} = (import ./nix/iog-flake/read-the-docs.nix {
        pkgs = nixpkgs.legacyPackages.${hostSystem};
        root = ./.;
        settings = ${settings};
      }).outputs.packages;
    };
  }`;
  writeFiles(dir, { "flake.nix": flake('{ pythonPackages = [ "PyYAML" ]; }') });
  expect(read(hostBuild(dir, ".#read-the-docs-site"), "index.html")).toContain("From outside.");
  writeFiles(dir, { "flake.nix": flake('{ pythonPackages = [ "absent" ]; }') });
  expect(() => hostBuild(dir, ".#read-the-docs-site")).toThrow("`pythonPackages` names `absent`");
});

it("puts the combined Haddock inside the site", () => {
  const dir = generated({
    ...oneSystem(hostSystem),
    ...haskellPackage,
    ...site,
    "nix/haskell-project.nix": "{ }",
    "nix/read-the-docs.nix":
      '{ pythonPackages = ps: [ ps.pyyaml ]; haddock = { enable = true; prologue = "All of the kit."; }; }',
  });
  const html = read(hostBuild(dir, ".#read-the-docs-site"), "haddock/index.html");
  expect(html).toContain("All of the kit.");
  expect(html).toContain("my-bench-kit");
});

import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { HOOKS_KNOWN_AT } from "../../../src/components/pre-commit/hooks.ts";
import { preCommit } from "../../../src/components/pre-commit/index.ts";
import { scaffoldIn } from "../../support/jobs.ts";
import { diagnose, folderWith, generateIn, git, predictedNames, report } from "../../support/project.ts";

function lock(lastModified: number) {
  const node = (owner: string, repo: string) => ({
    original: { type: "github", owner, repo },
    locked: { type: "github", owner, repo, lastModified, rev: "0".repeat(40), narHash: `sha256-${"A".repeat(43)}=` },
  });
  const nodes = {
    root: { inputs: { "git-hooks": "git-hooks", nixpkgs: "nixpkgs" } },
    "git-hooks": { ...node("cachix", "git-hooks.nix"), inputs: { nixpkgs: ["nixpkgs"] } },
    nixpkgs: node("NixOS", "nixpkgs"),
  };
  return { "flake.lock": JSON.stringify({ version: 7, root: "root", nodes }) };
}

const found = (settings: string, files = {}) =>
  diagnose({ ...files, "nix/pre-commit.nix": settings })
    .filter(({ code }) => !code.startsWith("lock/"))
    .map(({ severity, code }) => `${severity} ${code.replace("pre-commit/", "")}`);

describe("the rules", () => {
  it.each([
    ["{ hooks.fourmulo.enable = true; }", {}, ["error unknown-hook"]],
    ["{ hooks.png-optimization = { }; }", {}, ["error unknown-hook"]],
    ["{ hooks.brand-new = { }; }", {}, ["warning unknown-hook"]],
    ["{ hooks.brand-new = { }; }", lock(HOOKS_KNOWN_AT), ["error unknown-hook"]],
    ["{ hooks.fourmulo = { }; }", lock(HOOKS_KNOWN_AT + 1), ["warning unknown-hook"]],
    ['{ hooks = { fourmulo.enable = false; mine.entry = "true"; optipng = { }; }; }', {}, []],
    ["{ inputs }: { hooks.mine = inputs.self.lib.hook; }", {}, []],
    ["{ hooks.nixfmt-classic = { }; }", {}, ["warning retired-hook"]],
    ["{ hooks.nixfmt-classic = { }; }", lock(1_700_000_000), []],
    ["{ hooks.purs-tidy = { }; }", lock(1_780_000_000), ["warning retired-hook"]],
    ['{ hooks.purs-tidy.package = "hello"; }', {}, []],
    ["{ hooks.hlint.priority = 1; }", {}, ["error needs-prek"]],
    ['{ hooks.hlint.priority = 1; package = "prek"; }', {}, []],
    ['{ hooks.hlint.files = "*.hs"; excludes = [ "vendor/**" ]; }', {}, ["error bad-pattern", "error bad-pattern"]],
    ['{ excludes = [ "^a/.*" "\\\\**" "[*(]*" "(?i)x" ]; }', {}, []],
    ['{ hooks.hlint.after = [ "fourmolu" ]; }', {}, ["warning unknown-order"]],
    ['{ hooks = { hlint.after = [ "format" ]; fourmolu.id = "format"; }; }', {}, []],
    ["{ }", { ".pre-commit-config.yaml": "repos: []" }, ["warning config-file"]],
  ])("find in %s what is wrong (%#)", (settings, files, expected) => {
    expect(found(settings, files)).toEqual(expected);
  });

  it("accept the link that the shell makes, unless git tracks it", () => {
    const dir = folderWith({ "nix/pre-commit.nix": "{ }" }, { git: true });
    symlinkSync("/nix/store/absent", join(dir, ".pre-commit-config.yaml"));
    const codes = () => report(dir, { generated: false }).diagnostics.map(({ code }) => code);
    expect(codes()).toEqual([]);
    git(dir, "add", "--all");
    expect(codes()).toEqual(["pre-commit/config-file"]);
  });

  it("say where iogx's hooks and fields went", () => {
    const helps = diagnose({ "nix/pre-commit.nix": '{ png-optimization = { }; hooks.hlint.extraOptions = "-j"; }' });
    expect(helps.map(({ help }) => help).join()).toMatch(/hooks\.optipng.*`args`/);
  });
});

it("scaffolds the hooks that the project has settings for", async () => {
  const dir = folderWith({ ".stylish-haskell.yaml": "" });
  const { settings, ignore } = await scaffoldIn(dir, preCommit, { chosen: ["haskell-project"] });
  expect(settings.match(/[\w-]+(?=\.enable)/g)).toEqual(["stylish-haskell", "nixfmt"]);
  expect(ignore).toEqual([".pre-commit-config.yaml"]);
  expect(report(generateIn(dir)).diagnostics).toEqual([]);
  expect(predictedNames(dir)).toEqual(["checks.pre-commit", "formatter"]);
});

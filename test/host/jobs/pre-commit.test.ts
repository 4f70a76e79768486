import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { hostBuild, hostNix, hostSystem } from "../../support/host.ts";
import { oneSystem, shellcheck } from "../../support/jobs.ts";
import { contentsOf, folderWith, generated, git, writeFiles } from "../../support/project.ts";

const check = `.#checks.${hostSystem}.pre-commit`;

describe("the hooks", () => {
  const env = { PRE_COMMIT_HOME: folderWith() };
  const hooks = `{ pkgs }: {
    hooks.shellcheck.args = [ "--exclude" "SC2034" ];
    hooks.spell = {
      package = pkgs.writeShellScriptBin "spell" "exec \${pkgs.gnused}/bin/sed -i 's/nixpkg[s]/Nixpkgs/' \\"$@\\"";
      entry = "spell";
      formats = true;
    };
    excludes = [ "^vendor/" ];
  }`;
  const files = {
    ...oneSystem(hostSystem),
    "nix/shell.nix": "{ }",
    "nix/pre-commit.nix": hooks,
    ".gitignore": ".pre-commit-config.yaml\nignored\n",
    "good.sh": "#!/bin/sh\nunused=1\n",
    "vendor/bad.sh": "#!/bin/sh\necho $1 nixpkgs\n",
  };
  const project = () => generated(files, { git: true });

  it("pass as a check, which leaves generated and excluded files alone, until a file is wrong", () => {
    const dir = project();
    expect(hostNix(dir, ["flake", "check"])).toMatchObject({ status: 0 });
    writeFiles(dir, { "good.sh": "#!/bin/sh\necho $1\n" });
    expect(() => hostBuild(dir, check)).toThrow("SC2086");
  });

  it("are installed by the shell, and stop a commit made outside it", () => {
    const dir = project();
    expect(hostNix(dir, ["develop", "-c", "bash", "-c", "type spell shellcheck pre-commit"], { env }).status).toBe(0);
    writeFiles(dir, { "note.txt": "nixpkgs\n" });
    git(dir, "add", "--all");
    const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"];
    const commit = () =>
      spawnSync("git", [...identity, "commit", "-am", "Note"], { cwd: dir, env: { ...process.env, ...env } }).status;
    expect(commit()).toBe(1);
    expect(contentsOf(dir)["note.txt"]).toBe("Nixpkgs\n");
    expect(commit()).toBe(0);
  });

  it("format the given paths or the whole project, and run no linter there", () => {
    const dir = project();
    const text = "nixpkgs\n";
    writeFiles(dir, { "a/-one [1].txt": text, "two.txt": text, ignored: text, "good.sh": "#!/bin/sh\necho $1\n" });
    const before = contentsOf(dir);
    const changed = () => Object.entries(contentsOf(dir)).flatMap(([path, now]) => (now === before[path] ? [] : path));
    const program = join(hostBuild(dir, `.#formatter.${hostSystem}`), "bin/format");
    const format = (...paths: string[]) =>
      spawnSync(program, paths, { cwd: join(dir, "a"), env: { ...process.env, ...env } }).status;

    expect(format("-one [1].txt")).toBe(0);
    expect(changed()).toEqual(["a/-one [1].txt"]);
    expect(format()).toBe(0);
    expect(changed()).toEqual(["a/-one [1].txt", "two.txt"]);
    expect(format("absent")).toBe(2);
    expect(shellcheck(readFileSync(program, "utf8"))).toBe("");
  });
});

it("works alone from a hand-written flake, where Nix names a hook that does not exist", () => {
  const dir = generated({ "nix/pre-commit.nix": "{ }" });
  const flake = (hook: string) => `{
    inputs.nixpkgs.url = "github:NixOS/nixpkgs";
    inputs.git-hooks.url = "github:cachix/git-hooks.nix";
    outputs = inputs: {
      checks.${hostSystem} = (import ./nix/iog-flake/pre-commit.nix {
        inherit inputs;
        pkgs = inputs.nixpkgs.legacyPackages.${hostSystem};
        root = ./.;
        settings.hooks.${hook}.enable = true;
      }).outputs.checks;
    };
  }`;
  writeFiles(dir, { "flake.nix": flake("shellcheck") });
  expect(hostBuild(dir, check)).toContain("pre-commit-run");
  writeFiles(dir, { "flake.nix": flake("shelcheck") });
  expect(() => hostBuild(dir, check)).toThrow("`shelcheck` is not a hook of the pinned git-hooks.nix");
});

import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { contentsOf, folderWith, git, writeFiles } from "../../support/project.ts";
import { inTerminal } from "../../support/terminal.ts";
import { fixtureFiles } from "../../support/upgrade.ts";
import { commitAll, plainGit, tool, trackedIn } from "../../support/wizard.ts";

const plain = fixtureFiles("v4", "plain");
const repository = (files = plain) => commitAll(folderWith(files, { git: true }));
const isUpgraded = (dir) => existsSync(join(dir, "nix/haskell-project.nix"));

test("--dry-run prints the plan and the whole diff, and writes nothing", () => {
  const dir = repository();
  const { status, stdout } = tool(dir, "upgrade", "--dry-run");
  expect(status).toBe(0);
  for (const part of [
    '+  compilers = [ "ghc96" ];',
    "flake.lock",
    "remove  nix/project.nix",
    "checks.till:test:sums",
  ]) {
    expect(stdout).toContain(part);
  }
  expect(contentsOf(dir)).toEqual(plain);
});

test("--check exits with 1 until the upgrade is made, and a second run changes nothing", () => {
  const dir = repository();
  expect(tool(dir, "upgrade", "--check").status).toBe(1);
  expect(contentsOf(dir)).toEqual(plain);
  expect(tool(dir, "upgrade", "--yes").status).toBe(0);
  const after = contentsOf(dir);
  expect(tool(dir, "upgrade", "--check").status).toBe(0);
  expect(tool(dir, "upgrade", "--yes")).toMatchObject({ status: 0, stdout: "There is nothing to upgrade.\n" });
  expect(tool(dir, "generate").status).toBe(0);
  expect(contentsOf(dir)).toEqual(after);
});

test("--format json prints only the result", () => {
  const dir = repository(fixtureFiles("v4", "left-to-do"));
  const planned = tool(dir, "upgrade", "--dry-run", "--format", "json");
  const { status, stdout } = tool(dir, "upgrade", "--yes", "--format", "json");
  const result = JSON.parse(stdout);
  expect([status, result]).toEqual([0, JSON.parse(planned.stdout)]);
  expect(result).toMatchObject({
    from: "iogx-v4",
    written: expect.arrayContaining(["flake.lock", "flake.nix", "nix/config.nix"]),
    removed: ["nix/outputs.nix", "nix/project.nix"],
    renamedOutputs: expect.arrayContaining([{ from: "checks.sums", to: "checks.till:test:sums" }]),
  });
  const files = contentsOf(dir);
  const lines = result.manual.map(({ file, line }) => files[file].split("\n")[line - 1]);
  expect(lines.filter((line) => line.includes("TODO(iog-flake)"))).toHaveLength(3);
  expect(lines).toContain("      - run: nix run .#sums");
});

test("with no terminal it does not wait, and Nix sees every new file, ignored or not", () => {
  const dir = repository({ ...plain, ".gitignore": "haddock*\n" });
  expect(tool(dir, "upgrade").status).toBe(0);
  expect(trackedIn(dir)).toEqual(expect.arrayContaining(Object.keys(contentsOf(dir))));
  expect(trackedIn(dir)).toContain("nix/iog-flake/haskell-project/haddock.nix");
  expect(git(dir, "diff", "--cached", "--name-only")).toBe("");
  expect(tool(dir, "check", "--strict")).toMatchObject({ status: 0 });
});

test("uncommitted edits stop it only in files that it would change, and --force keeps them", () => {
  const dir = repository();
  writeFiles(dir, { "Main.hs": "main = print 1\n", "nix/shell.nix": '{ ... }: _: { name = "edited"; }\n' });
  const before = contentsOf(dir);
  const refused = tool(dir, "upgrade", "--yes");
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringMatching(/upgrade\/uncommitted.*nix\/shell.nix/) });
  expect(refused.stderr).not.toContain("Main.hs");
  expect(contentsOf(dir)).toEqual(before);
  expect(tool(dir, "upgrade", "--dry-run").status).toBe(0);
  expect(tool(dir, "upgrade", "--yes", "--force").status).toBe(0);
  expect(contentsOf(dir)["nix/shell.nix"]).toContain('name = "edited";');
});

test("a flake in a subfolder is pointed out, and upgraded when it is named", () => {
  const below = Object.fromEntries(Object.entries(plain).map(([path, text]) => [`shop/till/${path}`, text]));
  const workflow = "steps:\n  - run: nix run ./shop/till#sums\n  - run: nix run .#sums\n";
  const dir = repository({ ...below, ".github/workflows/ci.yml": workflow });
  const help = expect.stringContaining("iog-flake upgrade shop/till");
  expect(tool(dir, "upgrade", "--check")).toMatchObject({ status: 1, stderr: help });
  const { stdout } = tool(dir, "upgrade", "shop/till", "--yes", "--format", "json");
  expect(JSON.parse(stdout).manual).toMatchObject([{ file: "../../.github/workflows/ci.yml", line: 2 }]);
  expect(trackedIn(dir)).toContain("shop/till/nix/haskell-project.nix");
  expect(tool(join(dir, "shop/till"), "check").status).toBe(0);
});

test.each([
  [
    "outputs that only Nix can find",
    "flake.nix",
    plain["flake.nix"].replace("import ./nix/outputs.nix", "inputs.a.b"),
    "upgrade/not-understood",
  ],
  [
    "a result that is changed afterwards",
    "flake.nix",
    plain["flake.nix"].replace(/inputs.iogx.lib.*\}/s, (call) => `removeAttrs (${call.slice(0, -3)}) [ ];\n}`),
    "upgrade/not-understood",
  ],
  ["a file that is not Nix", "nix/project.nix", "{ pkgs, ... }: {", "syntax/"],
  [
    "a project with an undefined name",
    "nix/project.nix",
    plain["nix/project.nix"].replace("cabalProject =", "a ="),
    "syntax/",
  ],
  ["a damaged lock", "flake.lock", "{", "lock/"],
])("it refuses %s, and writes nothing", (_, path, text, code) => {
  const files = { ...plain, [path]: text };
  const dir = repository(files);
  expect(tool(dir, "upgrade", "--yes")).toMatchObject({ status: 1, stderr: expect.stringContaining(`error[${code}`) });
  expect(contentsOf(dir)).toEqual(files);
});

test.each([
  ["n", 130, false],
  ["y", 0, true],
])("on a terminal it shows the plan and asks: %s", async (key, status, writes) => {
  const dir = repository();
  const terminal = inTerminal(dir, ["iog-flake", "upgrade"], { env: plainGit });
  expect(await terminal.asks("Go ahead?")).toContain("remove  nix/project.nix");
  expect(isUpgraded(dir)).toBe(false);
  terminal.press(key);
  expect([await terminal.status(), isUpgraded(dir)]).toEqual([status, writes]);
});

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { contentsOf, folderWith, report, workspaceOf } from "../../support/project.ts";
import { inTerminal } from "../../support/terminal.ts";
import { existingPackage, scaffolded } from "../../support/wizard.ts";

const ESCAPE = "\x1b[";

test("the wizard asks, refuses a bad answer, shows its plan, and only then writes", async () => {
  const parent = folderWith();
  const terminal = inTerminal(parent, ["create-iog-flake", "hello"]);
  await terminal.asks("What is the project called?");
  terminal.press("Space", "Enter");
  await terminal.shows("give the project a name");
  terminal.press("BSpace");
  terminal.type("my greeter");
  await terminal.skipTo("What should the flake have?");
  expect(terminal.screen("-e")).toContain(ESCAPE);

  expect(await terminal.skipTo("Go ahead?")).toMatch(/\+ nix\/shell\.nix.*git init/s);
  expect(readdirSync(parent)).toEqual([]);
  terminal.press("Enter");
  expect(await terminal.status()).toBe(0);
  expect(terminal.screen("-J")).toContain("create-iog-flake hello --yes --name 'my greeter' --with haskell-project");
  expect(report(join(parent, "hello")).diagnostics).toEqual([]);
});

test.each([
  ["C-c", "What is the project called?"],
  ["C-d", "What should the flake have?"],
  ["C-c", "Go ahead?"],
  ["n", "Go ahead?"],
])("%s at %j exits with 130 and leaves nothing, not even the folder", async (key, question) => {
  const parent = folderWith();
  const terminal = inTerminal(parent, ["create-iog-flake", "new/hello", "--without", "haskell-project"]);
  await terminal.skipTo(question);
  terminal.press(key);
  expect(await terminal.status()).toBe(130);
  expect(terminal.screen()).toContain("Nothing was written.");
  expect(readdirSync(parent)).toEqual([]);
});

test("a fault in the project is reported at its line, and the answers are not lost", async () => {
  const dir = folderWith({ ...existingPackage, "cabal.project": "packages: . gone\n" });
  const terminal = inTerminal(dir, ["create-iog-flake", "--without", "shell,hydra-jobs"]);
  await terminal.skipTo("Add test coverage reports?");
  terminal.press("y");
  expect(await terminal.status()).toBe(1);
  expect(terminal.screen("-J")).toMatch(/create-iog-flake --yes .* --coverage\n.*--> cabal\.project:1:13/s);
});

test("at 40 columns with NO_COLOR the list keeps its lines, and its cursor can be seen", async () => {
  const dir = folderWith(existingPackage);
  const terminal = inTerminal(dir, ["create-iog-flake"], { columns: 40, env: { NO_COLOR: "1" } });
  expect(await terminal.skipTo("What should the flake have?")).toMatch(/the package ledger.*> ◼ haskell-project/s);
  terminal.press("Space", "Down");
  const list = await terminal.shows("│    ◻ haskell-project");
  expect(list.match(/What should the flake have/g)).toHaveLength(1);
  expect(list.split("\n").filter((line) => !/^[┌│◇◆└]/.test(line))).toEqual([]);
  const plan = await terminal.skipTo("Go ahead?");
  expect(plan).toContain("│  + nix/shell.nix\n");
  terminal.press("Enter");
  expect(await terminal.status()).toBe(0);
  expect(terminal.screen("-e")).not.toContain(ESCAPE);
  expect(workspaceOf(dir).uses("haskell-project")).toBe(false);
});

test.each([
  [["--yes"], ""],
  [[], "< /dev/null"],
])("with %j %s nothing is asked", async (flags, redirect) => {
  const terminal = inTerminal(folderWith(), ["create-iog-flake", ...flags], { redirect });
  expect(await terminal.status()).toBe(0);
  expect(terminal.screen()).not.toContain("◇");
});

test("add asks the component's questions, and remove asks before it acts", async () => {
  const dir = scaffolded("--with", "config");
  const adding = inTerminal(dir, ["iog-flake", "add", "shell"]);
  await adding.skipTo("Any other packages");
  adding.type("jq");
  await adding.skipTo("Go ahead?");
  adding.press("Enter");
  expect(await adding.status()).toBe(0);
  const added = contentsOf(dir);
  expect(added["nix/shell.nix"]).toContain('"jq"');

  const removing = inTerminal(dir, ["iog-flake", "remove", "shell"]);
  expect(await removing.asks("Go ahead?")).toContain("+ nix/shell.nix.bak");
  removing.press("C-c");
  expect(await removing.status()).toBe(130);
  expect(contentsOf(dir)).toEqual(added);
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { contentsOf, generated, git, report, run, writeFiles } from "../support/project.ts";

const project = () => generated({ "nix/config.nix": "{ }\n", "nix/shell.nix": "{ }\n" }, { git: true });
const fix = (dir) => run(["check", "--fix", "--format", "json", dir]);
const textOf = (dir, path) => readFileSync(join(dir, path), "utf8");

test("mends several problems in one run, each behind the other, and keeps comments", () => {
  const dir = project();
  const shell = '{\n  # Shown on entry.\n  enterShell   = "echo hi"; # mine\n}\n';
  writeFiles(dir, {
    "nix/shell.nix": Buffer.from(`\ufeff${shell}`, "utf16le"),
    "nix/config.nix": '\ufeff{ description = "new"; }\r\n',
    "nix/per-system-outputs.nix": "{ }\n",
  });
  const { status, stdout, stderr } = fix(dir);
  expect(JSON.parse(stdout).diagnostics).toEqual([]);
  expect(status).toBe(0);
  expect(stderr).toContain("fixed shell/renamed-option in nix/shell.nix");
  expect(textOf(dir, "nix/shell.nix")).toBe(shell.replace("enterShell", "shellHook"));
  expect(textOf(dir, "nix/config.nix")).toBe('{ description = "new"; }\r\n');
  expect(textOf(dir, "flake.nix")).toContain('description = "new";');
  expect(git(dir, "ls-files")).toContain("nix/per-system-outputs.nix");

  const after = contentsOf(dir);
  expect(fix(dir).stderr).toBe("");
  expect(contentsOf(dir)).toEqual(after);
});

test("leaves a guess, and an edited generated file, as they are", () => {
  const dir = project();
  writeFiles(dir, { "nix/shell.nix": "{ packges = [ ]; }\n", "flake.nix": `${textOf(dir, "flake.nix")}# mine\n` });
  const before = contentsOf(dir);
  const { status, stdout } = fix(dir);
  expect(status).toBe(1);
  expect(JSON.parse(stdout).diagnostics.map(({ code }) => code)).toEqual(["generated/edited", "shell/unknown-option"]);
  expect(contentsOf(dir)).toEqual(before);
});

test("does not guess a code page", () => {
  const dir = project();
  const bytes = Buffer.from('{ enterShell = "echo café"; }\n', "latin1");
  writeFiles(dir, { "nix/shell.nix": bytes });
  fix(dir);
  expect(readFileSync(join(dir, "nix/shell.nix"))).toEqual(bytes);
});

test("does not fix what is silenced", () => {
  const dir = project();
  writeFiles(dir, { "nix/per-system-outputs.nix": "{ }\n", ".iog-flakerc.json": '{"rules":{"git/untracked":"off"}}' });
  fix(dir);
  expect(git(dir, "ls-files")).not.toContain("nix/per-system-outputs.nix");
  expect(report(dir).diagnostics).toEqual([]);
});

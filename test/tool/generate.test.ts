import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { contentsOf, folderWith, generated, git, report, run, writeFiles } from "../support/project.ts";

const files = { "nix/config.nix": '{ description = "old"; }\n', "nix/shell.nix": "{ }\n" };
const codes = (dir) => report(dir).diagnostics.map(({ code }) => code);
const flakeOf = (dir) => readFileSync(join(dir, "flake.nix"), "utf8");

test("writes the flake, shows it to git, and then has nothing to do", () => {
  const dir = folderWith(files);
  git(dir, "init", "--quiet");
  expect(run(["generate", dir])).toMatchObject({ status: 0, stdout: expect.stringContaining("wrote flake.nix") });
  expect(git(dir, "ls-files").trim().split("\n")).toEqual(Object.keys(contentsOf(dir)));
  expect(git(dir, "diff", "--cached")).toBe("");
  expect(run(["generate", dir])).toMatchObject({ status: 0, stdout: "" });
  expect(codes(dir)).toEqual([]);
});

test("--dry-run prints a diff and writes nothing", () => {
  const dir = generated(files);
  writeFiles(dir, { "nix/config.nix": '{ description = "new"; }\n' });
  const before = contentsOf(dir);
  expect(run(["generate", "--dry-run", dir]).stdout).toMatch(
    /^- {2}description = "old";\n\+ {2}description = "new";$/m,
  );
  expect(contentsOf(dir)).toEqual(before);
});

test("an error refuses it, with its place, and nothing is written", () => {
  const dir = folderWith({ ...files, "nix/shell.nix": "{\n  packges = [ ];\n}\n" });
  expect(run(["generate", dir])).toMatchObject({ status: 1, stderr: expect.stringContaining("nix/shell.nix:2:3") });
  expect(Object.keys(contentsOf(dir))).toEqual(Object.keys(files));
});

test("works from a subfolder", () => {
  const dir = folderWith({ ...files, "src/deep/A.hs": "" });
  expect(run(["generate"], { cwd: join(dir, "src/deep") }).status).toBe(0);
  expect(flakeOf(dir)).toContain('"old"');
});

test("follows the settings to another folder and to a file kept elsewhere", () => {
  const settings = { folder: "build/my nix", files: { shell: "dev.nix" } };
  const dir = generated({ ".iog-flakerc.json": JSON.stringify(settings), "dev.nix": "{ }" });
  expect(flakeOf(dir)).toContain("./dev.nix");
  expect(contentsOf(dir)).toHaveProperty(["build/my nix/iog-flake/shell.nix"]);
  expect(codes(dir)).toEqual([]);
});

describe("the state of the generated files", () => {
  test("editing a value leaves them current, and a literal or a component makes them stale", () => {
    const dir = generated(files);
    writeFiles(dir, { "nix/shell.nix": '{ packages = [ "jq" ]; }' });
    expect(codes(dir)).toEqual([]);
    writeFiles(dir, { "nix/config.nix": '{ description = "new"; }' });
    expect(report(dir).diagnostics).toMatchObject([{ code: "generated/stale", file: "flake.nix", line: 4 }]);
  });

  test("a component that is turned off takes its files with it", () => {
    const dir = generated(files);
    writeFiles(dir, { "nix/shell.nix": "{ enable = false; }" });
    expect(run(["generate", dir]).stdout).toContain("removed nix/iog-flake/shell.nix");
    expect(flakeOf(dir)).not.toContain("shell");
  });

  test("a missing or resaved file is written again", () => {
    const dir = generated(files);
    const before = contentsOf(dir);
    writeFiles(dir, { "flake.nix": before["flake.nix"].replaceAll("\n", "\r\n") });
    expect(codes(dir)).toEqual(["generated/resaved"]);
    run(["generate", dir]);
    rmSync(join(dir, "nix/iog-flake/shell.nix"));
    expect(codes(dir)).toEqual(["generated/missing"]);
    run(["generate", dir]);
    expect(contentsOf(dir)).toEqual(before);
  });

  test("an edited file is replaced only with --force", () => {
    const dir = generated(files);
    const original = flakeOf(dir);
    writeFiles(dir, { "flake.nix": `${original}# mine\n` });
    expect(codes(dir)).toEqual(["generated/edited"]);
    expect(run(["generate", dir]).status).toBe(1);
    expect(flakeOf(dir)).toContain("# mine");
    expect(run(["generate", "--force", dir]).status).toBe(0);
    expect(flakeOf(dir)).toBe(original);
  });

  test("with its rule lowered, an edit stays until there is something new to write under it", () => {
    const dir = generated({ ...files, ".iog-flakerc.json": '{ "rules": { "generated/edited": "off" } }' });
    writeFiles(dir, { "flake.nix": `${flakeOf(dir)}# mine\n` });
    expect(run(["generate", dir]).status).toBe(0);
    expect(codes(dir)).toEqual([]);
    writeFiles(dir, { "nix/config.nix": '{ description = "new"; }' });
    expect(codes(dir)).toEqual(["generated/stale"]);
    expect(run(["generate", dir]).status).toBe(1);
    expect(flakeOf(dir)).toContain("# mine");
  });

  test("somebody else's flake is never replaced, even with --force", () => {
    const dir = folderWith({ ...files, "flake.nix": "{ outputs = _: { }; }\n" });
    expect(run(["generate", "--force", dir])).toMatchObject({ status: 1, stderr: expect.stringContaining("not-ours") });
    expect(flakeOf(dir)).toBe("{ outputs = _: { }; }\n");
  });

  test("a newer format is never replaced", () => {
    const dir = generated(files);
    writeFiles(dir, { "flake.nix": flakeOf(dir).replace("format 1", "format 99") });
    expect(codes(dir)).toEqual(["generated/newer-format"]);
    expect(run(["generate", "--force", dir]).status).toBe(1);
  });
});

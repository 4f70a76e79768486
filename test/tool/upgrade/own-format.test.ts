import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readStamp, stamp } from "../../../src/flake/header.ts";
import { contentsOf, generated, git, report, run, writeFiles } from "../../support/project.ts";

const config = (description) => ({ "nix/config.nix": `{ description = "${description}"; }` });
const textOf = (dir, path = "flake.nix") => readFileSync(join(dir, path), "utf8");
const edit = (dir, change, path = "flake.nix") => writeFiles(dir, { [path]: change(textOf(dir, path)) });
const commit = (dir) => git(dir, "commit", "--quiet", "--all", "--message", "Save");

function upgrade(dir) {
  const { status, stdout, stderr } = run(["upgrade", "--yes", "--force", "--format", "json", dir]);
  return { status, stderr, ...(stdout && JSON.parse(stdout)) };
}

test("a current project has nothing to upgrade", () => {
  const dir = generated(config("a"));
  expect(run(["upgrade", "--check", dir]).status).toBe(0);
  expect(upgrade(dir)).toMatchObject({ status: 0, from: "iog-flake-1", written: [], removed: [], manual: [] });
});

test("untouched files of an earlier release are replaced or removed", () => {
  const dir = generated(config("a"));
  const current = contentsOf(dir);
  const earlier = (body) => stamp(body).replace("format 1", "format 0");
  writeFiles(dir, { "nix/iog-flake/config.nix": earlier("{ }\n"), "nix/iog-flake/gone.nix": earlier("{ }\n") });
  expect(report(dir).diagnostics).toMatchObject([{ code: "generated/older-format" }]);
  expect(run(["upgrade", "--check", dir]).status).toBe(1);
  expect(upgrade(dir)).toMatchObject({
    from: "iog-flake-0",
    written: ["nix/iog-flake/config.nix"],
    removed: ["nix/iog-flake/gone.nix"],
  });
  expect(contentsOf(dir)).toEqual(current);
});

test("an edit and a change elsewhere are merged, even without git, and a second run changes nothing", () => {
  const dir = generated(config("a"));
  edit(dir, (text) => text.replace("      config = import", "      # mine\n      config = import"));
  writeFiles(dir, config("b"));
  expect(upgrade(dir)).toMatchObject({ status: 0, written: ["flake.nix"], manual: [] });
  expect(textOf(dir)).toMatch(/description = "b";[\s\S]*# mine/);
  expect(report(dir).diagnostics).toMatchObject([{ code: "generated/edited" }]);
  expect(upgrade(dir)).toMatchObject({ written: [] });
});

test("with git's history, only the lines that both changed conflict", () => {
  const dir = generated(config("a"), { git: true });
  commit(dir);
  edit(dir, (text) => `${text.replace('"a"', '"mine"')}# also mine\n`);
  writeFiles(dir, config("b"));
  commit(dir);
  expect(upgrade(dir).manual).toMatchObject([{ file: "flake.nix", line: 4 }]);
  expect(textOf(dir)).toContain(
    '<<<<<<< yours\n  description = "mine";\n=======\n  description = "b";\n>>>>>>> generated\n',
  );
  expect(textOf(dir)).toMatch(/\}\n# also mine\n$/);
});

test("with no original to be found, every difference is a conflict and no line is lost", () => {
  const dir = generated(config("a"));
  edit(dir, (text) => `${text.replace('"a"', '"mine"')}# also mine\n`);
  const before = readStamp(textOf(dir)).body.split("\n");
  writeFiles(dir, config("b"));
  expect(upgrade(dir).manual).toHaveLength(2);
  expect(textOf(dir).split("\n")).toEqual(expect.arrayContaining(before));
});

test("an edited file that is no longer needed stays", () => {
  const dir = generated({ ...config("a"), "nix/per-system-outputs.nix": "{ }" });
  const path = "nix/iog-flake/per-system-outputs.nix";
  edit(dir, (text) => `${text}# mine\n`, path);
  writeFiles(dir, { "nix/per-system-outputs.nix": "{ enable = false; }" });
  expect(upgrade(dir).manual).toMatchObject([{ file: path }]);
  expect(textOf(dir, path)).toContain("# mine");
});

test("a newer format is refused", () => {
  const dir = generated(config("a"));
  edit(dir, (text) => text.replace("format 1", "format 2"));
  expect(upgrade(dir)).toMatchObject({ status: 1, stderr: expect.stringContaining("generated/newer-format") });
});

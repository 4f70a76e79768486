import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, git, report, writeFiles } from "../../support/project.ts";
import { commitAll, create, existingPackage, scaffolded, trackedIn } from "../../support/wizard.ts";

const repositoryWith = (files) => commitAll(folderWith(files, { git: true }));

test("in a repository only the new files are added, and no text is staged", () => {
  const dir = repositoryWith(existingPackage);
  writeFiles(dir, { "private.txt": "mine" });
  expect(create(dir, ["--yes"]).status).toBe(0);
  expect(trackedIn(dir)).toEqual(expect.arrayContaining(["flake.nix", "nix/shell.nix", ".envrc"]));
  expect(trackedIn(dir)).not.toContain("private.txt");
  expect(git(dir, "diff", "--cached", "--name-only")).toBe("");
  expect(report(dir).diagnostics).toEqual([]);
});

test("a repository that tracks nothing yet gets the sources, and not the build products", () => {
  const dir = folderWith({ ...existingPackage, "dist-newstyle/cache": "" });
  git(dir, "init", "--quiet");
  create(dir, ["--yes"]);
  expect(trackedIn(dir)).toContain("src/Ledger.hs");
  expect(trackedIn(dir)).not.toContain("dist-newstyle/cache");
});

test("a subfolder joins the repository around it", () => {
  const top = repositoryWith({ README: "" });
  writeFiles(top, { "private.txt": "mine" });
  create(top, ["tools/hello", "--yes"]);
  expect(existsSync(join(top, "tools/hello/.git"))).toBe(false);
  expect(trackedIn(top)).toContain("tools/hello/flake.nix");
  expect(trackedIn(top)).not.toContain("private.txt");
  expect(report(join(top, "tools/hello")).diagnostics).toEqual([]);
});

test.each(["*", "/hello/"])("a subfolder that is ignored by %j gets a repository of its own", (rule) => {
  const top = repositoryWith({ README: "" });
  writeFiles(top, { ".gitignore": `${rule}\n` });
  create(top, ["hello", "--yes"]);
  expect(trackedIn(top)).toEqual(["README"]);
  expect(report(join(top, "hello")).diagnostics).toEqual([]);
});

test("a linked work tree gets the files in its own index", () => {
  const main = repositoryWith(existingPackage);
  const linked = join(folderWith(), "linked");
  git(main, "worktree", "add", "--quiet", linked);
  create(linked, ["--yes"]);
  expect(trackedIn(linked)).toContain("flake.nix");
  expect(trackedIn(main)).not.toContain("flake.nix");
  expect(report(linked).diagnostics).toEqual([]);
});

test.each([
  ["a new repository", folderWith],
  ["an old one", repositoryWith],
])("in %s an ignore rule does not hide the flake's files, but holds for .envrc", (_, make) => {
  const dir = make({ ...existingPackage, ".gitignore": "shell.nix\n.envrc\n" });
  expect(create(dir, ["--yes"]).stdout).toContain("Git ignores `nix/shell.nix`");
  expect(trackedIn(dir)).not.toContain(".envrc");
  expect(report(dir).diagnostics).toEqual([]);
});

test.each([
  ["wizard/no-repository", () => folderWith()],
  ["git/failed", () => repositoryWith(existingPackage)],
])("without git on the PATH the files are written, with the warning %s", (code, make) => {
  const dir = make();
  const { status, stdout, stderr } = create(dir, ["--yes"], { PATH: folderWith() });
  expect(status).toBe(0);
  expect(stderr).toMatch(new RegExp(`warning\\[${code}\\].*git is not installed`));
  expect(stdout).not.toContain("$ git");
  expect(existsSync(join(dir, "flake.nix"))).toBe(true);
});

test("--no-git makes no repository", () => {
  const dir = scaffolded("--no-git");
  expect(existsSync(join(dir, ".git"))).toBe(false);
  expect(report(dir).diagnostics).toEqual([]);
});

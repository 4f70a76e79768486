import { execFileSync } from "node:child_process";
import { chmodSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { applyPlan } from "../../../src/files/apply.ts";
import { effectiveChanges, overlayOf } from "../../../src/files/changes.ts";
import { diffPlan } from "../../../src/files/diff.ts";
import { recoverInterrupted } from "../../../src/files/recover.ts";
import { openDisk } from "../../../src/project/open-disk.ts";
import { makeTree, readTree, writeTree } from "../../support/tree.ts";

const write = (path, text, executable) => ({ kind: "write", path, text, executable });
const remove = (path) => ({ kind: "remove", path });
const refused = (code) => expect.objectContaining({ diagnostics: [expect.objectContaining({ code })] });

describe("a plan", () => {
  test("drops what changes nothing", () => {
    const disk = openDisk(makeTree({ same: "1", marked: "\ufeff1", script: "1" }));
    const kept = [write("marked", "1"), write("script", "1", true), write("new", "")];
    expect(effectiveChanges(disk, [remove("same"), write("./same", "1"), remove("absent"), ...kept])).toEqual(kept);
  });

  test("can be seen before it is applied", () => {
    const disk = openDisk(makeTree({ a: "1" }), overlayOf([remove("a"), write("b/c", "2")]));
    expect([disk.list("."), disk.text("b/c").text]).toEqual([["b"], "2"]);
  });

  test("has a diff that git applies to the same result", () => {
    const numbers = (step) => Array.from({ length: 3000 }, (_, index) => `${index * step}\n`).join("");
    const before = { "a b": "1\n2\n3", crlf: "1\r\n2\r\n", gone: "1\n", big: numbers(1), same: "1\n", empty: "" };
    const after = { "a b": "1\nx\n3\n", crlf: "1\r\n3\r\n", "n/ew": "1", big: numbers(-1), same: "1\n", empty: "1\n" };
    const root = makeTree(before);
    const diff = diffPlan(openDisk(root), [
      remove("gone"),
      ...Object.entries(after).map(([path, text]) => write(path, text)),
    ]);
    expect(diff).toContain("--- a/gone\n+++ /dev/null\n@@ -1,1 +0,0 @@\n-1\n");
    execFileSync("git", ["apply", "--whitespace=nowarn"], { cwd: root, input: diff });
    expect(readTree(root)).toEqual(after);
  });

  test("has a note for a change that no line shows", () => {
    const disk = openDisk(makeTree({ a: "\ufeff1", b: "1" }));
    expect(diffPlan(disk, [write("a", "1"), write("b", "1", true), write("c", "")]).split("\n")).toEqual([
      "# a: saved as UTF-8 instead of UTF-8 with a byte-order mark",
      "# b: made executable",
      "# c: an empty file is created",
      "",
    ]);
  });
});

describe("applyPlan", () => {
  test("writes, removes, and clears only the folders that it empties", () => {
    const root = makeTree({ a: "1", "old/deep/b": "2", "mixed/c": "3", "mixed/d": "4" });
    const plan = [write("a", "x"), write("new/deep/e", "y"), remove("old/deep/b"), remove("mixed/c")];
    expect(applyPlan(root, plan)).toEqual(plan);
    expect(readTree(root)).toEqual({ a: "x", "new/deep/e": "y", "mixed/d": "4" });
    expect(applyPlan(root, plan)).toEqual([]);
  });

  test("creates the root, and removes it again on failure", () => {
    const parent = makeTree();
    const root = join(parent, "a/b");
    expect(() => applyPlan(root, [write("c", "1"), write("c/d", "2")])).toThrow(refused("files/in-the-way"));
    expect(readTree(parent)).toEqual({});
    applyPlan(root, [write("c", "1")]);
    expect(readTree(parent)).toEqual({ "a/b/c": "1" });
  });

  test("keeps modes unless told otherwise", () => {
    const root = makeTree({ kept: "", raised: "", lowered: "" });
    for (const [name, mode] of Object.entries({ kept: 0o750, raised: 0o640, lowered: 0o755 }))
      chmodSync(join(root, name), mode);
    applyPlan(root, [
      write("kept", "1"),
      write("raised", "", true),
      write("lowered", "", false),
      write("new", "", true),
    ]);
    const modeOf = (name) => statSync(join(root, name)).mode & 0o777;
    expect([...["kept", "raised", "lowered"].map(modeOf), modeOf("new") & 0o100]).toEqual([0o750, 0o750, 0o644, 0o100]);
  });

  test("writes through a symlink inside the project, and removes only the link", () => {
    const root = makeTree({ "real/a": "1", "real/b": "2" });
    const links = { a: join(root, "real/a"), b: "real/b", folder: "real", "real/dangling": "../made/c" };
    for (const [path, target] of Object.entries(links)) symlinkSync(target, join(root, path));
    applyPlan(root, [write("a", "x"), remove("b"), write("folder/dangling", "y")]);
    expect(readTree(root)).toEqual({
      a: `-> ${links.a}`,
      folder: "-> real",
      "made/c": "y",
      "real/a": "x",
      "real/b": "2",
      "real/dangling": "-> ../made/c",
    });
  });

  test.each([
    [write("../outside/a", "x"), "files/outside-project"],
    [write("file-out", "x"), "files/outside-project"],
    [write("dangling-out", "x"), "files/outside-project"],
    [write("folder-out/new/b", "x"), "files/outside-project"],
    [remove("folder-out/a"), "files/outside-project"],
    [write("to-git", "x"), "files/outside-project"],
    [write("cycle", "x"), "files/symlink-cycle"],
    [write("file/below", "x"), "files/in-the-way"],
    [write("folder", "x"), "files/in-the-way"],
    [remove("folder"), "files/in-the-way"],
    [write("alias", "other"), "files/in-the-way"],
    [write("n".repeat(300), "x"), "files/write-failed"],
  ])("refuses case %# and changes nothing", (change, code) => {
    const parent = makeTree({ "outside/a": "1", "p/file": "2", "p/folder/a": "3", "p/.git/config": "4" });
    const links = {
      "file-out": "../outside/a",
      "dangling-out": "../outside/absent",
      "folder-out": join(parent, "outside"),
      "to-git": ".git/config",
      cycle: "cycle",
      alias: "file",
    };
    for (const [path, target] of Object.entries(links)) symlinkSync(target, join(parent, "p", path));
    const before = readTree(parent);
    expect(() => applyPlan(join(parent, "p"), [write("file", "x"), change])).toThrow(refused(code));
    expect(readTree(parent)).toEqual(before);
  });

  test.each(["edited", "created"])("refuses when a file was %s after it was read", (name) => {
    const root = makeTree({ edited: "1" });
    const disk = openDisk(root);
    const plan = effectiveChanges(disk, [write("edited", "x"), write("created", "x")]);
    writeTree(root, { [name]: "the user's" });
    expect(() => applyPlan(root, plan, disk)).toThrow(refused("files/changed"));
    expect(readTree(root)).toEqual({ edited: "1", [name]: "the user's" });
  });
});

describe("recoverInterrupted", () => {
  test("does nothing where nothing happened", () => {
    const root = makeTree();
    expect([recoverInterrupted(root), recoverInterrupted(join(root, "absent")), readTree(root)]).toEqual([[], [], {}]);
  });

  test.each([
    [JSON.stringify({ steps: [{ path: "../a", text: "1", existed: true }], folders: [] }), "files/outside-project"],
    ["{ half", "files/damaged-journal"],
  ])("does not act on the journal %s", (journal, code) => {
    const run = "p/.iog-flake-run-elsewhere-1-1-x";
    const files = { a: "1", [`${run}/pending`]: journal, [`${run}/0.old`]: "old" };
    const parent = makeTree(files);
    execFileSync("touch", ["-t", "200001010000", join(parent, run)]);
    expect(() => recoverInterrupted(join(parent, "p"))).toThrow(refused(code));
    expect(readTree(parent)).toEqual(files);
  });
});

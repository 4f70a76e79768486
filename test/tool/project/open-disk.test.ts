import { execFileSync } from "node:child_process";
import { symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openDisk } from "../../../src/project/open-disk.ts";
import { makeTree, writeTree } from "../../support/tree.ts";

const TEXT = "author: Zoë Müller\r\nname: demo\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["UTF-8", Buffer.from(TEXT), "utf-8"],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`), "utf-8-bom"],
  ["UTF-16LE with a mark", utf16(`\ufeff${TEXT}`), "utf-16le"],
  ["UTF-16BE with a mark", utf16(`\ufeff${TEXT}`).swap16(), "utf-16be"],
  ["UTF-16LE", utf16(TEXT), "utf-16le"],
  ["UTF-16BE", utf16(TEXT).swap16(), "utf-16be"],
  ["Latin-1", Buffer.from(TEXT, "latin1"), "latin-1"],
  ["a mixture", Buffer.concat([Buffer.from(TEXT.slice(0, 12)), Buffer.from(TEXT.slice(12), "latin1")]), "latin-1"],
])("decodes %s", (_, bytes, encoding) => {
  expect(openDisk(makeTree({ a: bytes })).text("a")).toEqual({ path: "a", text: TEXT, encoding });
});

test("reads Windows quotes, and does not take a real U+FFFD for damage", () => {
  const disk = openDisk(makeTree({ windows: Buffer.from([0x93, 0x80, 0x9f, 0x94]), real: "\ufffd" }));
  expect(disk.text("windows").text).toBe("“€Ÿ”");
  expect(disk.text("real").encoding).toBe("utf-8");
});

test("says why a file cannot be read", () => {
  const root = makeTree({ binary: Buffer.from([0x7f, 0x45, 0x4c, 0x46, 2, 1, 0, 0, 0, 0]), huge: "", "folder/a": "" });
  truncateSync(join(root, "huge"), 100 * 1024 * 1024);
  symlinkSync("cycle", join(root, "cycle"));
  execFileSync("mkfifo", [join(root, "pipe")]);
  const disk = openDisk(root);
  expect(["binary", "huge", "folder", "cycle", "pipe"].map((path) => disk.read(path).problem.code)).toEqual([
    "files/not-text",
    "limit/file-size",
    "files/not-a-file",
    "files/symlink-cycle",
    "files/not-a-file",
  ]);
  expect(["absent", "binary/below", "nul\0"].map((path) => disk.read(path).kind)).toEqual(Array(3).fill("missing"));
});

test("remembers a file under any spelling of its path", () => {
  const root = makeTree({ "nix/a.nix": "1" });
  const disk = openDisk(root);
  const first = disk.text("./nix//a.nix");
  writeTree(root, { "nix/a.nix": "2" });
  expect(first).toMatchObject({ path: "nix/a.nix", text: "1" });
  expect(disk.text("nix/../nix/a.nix")).toBe(first);
});

test("follows symlinks and tells where they point", () => {
  const root = makeTree({ "real/a": "1" });
  symlinkSync("real", join(root, "link"));
  const disk = openDisk(root);
  expect([disk.kind("link"), disk.link("link"), disk.link("real")]).toEqual(["folder", "real", undefined]);
  expect(disk.text("link/a").text).toBe("1");
});

test("an overlay shapes reads, kinds and listings", () => {
  const overlay = new Map(Object.entries({ "nix/a": null, "nix/b": "edited", "new/deep/c": "3" }));
  const disk = openDisk(makeTree({ "nix/a": "1", "nix/b": "2" }), overlay);
  expect([disk.read("nix/a").kind, disk.text("nix/b").text]).toEqual(["missing", "edited"]);
  expect(["nix/a", "new/deep", "new/deep/c"].map(disk.kind)).toEqual([undefined, "folder", "file"]);
  expect(["", ".", "nix/", "new"].map(disk.list)).toEqual([["new", "nix"], ["new", "nix"], ["b"], ["deep"]]);
});

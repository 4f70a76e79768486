import { existsSync } from "node:fs";
import { join } from "node:path";
import { cosmiconfigSync } from "cosmiconfig";
import { expect, onTestFinished, test, vi } from "vitest";
import { textOf } from "../../../src/diagnostics/source.ts";
import { openDisk } from "../../../src/project/open-disk.ts";
import { DEFAULT_SETTINGS, readSettings } from "../../../src/project/settings.ts";
import { makeTree, readTree } from "../../support/tree.ts";

const JSON_FILE = ".iog-flakerc.json";
const YAML_FILE = ".iog-flakerc.yaml";
const SETTINGS = { folder: "build/nix", files: { shell: "dev/shell.nix" }, rules: { "lock/*": "off" } };
const YAML = "folder: ./build/nix/\nfiles:\n  shell: dev/shell.nix\nrules:\n  lock/*: off\n";

const read = (files) => readSettings(openDisk(makeTree(files)));

test.each([
  [JSON_FILE, JSON.stringify(SETTINGS)],
  [JSON_FILE, Buffer.from(`\ufeff${JSON.stringify(SETTINGS)}`, "utf16le")],
  [YAML_FILE, YAML],
  [YAML_FILE, YAML.replaceAll("\n", "\r")],
  [".iog-flakerc.yml", `\ufeff${YAML.replaceAll("\n", "\r\n")}`],
  ["package.json", JSON.stringify({ folder: "other", "iog-flake": SETTINGS })],
])("reads %s, case %#", (name, content) => {
  const { settings, diagnostics, spanOf } = read({ [name]: content });
  expect({ settings, diagnostics }).toEqual({ settings: SETTINGS, diagnostics: [] });
  expect(textOf(spanOf(["files", "shell"]))).toMatch(/^"?shell"?$/);
  expect(textOf(spanOf(["rules", "lock/*"], "value"))).toMatch(/^"?off"?$/);
});

test.each([
  {},
  { [JSON_FILE]: "\n" },
  { [YAML_FILE]: "# nothing yet\n" },
  { [YAML_FILE]: "rules:\n  # lock/*: off\n" },
  { "package.json": '{ "scripts": { "iog-flake": "x" } }' },
  { "package.json": "{ broken" },
  { [`sub/${JSON_FILE}`]: "{ broken" },
])("defaults hold for %j", (files) => {
  expect(read(files)).toMatchObject({ settings: DEFAULT_SETTINGS, diagnostics: [] });
});

test("an editor's buffer is read, saved or not", () => {
  for (const saved of [{}, { [YAML_FILE]: "" }, { [YAML_FILE]: "folder: old" }]) {
    expect(readSettings(openDisk(makeTree(saved), new Map([[YAML_FILE, YAML]]))).settings).toEqual(SETTINGS);
  }
});

test.each([
  ["unknown-key", JSON_FILE, '{ "foldr": "x" }', '"foldr"', "closest setting is `folder`"],
  ["unknown-key", "package.json", '{ "a": 1, "a": 2, "iog-flake": { "rule": {} } }', '"rule"', "`rules`"],
  ["wrong-type", YAML_FILE, "folder: 3", "3", "must be a path"],
  ["wrong-type", YAML_FILE, "rules:\n  a/b: warn", "warn", "closest level is `warning`"],
  ["wrong-type", JSON_FILE, '{ "files": ["a"] }', '["a"]', "not a list"],
  ["wrong-type", JSON_FILE, "null", "null", "must be an object"],
  ["wrong-type", "package.json", '{ "iog-flake": "nix" }', '"nix"', "must be an object"],
  ["bad-path", YAML_FILE, "folder: a/../../b", "a/../../b", "outside the project"],
  ["bad-path", YAML_FILE, "folder: /nix", "/nix", "outside the project"],
  ["bad-path", YAML_FILE, "folder: a\\b", "a\\b", "`a/b`"],
  ["bad-path", YAML_FILE, "files: { shell: ./flake.nix }", "./flake.nix", "generated"],
  ["syntax", JSON_FILE, "{ 'folder': 1 }", "'folder'", "double quotes"],
  ["syntax", YAML_FILE, "files:\n\tshell: a.nix", "\t", "tabs"],
  ["syntax", YAML_FILE, "folder: *absent", "", "alias"],
  ["syntax", YAML_FILE, "<<<<<<< HEAD\n", "<<<<<<< HEAD", "merge conflict"],
  ["duplicate-key", JSON_FILE, '{ "folder": "a", "folder": "nix" }', '"folder"', "twice"],
  ["duplicate-key", YAML_FILE, "folder: a\nfolder: nix", "folder", "twice"],
  ["unread-file", ".iog-flakerc", "{}", "", "rename it"],
  ["unread-file", ".iog-flakrc.json", "{}", "", `rename it to \`${JSON_FILE}\``],
])("settings/%s in %s: %j", (code, name, text, marked, words) => {
  const { settings, diagnostics } = read({ [name]: text });
  expect(diagnostics.map((found) => [found.code, textOf(found.span)])).toEqual([[`settings/${code}`, marked]]);
  expect(`${diagnostics[0].message} ${diagnostics[0].help}`).toContain(words);
  expect(settings).toEqual(DEFAULT_SETTINGS);
});

test("very deep nesting is an ordinary error", () => {
  expect(read({ [YAML_FILE]: "[".repeat(20_000) }).diagnostics[0].code).toBe("settings/syntax");
  expect(read({ [YAML_FILE]: "[".repeat(100_000) }).diagnostics[0].code).toBe("limit/file-size");
  const nested = "[".repeat(100_000) + "]".repeat(100_000);
  expect(read({ [JSON_FILE]: `{ "folder": ${nested} }` }).diagnostics[0].code).toBe("settings/wrong-type");
});

test("sound entries hold beside faulty ones", () => {
  const { settings, diagnostics } = read({ [YAML_FILE]: `${YAML}  a/b: 1\nextra: 1\n` });
  expect([settings, diagnostics.length]).toEqual([SETTINGS, 2]);
});

test("a legacy code page is reported only where a path depends on it", () => {
  const codes = (text) => read({ [YAML_FILE]: Buffer.from(text, "latin1") }).diagnostics.map(({ code }) => code);
  expect([codes("# Zoë\nfolder: a"), codes("folder: zoë")]).toEqual([[], ["settings/encoding"]]);
});

test("two settings files are reported", () => {
  const { settings, diagnostics } = read({ [YAML_FILE]: YAML, "package.json": '{ "iog-flake": {} }' });
  expect([settings, diagnostics.map(({ code }) => code)]).toEqual([SETTINGS, ["settings/several-files"]]);
});

test("no code of the repository is run, and nothing is imported", async () => {
  const code = 'require("node:fs").writeFileSync(__filename + ".ran", ""); module.exports = {};';
  const files = {
    [JSON_FILE]: '{ "$import": ["more.cjs", "more.json"] }',
    "more.json": '{ "folder": "imported" }',
    "more.cjs": code,
    ".config/config.js": code,
    "iog-flake.config.js": code,
  };
  const root = makeTree(files);
  const cwd = vi.spyOn(process, "cwd").mockReturnValue(root);
  onTestFinished(() => cwd.mockRestore());
  const { settings, diagnostics } = readSettings(openDisk(root));
  expect(diagnostics.map(({ code }) => code)).toEqual(["settings/unread-file", "settings/import"]);
  expect(settings).toEqual(DEFAULT_SETTINGS);

  // The usual entry point does run such code, some time after it returns. Ours has had at least as long.
  const control = makeTree(files);
  cwd.mockReturnValue(control);
  cosmiconfigSync("iog-flake");
  await vi.waitUntil(() => existsSync(join(control, ".config/config.js.ran")), { timeout: 60_000 });
  expect(readTree(root)).toEqual(files);
});

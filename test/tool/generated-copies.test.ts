import { execFileSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generatedStatus } from "../../src/flake/status.ts";
import { openDisk } from "../../src/project/open-disk.ts";
import { openWorkspace } from "../../src/workspace/open.ts";
import { generated, run, writeFiles } from "../support/project.ts";

const COPY = "nix/iog-flake/shell.nix";

function project() {
  const dir = generated({ "nix/shell.nix": "{ }" });
  const state = (overlay?) =>
    generatedStatus(openWorkspace(openDisk(dir, overlay))).find(({ path }) => path === COPY).state;
  return { dir, state, text: readFileSync(join(dir, COPY), "utf8") };
}

test.each([
  ["nothing", (text) => text, "current"],
  ["its first byte below the header", (text) => text.replace(/\n./, "\n~"), "edited"],
  ["its last byte", (text) => `${text.slice(0, -1)} `, "edited"],
  ["its length", (text) => `${text}# more\n`, "edited"],
  ["its length, past any buffer", (text) => text + "#\n".repeat(100_000), "edited"],
  ["its format", (text) => text.replace("format 1", "format 9"), "newer-format"],
  ["its header", (text) => text.replace(/fingerprint ./, "fingerprint z"), "foreign"],
])("a skeleton's copy with a change to %s", (_, change, expected) => {
  const { dir, state, text } = project();
  expect(state(new Map([[COPY, change(text)]]))).toBe(expected);
  writeFiles(dir, { [COPY]: change(text) });
  expect(state()).toBe(expected);
});

test.each([
  ["its heading", (text) => text.replace("The options", "The Options")],
  ["its first byte below the heading", (text) => text.replace("\nt:", "\nu:")],
  ["its last byte", (text) => `${text.slice(0, -1)} `],
])("the built tool, which has the guards of options as files, sees a change to %s", (_, change) => {
  const guards = "nix/iog-flake/options/shell.nix";
  const { dir } = project();
  const found = () => JSON.parse(run(["check", "--format", "json", dir]).stdout).diagnostics;
  expect(found()).toEqual([]);
  writeFiles(dir, { [guards]: change(readFileSync(join(dir, guards), "utf8")) });
  expect(found()).toMatchObject([{ code: "generated/edited", file: guards }]);
});

test("a pipe in a copy's place is not waited for", () => {
  const { dir, state } = project();
  rmSync(join(dir, COPY));
  execFileSync("mkfifo", [join(dir, COPY)]);
  expect(state()).toBe("foreign");
});

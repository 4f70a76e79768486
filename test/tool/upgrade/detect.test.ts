import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { detectGeneration, iogxSubfolders } from "../../../src/project/iogx.ts";
import { openDisk } from "../../../src/project/open-disk.ts";
import { folderWith, run } from "../../support/project.ts";

const iogx = 'inputs.iogx.url = "github:input-output-hk/iogx";';
const flake = (outputs, inputs = iogx) => `{\n  ${inputs}\n  outputs = ${outputs};\n}\n`;
const detect = (text) => detectGeneration(openDisk(folderWith({ "flake.nix": text })))?.generation;
const v4 = "{ inherit inputs; repoRoot = ./.; outputs = _: [ ]; }";

describe("the generation of a flake", () => {
  it.each([
    ["iogx-v1", "inputs: inputs.iogx.mkFlake { inherit inputs; }"],
    ["iogx-v1", "inputs: let options = { }; in inputs.iogx.mkFlake inputs options"],
    ["iogx-v2", "inputs: inputs.iogx.lib.mkFlake inputs ./."],
    ["iogx-v2", "inputs: inputs.iogx.lib.mkFlake inputs"],
    ["iogx-v3", "inputs: inputs.iogx.lib.mkFlake { inherit inputs; repoRoot = ./.;\n# outputs = x;\n}"],
    ["iogx-v3", "inputs: inputs.iogx.lib.mkFlake ./. { inherit inputs; }"],
    ["iogx-v4", `inputs: inputs.iogx.lib.mkFlake ${v4}`],
    ["iogx-v4", `{ iogx, ... }@inputs: iogx.lib.mkFlake ${v4} // { more = 1; }`],
    ["iogx-v4", `inputs: let inherit (inputs.iogx.lib) mkFlake; given = ${v4}; in mkFlake given`],
    ["iogx-v4", `inputs: with inputs; iogx.lib.mkFlake (${v4} // { debug = true; })`],
    [undefined, "inputs: { }"],
    [undefined, "inputs: inputs.flake-parts.lib.mkFlake { inherit inputs; } { }"],
    [undefined, `inputs: { } # inputs.iogx.lib.mkFlake ${v4}\n`],
    [undefined, "inputs: inputs.iogx.lib.mkFlake {"],
  ])("is %s for %s", (generation, outputs) => {
    expect(detect(flake(outputs))).toBe(generation);
  });

  it("knows iogx under another name", () => {
    const inputs = 'inputs.x = { url = "github:zeme-wana/iogx?ref=v4"; };';
    expect(detect(flake(`inputs: inputs.x.lib.mkFlake ${v4}`, inputs))).toBe("iogx-v4");
  });

  it("knows the copied template by its import and its haskell.nix input", () => {
    const outputs =
      "inputs: inputs.flake-utils.lib.eachDefaultSystem (system: import ./nix/outputs.nix { inherit inputs system; })";
    expect(detect(flake(outputs, 'inputs.hn.url = "github:input-output-hk/haskell.nix";'))).toBe("iogx-v5");
    expect(detect(flake(outputs, ""))).toBeUndefined();
  });

  it("finds flakes in subfolders", () => {
    const text = flake(`inputs: inputs.iogx.lib.mkFlake ${v4}`);
    const dir = folderWith({ "a/b/flake.nix": text, "c/flake.nix": flake("_: { }"), ".hidden/flake.nix": text });
    expect(iogxSubfolders(openDisk(dir), (folder) => openDisk(join(dir, folder)))).toEqual(["a/b"]);
  });
});

it.each([
  ["check", 0, "warning"],
  ["generate", 1, "error"],
  ["init", 1, "error"],
])("%s names the generation, points to upgrade and exits with %i", (command, expected, severity) => {
  const dir = folderWith({ "flake.nix": flake(`inputs: inputs.iogx.lib.mkFlake ${v4}`), "nix/shell.nix": "x: y: { }" });
  const { status, stdout, stderr } = run([command, dir]);
  expect(stdout + stderr).toContain(`${severity}[upgrade/due]: this flake uses iogx v4`);
  expect(stdout + stderr).toContain("iog-flake upgrade");
  expect(status).toBe(expected);
});

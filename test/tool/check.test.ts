import { describe, expect, test } from "vitest";
import { contentsOf, diagnose, folderWith, generated, run, writeFiles } from "../support/project.ts";

const config = (text) => ({ "nix/config.nix": text });
const outputs = (text) => ({ "nix/per-system-outputs.nix": text });

describe("a mistake is named, and its twin is clean", () => {
  test.each([
    ["config/unknown-option", config("{ sytems = [ ]; }"), config('{ systems = [ "x86_64-linux" ]; }')],
    ["config/wrong-type", config("{ description = 1; }"), config('{ description = "1"; }')],
    ["config/invalid-value", config('{ systems = [ "x86-linux" ]; }'), config('{ systems = [ "aarch64-linux" ]; }')],
    ["config/missing-option", config('{ caches = [ { url = "https://a.example"; } ]; }'), config("{ caches = [ ]; }")],
    ["config/unknown-argument", config("{ pkgs }: { }"), config("{ lib, pkgs ? null }: { }")],
    [
      "config/not-literal",
      config("{ inputs }: { description = inputs.self.rev; }"),
      config('let d = "a"; in { description = d + "b"; }'),
    ],
    ["config/invalid-input", config("{ inputs.a.flake = false; }"), config('{ inputs.a = "github:a/b"; }')],
    ["config/unknown-input", config('{ inputs.a.follows = "nixpkg"; }'), config('{ inputs.a.follows = "nixpkgs"; }')],
    ["per-system-outputs/unknown-argument", outputs("{ project }: { }"), outputs("{ inputs', system }: { }")],
    ["per-system-outputs/misspelt-output", outputs("{ devshells = { }; }"), outputs("{ images = { }; }")],
    [
      "per-system-outputs/system-level",
      outputs("{ pkgs }: { packages.x86_64-linux.a = pkgs.jq; }"),
      outputs("{ pkgs }: { packages.a = pkgs.jq; }"),
    ],
    [
      "per-system-outputs/name-clash",
      { ...outputs("{ pkgs }: { devShells.default = pkgs.mkShell { }; }"), "nix/shell.nix": "{ }" },
      { ...outputs("{ pkgs }: { devShells.other = pkgs.mkShell { }; }"), "nix/shell.nix": "{ }" },
    ],
    [
      "project/misnamed-file",
      { ...config("{ }"), "nix/shel.nix": "{ }" },
      { ...config("{ }"), "nix/tools.nix": "{ }" },
    ],
    [
      "project/misnamed-file",
      { ...config("{ }"), "nix/shells.nix": "{ }" },
      { ...config("import ./shells.nix"), "nix/shells.nix": "{ }" },
    ],
    ["project/missing-path", outputs("{ a = ./doc; }"), { ...outputs("{ a = ../doc; }"), "doc/a": "" }],
    ["project/outside-path", outputs("{ a = ../../b; }"), outputs('{ a = "../../b"; }')],
    ["project/not-found", { "a.txt": "" }, config("{ }")],
    ["syntax/byte-order-mark", config("\ufeff{ }"), config("{ }\r\n")],
    ["syntax/encoding", config(Buffer.from("\ufeff{ }", "utf16le")), config('{ description = "é"; }')],
    [
      "settings/unknown-component",
      { ...config("{ }"), ".iog-flakerc.json": '{ "files": { "shel": "nix/config.nix" } }' },
      { "a.nix": "{ }", ".iog-flakerc.json": '{ "files": { "shell": "a.nix" } }' },
    ],
  ])("%s", (code, failing, twin) => {
    expect(diagnose(failing).map((one) => one.code)).toEqual([code]);
    expect(diagnose(twin)).toEqual([]);
  });

  test("a file that git does not track, or ignores", () => {
    const dir = generated({ ...outputs("{ a = ../a.txt; b = ../b.log; }"), "a.txt": "", "b.log": "" });
    const tracked = folderWith({ ...contentsOf(dir), ".gitignore": "*.log\nc.txt\n" }, { git: true });
    writeFiles(tracked, { ...outputs("{ a = ../a.txt; b = ../b.log; d = ../d.txt; }"), "d.txt": "" });
    const { diagnostics } = JSON.parse(run(["check", "--format", "json", tracked]).stdout);
    expect(diagnostics.map(({ code }) => code)).toEqual(["git/ignored", "git/untracked"]);
  });
});

describe("the command", () => {
  const shell = "{ pkgs, ... }:\n{\n  name = 1;\n  packges = [ pkgs.jq ];\n}\n";
  const broken = () => {
    const dir = generated({ "nix/shell.nix": "{ }" });
    writeFiles(dir, { "nix/shell.nix": shell });
    return dir;
  };

  test("reports every problem as text, exits with 1, and writes nothing", () => {
    const dir = broken();
    const before = contentsOf(dir);
    const { status, stdout, stderr } = run(["check", dir]);
    expect({ status, stderr }).toEqual({ status: 1, stderr: "" });
    expect(stdout).toContain("error[shell/wrong-type]");
    expect(stdout).toContain(
      [
        "error[shell/unknown-option]: `packges` is not an option of the shell",
        "  --> nix/shell.nix:4:3",
        "   |",
        " 4 |   packges = [ pkgs.jq ];",
        "   |   ^^^^^^^",
        "   = help: the closest option is `packages`",
      ].join("\n"),
    );
    expect(contentsOf(dir)).toEqual(before);
  });

  test("reports as JSON, GitHub's commands and SARIF", () => {
    const dir = broken();
    const printed = (format) => run(["check", "--format", format, dir]).stdout;
    const { diagnostics, summary } = JSON.parse(printed("json"));
    expect(diagnostics[1]).toMatchObject({ file: "nix/shell.nix", line: 4, column: 3, endLine: 4, endColumn: 10 });
    expect(summary).toMatchObject({ errors: 2, warnings: 0 });
    expect(printed("github")).toMatch(/^::error file=nix\/shell\.nix,line=4,/m);
    expect(JSON.parse(printed("sarif")).runs[0].results.map(({ ruleId }) => ruleId)).toEqual(
      diagnostics.map(({ code }) => code),
    );
  });

  test("a warning fails only with --strict", () => {
    const dir = generated(config('{ systems = [ "x86_64-linux" "x86_64-linux" ]; }'));
    expect([run(["check", dir]).status, run(["check", "--strict", dir]).status]).toEqual([0, 1]);
  });

  test("has colour when forced, and none with NO_COLOR", () => {
    const dir = broken();
    expect(run(["check", dir], { env: { FORCE_COLOR: "1", NO_COLOR: undefined } }).stdout).toContain("\x1b[");
    expect(run(["check", dir], { env: { FORCE_COLOR: "1", NO_COLOR: "1" } }).stdout).not.toContain("\x1b[");
  });
});

import { describe, expect, test } from "vitest";
import {
  addFormal,
  appendToList,
  applyEdits,
  findBinding,
  removeAttribute,
  removeFormal,
  setAttribute,
  settingsSet,
} from "../../../src/nix/edit.ts";
import { parseNix } from "../../../src/nix/parse.ts";

const fileOf = (text: string) => parseNix({ path: "a.nix", text }).file;

function edited(text: string, edit, ...args): string | undefined {
  const edits = edit(fileOf(text), ...args);
  if (!edits) return undefined;
  const result = applyEdits(text, edits);
  expect(fileOf(result)).toBeDefined();
  return result;
}

test("the settings are found through functions, `let`, `with` and `assert`", () => {
  const text = "{ a }: b: let c = { }; in with a; assert b; ({ d.e = { f = 1; }; })";
  const binding = findBinding(fileOf(text), ["d", "e", "f"]);
  expect(text.slice(binding.start, binding.end)).toBe("f = 1;");
  expect(findBinding(fileOf(text), ["d"])).toBeUndefined();
  expect(settingsSet(fileOf("{ } // { }"))).toBeUndefined();
});

describe("setAttribute", () => {
  test.each([
    ["{ a.b = 1; # why\n}", "{ a.b = 2; # why\n}"],
    ["{ a = { b = 1; }; }", "{ a = { b = 2; }; }"],
    ["{ }\n", "{\n  a.b = 2;\n}\n"],
    ["{ c = 1; }", "{ c = 1; a.b = 2; }"],
    ["{\n  a = { };\n}", "{\n  a = {\n    b = 2;\n  };\n}"],
    ["{\n  a.c = 1; # why\n  d = 1;\n}", "{\n  a.c = 1; # why\n  a.b = 2;\n  d = 1;\n}"],
    ["{\r\n\tc = 1;\r\n\t# end\r\n}\r\n", "{\r\n\tc = 1;\r\n\t# end\r\n\ta.b = 2;\r\n}\r\n"],
    ["{ a = f 1; }", undefined],
    ["{ inherit a; }", undefined],
    ["{ a.b.c = 1; }", undefined],
    ["{ ${x} = 1; }", undefined],
    ["a: rec { c = a; }", undefined],
    ["import ./b.nix", undefined],
  ])("%j", (text, result) => {
    expect(edited(text, setAttribute, ["a", "b"], "2")).toBe(result);
  });

  test("indents a value as the file does", () => {
    expect(edited("{\r\n    a = 1;\r\n}", setAttribute, ["a"], "[\n  1\n  2\n]")).toBe(
      "{\r\n    a = [\r\n        1\r\n        2\r\n    ];\r\n}",
    );
  });

  test.each(["''\n  x\n\n    y\n''", '"x\n  y"'])("keeps the value of %j among tabs and CRLF", (code) => {
    const result = edited("{\r\n\ta = 1;\r\n}", setAttribute, ["b"], code);
    expect(findBinding(fileOf(result), ["b"]).value.parts[0].text).toBe(fileOf(code).root.parts[0].text);
  });

  test("keeps the `;` out of a comment at the end of the value", () => {
    expect(edited("{ a = 1; }", setAttribute, ["a"], "2 # two")).toBe("{ a = 2 # two\n; }");
  });
});

test.each([
  ["{\n  # why\n  a = 1;\n  b = 2;\n}", "{\n  # why\n  b = 2;\n}"],
  ["{\r\n  a.b = 1;\r\n  c = 2;\r\n  a.d = 3; # why\r\n}", "{\r\n  c = 2;\r\n  # why\r\n}"],
  ["{ a.b = 1; a.c = 2; }", "{ }"],
  ["{ inherit (x) b a; }", "{ inherit (x) b; }"],
  ["{ inherit a b; }", "{ inherit b; }"],
  ["{ inherit a; }", "{ }"],
  ["{ b = 1; }", "{ b = 1; }"],
  ["rec { a = 1; b = a; }", undefined],
])("removeAttribute: %j", (text, result) => {
  expect(edited(text, removeAttribute, ["a"])).toBe(result);
});

test.each([
  ["{ a = [ ]; }", "x", "{ a = [ x ]; }"],
  ["{ a = with p; [ y ]; }", "f x", "{ a = with p; [ y (f x) ]; }"],
  ["{\n  a = [\n    y # why\n  ];\n}", "x", "{\n  a = [\n    y # why\n    x\n  ];\n}"],
  ["{ a = [ y ] ++ z; }", "x", "{ a = [ y x ] ++ z; }"],
  ["{\n  b = 1;\n}", "x", "{\n  b = 1;\n  a = [ x ];\n}"],
  ["{ a = z; }", "x", undefined],
])("appendToList: %j", (text, item, result) => {
  expect(edited(text, appendToList, ["a"], item)).toBe(result);
});

test.each([
  ["# top\n{ a = 1; }", "# top\n{ pkgs, ... }:\n\n{ a = 1; }"],
  ["{ }: 1", "{ pkgs }: 1"],
  ["{ ... }: 1", "{ pkgs, ... }: 1"],
  ["{ lib, ... }: 1", "{ lib, pkgs, ... }: 1"],
  ["{\n  lib, # why\n  ...\n}: 1", "{\n  lib, # why\n  pkgs,\n  ...\n}: 1"],
  ["{\n  lib\n}: 1", "{\n  lib,\n  pkgs\n}: 1"],
  ["{ lib\n, ...\n}: 1", "{ lib\n, pkgs\n, ...\n}: 1"],
  ["{ a\n, lib\n}: 1", "{ a\n, lib\n, pkgs\n}: 1"],
  ["_: 1", "{ pkgs, ... }: 1"],
  ["args: args", "args@{ pkgs, ... }: args"],
  ["{ pkgs }: 1", "{ pkgs }: 1"],
  ["pkgs: 1", undefined],
])("addFormal: %j", (text, result) => {
  expect(edited(text, addFormal, "pkgs")).toBe(result);
});

test.each([
  ["{ pkgs }: 1", "{ }: 1"],
  ["{ pkgs, ... }: 1", "{ ... }: 1"],
  ["{ lib, pkgs ? 1 }: 1", "{ lib }: 1"],
  ["{\n  lib,\n  pkgs,\n}: 1", "{\n  lib,\n}: 1"],
  ["{ lib\n, pkgs\n, ...\n}: 1", "{ lib\n, ...\n}: 1"],
  ["{ pkgs\n, lib\n}: 1", "{ lib\n}: 1"],
  ["{ pkgs }: pkgs: pkgs", "{ }: pkgs: pkgs"],
  ["{ lib }: 1", "{ lib }: 1"],
  ["{ pkgs }: with 1; pkgs", undefined],
  ["{ pkgs, a ? pkgs }: a", undefined],
  ["args@{ pkgs }: args.pkgs", undefined],
])("removeFormal: %j", (text, result) => {
  expect(edited(text, removeFormal, "pkgs")).toBe(result);
});

test("edits that overlap are refused", () => {
  const source = { path: "a.nix", text: "abc" };
  const edits = [0, 1].map((start) => ({ span: { source, start, end: start + 2 }, text: "" }));
  expect(() => applyEdits(source.text, edits)).toThrow("overlap");
});

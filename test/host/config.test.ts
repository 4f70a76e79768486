import { expect, test } from "vitest";
import { hostEvaluate, hostNix, hostSystem } from "../support/host.ts";
import { nixJson } from "../support/nix.ts";
import { generated, predictedNames, writeFiles } from "../support/project.ts";

const hostile = "${x} \"q\" '' \\ $(cmd)\nnext";

test("the literals of flake.nix are what config.nix says", () => {
  const dir = generated({
    "nix/config.nix": `{
      description = ${JSON.stringify(hostile).replace("${", "\\${")};
      systems = [ "x86_64-linux" "x86_64-darwin" ];
      inputs.extra = { url = "github:a/b"; inputs.nixpkgs.follows = "nixpkgs"; };
      caches = [ { url = "https://cache.example"; publicKey = "example:${"A".repeat(43)}="; } ];
    }`,
  });
  const flake = nixJson(["eval", "--json", "-f", `${dir}/flake.nix`, "--apply", 'f: removeAttrs f [ "outputs" ]']);
  expect(flake).toMatchObject({
    description: hostile,
    inputs: {
      extra: { url: "github:a/b", inputs: { nixpkgs: { follows: "nixpkgs" } } },
      "nixpkgs-x86_64-darwin": { url: expect.stringContaining("26.05") },
    },
    nixConfig: { "extra-substituters": ["https://cache.example"] },
  });
});

test("overlays, inputs' and both outputs files reach the outputs, and `nix flake check` accepts them", () => {
  const dir = generated({
    "nix/config.nix": `{
      systems = [ "${hostSystem}" ];
      inputs.other = "github:a/b";
      nixpkgs.overlays = [ (final: prev: { mine = prev.jq; }) ];
    }`,
    "nix/per-system-outputs.nix": "{ pkgs, inputs' }: { packages.mine = pkgs.mine; notes.a = inputs'.other.notes.a; }",
    "nix/system-independent-outputs.nix": "{ inputs }: { lib.names = builtins.attrNames inputs.self.packages; }",
    "other/flake.nix": `{ outputs = _: { notes.${hostSystem}.a = "selected"; }; }`,
  });
  const options = { overrides: { other: `${dir}/other` } };
  expect(hostEvaluate(dir, `.#notes.${hostSystem}.a`, undefined, options)).toBe("selected");
  expect(hostEvaluate(dir, ".#lib.names", undefined, options)).toEqual([hostSystem]);
  expect(hostNix(dir, ["flake", "check"], options)).toMatchObject({ status: 0 });
});

test("outputsPrefix lets the components live beside outputs of the same names", () => {
  const dir = generated({
    "nix/config.nix": '{ outputsPrefix = "new"; }',
    "nix/shell.nix": "{ }",
    "nix/per-system-outputs.nix": "{ pkgs }: { devShells.default = pkgs.mkShell { }; }",
  });
  const names = hostEvaluate(dir, `.#devShells.${hostSystem}`, "builtins.attrNames");
  expect(names).toEqual(["default", "new:default"]);
  expect(predictedNames(dir, hostSystem)).toEqual(names.map((name) => `devShells.${name}`));
});

test.each([
  ["nix/config.nix", "{ sytems = [ ]; }", /nix\/config\.nix: `sytems` is not an option/],
  ["nix/shell.nix", "{ packges = [ ]; }", /nix\/shell\.nix: `packges` is not an option/],
  ["nix/shell.nix", '{ packages = "jq"; }', /nix\/shell\.nix: `packages` must be a list/],
  ["nix/shell.nix", "{ pks }: { }", /nix\/shell\.nix: `pks` is not an argument/],
  [
    "nix/per-system-outputs.nix",
    "{ pkgs }: { devShells.default = pkgs.jq; }",
    /`devShells\.default` comes from both nix\/shell\.nix and nix\/per-system-outputs\.nix/,
  ],
])("with no iog-flake at hand, Nix names the file and the key: %s %s", (path, text, message) => {
  const dir = generated({ "nix/config.nix": "{ }", "nix/shell.nix": "{ }", "nix/per-system-outputs.nix": "{ }" });
  writeFiles(dir, { [path]: text });
  expect(hostNix(dir, ["eval", `.#devShells.${hostSystem}.default.drvPath`]).stderr).toMatch(message);
});

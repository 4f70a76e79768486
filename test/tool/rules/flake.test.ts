import { describe, expect, test } from "vitest";
import { flakeShapes } from "../../support/flake-shapes.ts";
import { diagnose } from "../../support/project.ts";
import { adopted, handWritten, lock, mistake, summaries } from "../../support/rules.ts";

const flake = (text) => ({ "flake.nix": text });

describe("the shape of flake.nix", () => {
  for (const [code, refused, twin] of flakeShapes) mistake(refused, `error ${code}`, flake(refused), flake(twin));
});

describe("inputs that are not declared", () => {
  const formal = flake("{ outputs = { self, utils }: { }; }");
  mistake("an argument of outputs", "warning flake/undeclared-input", formal, {
    ...formal,
    ...lock({ more: { utils: ["owner/utils", "2026-01-01"] } }),
  });
  mistake(
    "in a declarative file",
    "error flake/undeclared-input",
    adopted({ options: "inputMap.a = inputs.mine;" }),
    adopted({ options: "inputMap.a = inputs.mine;", config: 'inputs.mine = "github:owner/mine";' }),
    adopted({ options: "inputMap = lib.optionalAttrs (inputs ? mine) { a = inputs.mine; };" }),
  );
  mistake("in a file that is given who knows what", "warning flake/undeclared-input", {
    ...flake("{ outputs = inputs: import ./other.nix { inherit inputs; }; }"),
    "other.nix": "{ inputs }: inputs.mine",
  });
  test("a file may call all of its own arguments `inputs`", () => {
    expect(diagnose({ "nix/shell.nix": "{ pkgs, ... }@inputs: { packages = [ inputs.pkgs.jq ]; }" })).toEqual([]);
    const callPackage = flake("{ outputs = _: import ./other.nix { erlang = 1; }; }");
    expect(diagnose({ ...callPackage, "other.nix": "{ erlang }@inputs: inputs.erlang" })).toEqual([]);
  });
});

describe("the files of a hand-written flake", () => {
  const broken = { "nix/project.nix": "{ a = 1; a = 2; }" };
  mistake(
    "a key that is set twice",
    "error syntax/duplicate-key",
    { ...flake("{ outputs = _: import ./nix/project.nix; }"), ...broken },
    { ...flake("{ outputs = _: { template = builtins.readFile ./nix/project.nix; }; }"), ...broken },
  );
  mistake("an import of nothing", "warning project/missing-path", flake("{ outputs = _: import ./gone.nix; }"));

  test("a sibling that an iogx flake names", () => {
    const files = {
      "flake.nix": `{
        inputs.iogx.url = "github:input-output-hk/iogx";
        outputs = inputs: inputs.iogx.lib.mkFlake { inherit inputs; repoRoot = ./.; outputs = import ./nix/outputs.nix; };
      }`,
      "nix/outputs.nix": "{ repoRoot, ... }: [ repoRoot.nix.project.flake ]",
      "nix/project.nix": "{ repoRoot, ... }: { flake = repoRoot.nix.containers; }",
    };
    expect(summaries(diagnose(files)).sort()).toEqual(["warning project/missing-path", "warning upgrade/due"]);
    expect(summaries(diagnose({ ...files, "nix/containers.nix": "_: { }" }))).toEqual(["warning upgrade/due"]);
  });
});

describe("caches", () => {
  const key = "hydra.iohk.io:f/Ea+s+dFdN+3Y/G+FDgSq+a5NEWhJGzdjvKNGv0/EQ=";
  const settings = (url, keys) =>
    flake(
      `{ nixConfig = { extra-substituters = [ "${url}" ]; extra-trusted-public-keys = "${keys}"; }; outputs = _: { }; }`,
    );
  const sound = settings("https://cache.iog.io", key);
  mistake("the retired one", "warning flake/retired-cache", settings("https://hydra.iohk.io", key), sound);
  mistake("no key", "warning flake/cache-key", settings("https://cache.iog.io", "other:AAAA"), sound);
  mistake(
    "the retired one in config.nix",
    "warning flake/retired-cache",
    adopted({ config: `caches = [ { url = "https://hydra.iohk.io"; publicKey = "${key}"; } ];` }),
    adopted({ config: 'nixConfig.extra-substituters = [ "https://cache.iog.io" ];' }),
  );
});

describe("what a template left behind", () => {
  const description = 'description = "Change the description field in your flake.nix";';
  mistake(
    "its description",
    "warning flake/placeholder",
    adopted({ config: description }),
    adopted({ config: 'description = "Mine";' }),
  );
  mistake("the same in flake.nix", "warning flake/placeholder", flake(`{ ${description} outputs = _: { }; }`));
  mistake(
    "its name",
    "warning flake/placeholder",
    handWritten({ args: 'name = "my-project";' }),
    handWritten({ args: 'name = "hello";' }),
  );
});

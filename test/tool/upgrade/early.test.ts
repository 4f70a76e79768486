import { expect, test } from "vitest";
import { fixtureFiles, testFixtures, upgraded } from "../../support/upgrade.ts";
import { vocabulary } from "../../support/upgrade-vocabulary.ts";

testFixtures("v3", vocabulary["iogx-v3"]);
testFixtures("v2", vocabulary["iogx-v2"]);
testFixtures("v1", vocabulary["iogx-v1"]);

test("points at a script that uses an old name, which goes on working", () => {
  const { notes, after } = upgraded(fixtureFiles("v3", "jobs"));
  expect(notes).toContain(
    "ci/build.sh:1: the output `packages.pre-commit-check` is now `checks.pre-commit`. The old name still works.",
  );
  expect(after["nix/per-system-outputs.nix"]).toContain("pre-commit-check = inputs'.self.checks.pre-commit;");
});

test("names a file that iogx passed over", () => {
  const files = { ...fixtureFiles("v2", "defaults"), "nix/pre-commit-checks.nix": "{ hlint.enable = true; }\n" };
  const { notes, after } = upgraded(files);
  expect(notes).toContain("The flake never read nix/pre-commit-checks.nix, and still does not.");
  expect(after["nix/pre-commit.nix"]).toBeUndefined();
});

test("keeps the address that the user gave to one of iogx's inputs, which Nix of 2023 did not record", () => {
  const files = fixtureFiles("v1", "defaults");
  const override = 'inputs.iogx.inputs.hackage.url = "github:someone/hackage.nix?ref=ours";\n  outputs';
  const { after } = upgraded({ ...files, "flake.nix": files["flake.nix"].replace("outputs", override) });
  expect(after["nix/config.nix"]).toContain("github:someone/hackage.nix?ref=ours");
  expect(JSON.parse(after["flake.lock"]).nodes.hackage).toEqual({
    ...JSON.parse(files["flake.lock"]).nodes.hackage,
    original: { owner: "someone", repo: "hackage.nix", ref: "ours", type: "github" },
  });
});

test("says so when the project was built otherwise for its Haddock", () => {
  const project = fixtureFiles("v1", "defaults")["nix/haskell-project.nix"];
  const { manual } = upgraded({ ...fixtureFiles("v1", "documentation"), "nix/haskell-project.nix": project });
  expect(manual).toMatchObject([
    { file: "nix/read-the-docs.nix", message: expect.stringContaining("deferPluginErrors") },
  ]);
});

test.each([
  ["v2", { "nix/shell.nix": "{ name = ; }" }, /nix\/shell\.nix.* is not valid Nix/],
  ["v2", { "nix/iogx-config.nix": "{ shellFile = ./absent.nix; }" }, /`shellFile` is not the path of a file/],
  ["v1", { "nix/haskell-project.nix": "{ pkgs, ... }: pkgs.haskell-nix.stackProject { }" }, /project cannot be found/],
])("refuses a %s flake that it cannot read", (generation, files, message) => {
  expect(() => upgraded({ ...fixtureFiles(generation, "defaults"), ...files })).toThrow(message);
});

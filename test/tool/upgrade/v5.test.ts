import { expect, test } from "vitest";
import { Refusal } from "../../../src/diagnostics/diagnostic.ts";
import { fixtureFiles, fixtureNames, testFixtures, upgraded } from "../../support/upgrade.ts";
import { vocabulary } from "../../support/upgrade-vocabulary.ts";

testFixtures("v5", vocabulary["iogx-v5"]);

const staying = {
  "computed-variants": "The shells stay",
  "hooks-stay": "The git hooks stay",
  "own-systems": "The flake's outputs stay",
  "project-stays": "nixpkgs, the Haskell project and its shells stay",
  "shell-stays": "The shells stay",
};

test.each(fixtureNames("v5"))("v5: %s says what stays code, and leaves nothing to do", (name) => {
  const { notes, manual } = upgraded(fixtureFiles("v5", name));
  expect(notes.flatMap((note) => /^(.*) Nix code of your own/.exec(note)?.[1] ?? [])).toEqual(
    [staying[name] ?? []].flat(),
  );
  expect(manual).toEqual([]);
});

test.each(["nix/outputs.nix", "nix/shell.nix"])("v5: it refuses a flake whose %s is not Nix", (path) => {
  expect(() => upgraded({ ...fixtureFiles("v5", "hooks"), [path]: "{ oops" })).toThrow(Refusal);
});

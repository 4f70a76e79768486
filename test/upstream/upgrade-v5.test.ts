import { expect, test } from "vitest";
import { folderWith } from "../support/project.ts";
import { fixtureFiles, fixtureNames } from "../support/upgrade.ts";
import { compareUpgrade, describeShell } from "../support/upgrade-compare.ts";

const ownCompiler = (shell) => [
  expect.stringMatching(`^${shell} lost ghc-9.6`),
  expect.stringMatching(`^${shell}: compiler was ghc-9.6.*, and is ghc-9.10`),
];

/** What is meant to differ: these shells ignored their variant. */
const intended = {
  "tool-table": ownCompiler("devShells/ghc9103"),
  "own-jobs": ["devShells/ghc9103", "hydraJobs/devShells/ghc9103"].flatMap(ownCompiler),
};

/** What the comparison has to see in the old default shell, so that it would notice its loss. */
const seen = {
  hooks: { hooks: ["fourmolu", "receipts"].map((id) => expect.stringContaining(id)), hasHoogle: false },
  "tool-table": { hasHoogle: true, hasServerWrapper: true },
};

test.each(fixtureNames("v5"))("v5: %s means the same after the upgrade", (name) => {
  const { differences, before } = compareUpgrade(folderWith(fixtureFiles("v5", name)), { skipped: "internals" });
  expect(Object.values(before).filter(Boolean)).not.toEqual([]);
  expect(differences).toEqual(intended[name] ?? []);
  if (name in seen) expect(describeShell(before["devShells/default"])).toMatchObject(seen[name]);
});

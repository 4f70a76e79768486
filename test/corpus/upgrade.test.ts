import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openDisk } from "../../src/project/open-disk.ts";
import { planUpgrade } from "../../src/upgrade/upgrade.ts";
import { nixInstantiate } from "../support/nix.ts";
import { report } from "../support/project.ts";
import { upgradeIn } from "../support/upgrade.ts";
import { lostText, namingIogx, pinChanges } from "../support/upgrade-audit.ts";
import { copyOfRow, iogxRows } from "../support/upgrade-corpus.ts";
import { lockComplaint } from "../support/upgrade-lock.ts";
import { vocabulary } from "../support/upgrade-vocabulary.ts";

/**
 * What a row is known to leave. `manual`: the number of steps. `errors`: the codes of faults that it had before.
 * `gone`: words that only named something of iogx's. `stale`: an input whose old pin did not match its address.
 * `unparsed`: a file that Nix refused before the upgrade too.
 */
const known = {
  // v4
  "IntersectMBO+plutus-apps@dbafa0f": { gone: "install" },
  "input-output-hk+minimal-ptt-examples@03b462b": { stale: "CHaP" },
  "input-output-hk+partner-chains-smart-contracts@6473577": { gone: "nix2container hsProject" },
  "input-output-hk+marlowe-playground@6b93606": { errors: ["read-the-docs/missing-key", "read-the-docs/unknown-key"] },
  "input-output-hk+ouroboros-leios-formal-spec@3d6783f": { manual: 1 },
  "input-output-hk+peras-design@1ea1b65": { manual: 4 },

  // v5

  // v3
  "IntersectMBO+plutus-apps@f2f74c2": { manual: 2, errors: ["read-the-docs/missing-key", "read-the-docs/unknown-key"] },
  "IntersectMBO+plutus@09ac605": { errors: ["eval/wrong-type"] },
  "input-output-hk+marlowe-playground@3034215": { errors: ["read-the-docs/missing-key", "read-the-docs/unknown-key"] },

  // v2
  "IntersectMBO+antaeus@a4ebb70": { errors: ["project/misnamed-file"] },
  "input-output-hk+marlowe-cardano@4b847b9": {
    manual: 4,
    errors: ["syntax/undefined-variable"],
    unparsed: /operables/,
  },

  // v1
  "input-output-hk+marconi@69be5b1": { manual: 2 },
  "input-output-hk+marlowe-cardano@80de9f0": {
    errors: [
      "read-the-docs/missing-file",
      "read-the-docs/missing-key",
      "read-the-docs/unknown-key",
      "syntax/undefined-variable",
    ],
    unparsed: /operables/,
  },
  "input-output-hk+marlowe-cardano@e8fb4b7": { manual: 1, errors: ["haskell-project/retired-compiler"] },
};

const rows = iogxRows();

test("every iogx project is recognised", () => {
  const count = (generation) => rows.filter((row) => row.generation === `iogx-${generation}`).length;
  expect(["v1", "v2", "v3", "v4", "v5"].map(count)).toEqual([5, 8, 12, 21, 5]);
});

test.each(rows.filter(({ isSupported }) => isSupported).map((one) => [one.generation, one.row, one]))(
  "%s %s",
  (generation, row, one) => {
    const { manual = 0, errors = [], gone = "", stale, unparsed } = known[row] ?? {};
    const result = upgradeIn(copyOfRow(one));
    const { dir } = result;
    expect(result.from).toBe(generation);
    expect.soft(result.manual.map(({ file, message }) => `${file}: ${message}`)).toHaveLength(manual);
    expect.soft(lostText(result, `${vocabulary[generation] ?? ""} ${gone}`)).toEqual([]);

    const written = Object.keys(result.after).filter((path) => path.endsWith(".nix") && !path.includes("/iog-flake/"));
    const parsed = nixInstantiate([
      "--parse",
      ...written.filter((path) => !unparsed?.test(path)).map((path) => join(dir, path)),
    ]);
    expect.soft(parsed.status, parsed.stderr).toBe(0);

    expect.soft(pinChanges(result)).toEqual([]);
    const complaint = result.before["flake.lock"] ? lockComplaint(result) : "";
    expect.soft(complaint).toEqual(stale ? expect.stringContaining(`the flake input '${stale}'`) : "");

    const found = report(dir).diagnostics.filter(({ severity }) => severity === "error");
    expect.soft([...new Set(found.map(({ code }) => code))].sort(), JSON.stringify(found)).toEqual(errors);
    const left = result.manual.map(({ file }) => file);
    expect.soft(namingIogx(dir).filter((path) => !left.includes(join("nix", path)))).toEqual([]);
    expect.soft(planUpgrade(openDisk(dir))?.plan ?? []).toEqual([]);
    rmSync(dir, { recursive: true });
  },
);

import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { fixtureFiles, upgraded } from "../support/upgrade.ts";
import { evaluateUpgraded, gitHooksAt } from "../support/upgrade-upstream.ts";
import { readDerivation, upstreamCheckout } from "../support/upstream.ts";

/** The usual checkout, and any older ones beside it, such as `git-hooks.nix-2023`. */
const pins = readdirSync(process.env.IOG_FLAKE_UPSTREAM ?? upstreamCheckout("git-hooks.nix")).filter((name) =>
  name.startsWith("git-hooks.nix"),
);

test.each(pins)("upgraded hooks run the commands that they did, with %s", (pin) => {
  const inputs = gitHooksAt(pin);
  const [check, shell] = evaluateUpgraded(
    upgraded(fixtureFiles("v4", "hooks")).dir,
    "flake: [ flake.checks.${system}.pre-commit.drvPath flake.devShells.${system}.default.drvPath ]",
    { inputs },
  ).map(readDerivation);
  const configuration = check.inputs.find((path) => path.endsWith("pre-commit-config.json.drv"));
  const { rawJSON } = readDerivation(configuration).env;
  const hooks = Object.fromEntries(JSON.parse(rawJSON).repos[0].hooks.map((hook) => [hook.id, hook]));
  const commandOf = ({ entry, args = [] }) => [entry, ...args].join(" ").replace(/ +/g, " ").trim();

  expect(Object.keys(hooks).sort().join(" ")).toBe("cabal-fmt fourmolu hlint prettier purs-tidy receipts shellcheck");
  expect(commandOf(hooks.fourmolu)).toMatch(/-0\.16\.2\.0\/bin\/fourmolu --mode inplace -o -XCPP$/);
  expect(commandOf(hooks["cabal-fmt"])).toMatch(/-0\.1\.12\/bin\/cabal-fmt --inplace$/);
  expect(commandOf(hooks.hlint)).toMatch(/ hlint --hint=.hlint.yaml --ignore 'Use camelCase'$/);
  expect(commandOf(hooks.prettier)).toMatch(/ prettier$/);
  expect(commandOf(hooks["purs-tidy"])).toMatch(/-purs-tidy\/bin\/purs-tidy format-in-place$/);
  expect(hooks.shellcheck.files).toBe("\\.sh$");
  expect(hooks.receipts).toMatchObject({ pass_filenames: false, files: "\\.json$" });
  expect(shell.env.shellHook).toContain("pre-commit-config.json");
});

import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, writeFiles } from "../support/project.ts";
import { fixtureFiles, upgraded } from "../support/upgrade.ts";
import { evaluateUpgraded } from "../support/upgrade-upstream.ts";
import { readDerivation, upstreamCheckout } from "../support/upstream.ts";

/** The usual checkout, and any older ones beside it, such as `git-hooks.nix-2023`. */
const pins = readdirSync(process.env.IOG_FLAKE_UPSTREAM ?? upstreamCheckout("git-hooks.nix")).filter((name) =>
  name.startsWith("git-hooks.nix"),
);

/** An old revision asks for packages that today's nixpkgs has dropped. No hook here uses them. */
function withOptionalTools(pin) {
  const copy = folderWith();
  cpSync(upstreamCheckout(pin), copy, { recursive: true, filter: (path) => !path.endsWith("/.git") });
  const tools = readFileSync(join(copy, "nix/tools.nix"), "utf8");
  writeFiles(copy, { "nix/tools.nix": tools.replace(/^, ([\w-]+)$/gm, ", $1 ? null") });
  return copy;
}

const eachSystem = `systems: make: builtins.zipAttrsWith (_: builtins.listToAttrs)
  (map (name: builtins.mapAttrs (_: value: { inherit name value; }) (make name)) systems)`;

test.each(pins)("upgraded hooks run the commands that they did, with %s", (pin) => {
  const inputs = {
    "git-hooks": withOptionalTools(pin),
    "git-hooks/flake-utils": folderWith({ "flake.nix": `{ outputs = _: { lib.eachSystem = ${eachSystem}; }; }` }),
    "git-hooks/gitignore": folderWith({ "flake.nix": "{ outputs = _: { }; }" }),
  };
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

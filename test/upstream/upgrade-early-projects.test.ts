/** Evaluates the real projects of iogx v1 to v3 after their upgrade. Needs IOG_FLAKE_CORPUS too. */
import { appendFileSync, cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { contentsOf, folderWith, writeFiles } from "../support/project.ts";
import { upgradeIn } from "../support/upgrade.ts";
import { copyOfRow, iogxRows } from "../support/upgrade-corpus.ts";
import { evaluateEarly } from "../support/upgrade-early.ts";
import { missingOutputs } from "../support/upgrade-upstream.ts";

/** Their pins are too old, there is no project beside the flake, or a fault of their own stops the jobs. */
const unsupported = [
  "IntersectMBO+plutus@09ac605",
  "input-output-hk+marconi@69be5b1",
  "input-output-hk+marlowe-cardano@e8fb4b7",
];

/** Their shells need what today's nixpkgs, or the harness's plan, does not have. Only their names are checked. */
const withoutShell = [
  "input-output-hk+marlowe-cardano@4b847b9",
  "input-output-hk+marlowe-cardano@625bf81",
  "input-output-hk+marlowe-cardano@7c17bf2",
  "input-output-hk+marlowe-cardano@80de9f0",
  "input-output-hk+marlowe-payouts@05242d5",
  "input-output-hk+marlowe-playground@3034215",
  "input-output-hk+marlowe-runner@54f9cd3",
];

/** Only Nix can tell which components a module turns off for Windows, so those are listed as renamed too. */
const lacksSomeOnWindows = (text) => /buildable = .*isCross/.test(text);

/** For each input that has no checkout, a flake with the packages that the project names, as empty programs. */
function otherInputs(dir, text) {
  const { nodes } = JSON.parse(readFileSync(join(dir, "flake.lock"), "utf8"));
  const isOwn = (name) => !/^(iogx|hackage|CHaP)/.test(name);
  const standIn = (name) => {
    const uses = text.matchAll(
      new RegExp(`\\b${name}\\.(?:cardano\\.)?(?:legacyP|p)ackages\\.(?:\\$\\{.*?\\}\\.)?([\\w-]+)`, "g"),
    );
    const packages = [...new Set(Array.from(uses, ([, one]) => one))].map(
      (one) => `${one} = derivation { name = "${one}"; system = "x86_64-linux"; builder = "none"; };`,
    );
    const outputs = `packages.x86_64-linux = { ${packages.join(" ")} }; legacyPackages = packages;`;
    return folderWith({
      "flake.nix": `{ outputs = _: rec { ${outputs} x86_64-linux.cardano.packages = packages.x86_64-linux; }; }`,
    });
  };
  return Object.fromEntries(
    Object.keys(nodes.root.inputs)
      .filter(isOwn)
      .map((name) => [name, standIn(name)]),
  );
}

/** The harness plans only local packages, so each dependency whose program the project names becomes one. */
function addDependencies(dir, text) {
  const named = new Map(
    Array.from(
      text.matchAll(/hsPkgs\.((?:cardano|hspec)-[\w-]+)\.components\.exes\.([\w-]+)/g),
      ([, name, program]) => [name, program],
    ),
  );
  if (text.includes("setGitRev")) named.set("iohk-nix-utils", "set-git-rev");
  for (const [name, program] of named) {
    const cabal = `cabal-version: 3.0\nname: ${name}\nversion: 1\nlibrary\n  default-language: Haskell2010\nexecutable ${program}\n  main-is: Main.hs\n`;
    writeFiles(dir, { [`stand-ins/${name}/${name}.cabal`]: cabal });
    appendFileSync(join(dir, "cabal.project"), `\npackages: stand-ins/${name}\n`);
  }
}

const withoutHashes = (value) => JSON.parse(JSON.stringify(value).replace(/\/nix\/store\/\w{32}-/g, ""));

const rows = iogxRows().filter(({ row, generation }) => /v[123]/.test(generation) && !unsupported.includes(row));

test.each(rows.map((one) => [one.generation, one.row, one]))("%s %s", (generation, row, one) => {
  const dir = copyOfRow(one);
  const text = Object.values(contentsOf(join(dir, "nix"))).join("\n");
  const inputs = otherInputs(dir, text);
  const old = folderWith();
  cpSync(join(dir, "nix"), join(old, "nix"), { recursive: true });
  const { renamedOutputs } = upgradeIn(dir);
  cpSync(old, join(dir, "old"), { recursive: true });
  if (existsSync(join(dir, "cabal.project"))) addDependencies(dir, text);

  const file = generation === "iogx-v1" ? "nix/shell-module.nix" : "nix/shell.nix";
  const shells = `let shell = flake.devShells.\${system}.default; in {
    before = import <iog-flake-harness/early-shell.nix> {
      inherit flake lib system;
      generation = "${generation}"; file = "${file}"; old = /. + ${JSON.stringify(join(dir, "old"))};
    };
    after = {
      inherit (shell) shellHook drvPath;
      packages = lib.listToAttrs (map (one: lib.nameValuePair one.name or "" one.text or "")
        (lib.flatten (shell.nativeBuildInputs ++ shell.buildInputs)));
    };
  }`;
  const { missing, before, after } = withoutHashes(
    evaluateEarly(
      dir,
      `flake: { missing = (${missingOutputs(renamedOutputs.map(({ to }) => to))}) flake; }
        // (${withoutShell.includes(row) ? "{ }" : shells})`,
      { inputs },
    ),
  );
  rmSync(dir, { recursive: true });
  const lacking = missing.filter((name) => !(lacksSomeOnWindows(text) && name.includes("mingwW64")));
  expect([renamedOutputs.length > 0, lacking]).toEqual([true, []]);
  if (!before) return;
  expect(Object.keys(after.packages)).toEqual(expect.arrayContaining(before.packages));
  for (const [name, exec] of Object.entries(before.scripts)) expect(after.packages[name]).toContain(exec.trim());
  expect(after.shellHook).toContain(before.hook.trim());
  const exported = after.shellHook.replaceAll("'", "").split("\n");
  for (const [name, value] of Object.entries(before.env)) expect(exported).toContain(`export ${name}=${value}`);
});

/** Compares each real v5 project before and after its upgrade. Needs IOG_FLAKE_CORPUS too. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, writeFiles } from "../support/project.ts";
import { compareUpgrade } from "../support/upgrade-compare.ts";
import { copyOfRow, iogxRows } from "../support/upgrade-corpus.ts";

const flakeOf = (outputs) => folderWith({ "flake.nix": `{ outputs = _: { ${outputs} }; }` });

const withPrograms = (...names) =>
  flakeOf(
    names
      .map(
        (name) =>
          `packages.x86_64-linux.${name} = derivation { name = "${name}"; system = "x86_64-linux"; builder = "none"; };`,
      )
      .join(" "),
  );

/** Options for `compareUpgrade`, and `intended`: a pattern for what is meant to differ. */
const rows = {
  "input-output-hk+quickcheck-dynamic@17d866e": () => ({
    // These shells had the default compiler, and a cabal-fmt from ghc966 where it is now from ghc96.
    intended: /devShells.ghc9(84|102|122)( lost (ghc-9\.6|cabal-fmt)|: compiler was ghc-9\.6)/,
  }),
  "cardano-scaling+hydra-explorer@cbd8864": () => ({
    // The others need the real inputs.
    built: "devShells/.*|apps/.*|formatter|packages/hydra-explorer(-static)?",
    plan: { dependencies: ["proto-lens-protobuf-types", "proto-lens-etcd", "hydra-node"] },
    inputs: {
      "cardano-node": withPrograms("cardano-node", "cardano-cli"),
      hydra: withPrograms("hydra-chain-observer", "hydra-node"),
      "treefmt-nix": flakeOf("lib.evalModule = pkgs: _: { config.build.wrapper = pkgs.hello; };"),
    },
  }),
  "IntersectMBO+plutus@f424a79": () => ({
    built: "devShells/.*|packages/(uplc|plc|plutus-core-test)",
    skipped: "__internal",
    plan: { dependencies: ["plutus-cert", "basement"] },
    // The harness has one plan, and two of these make further projects. Its nixpkgs may lack R's packages.
    files: {
      "nix/fourmolu.nix": '{ pkgs, lib }: ghc: pkgs.writeShellScriptBin "fourmolu" ghc',
      "nix/r-with-packages.nix": '{ pkgs }: pkgs.writeShellScriptBin "R" ""',
      "nix/agda-tools.nix": `{ self, pkgs, lib }: let program = name: pkgs.writeShellScriptBin name ""; in
        lib.genAttrs [ "agda" "agda-mode" "agda-with-stdlib" "agda-stdlib" "NIX_AGDA_STDLIB" ] program // {
          agda-packages = { agda.withPackages = _: program "agda-with"; mkDerivation = _: program "agda-library"; };
        }`,
    },
  }),
};

const v5 = iogxRows().filter(({ generation }) => generation === "iogx-v5");

test.each(v5.map((one) => [one.row, one]))("%s", (row, one) => {
  const { intended = /^$/, files = {}, ...options } = rows[row]?.() ?? {};
  const dir = copyOfRow(one);
  // Today's nixpkgs refuses Node 20.
  const shell = readFileSync(join(dir, "nix/shell.nix"), "utf8").replace("nodejs_20", "nodejs");
  writeFiles(dir, { ...files, "nix/shell.nix": shell });
  const { differences, before } = compareUpgrade(dir, options);
  expect(before["devShells/default"]).toMatch(/\.drv$/);
  expect(differences.filter((line) => !intended.test(line))).toEqual([]);
});

/** Writes the lists in data/ from the checkouts in IOG_FLAKE_UPSTREAM. Then move `UPSTREAM_NAMES_UNTIL` on. */
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";

const upstream = process.env.IOG_FLAKE_UPSTREAM;
if (!upstream) throw new Error("set IOG_FLAKE_UPSTREAM to a folder with nixpkgs and haskell.nix: see docs/testing.md");

const lib = `import (${JSON.stringify(upstream)} + "/nixpkgs/lib")`;
const lists = {
  "nixpkgs-lib-names.txt": lib,
  "pkg-config-names.txt": `import (${JSON.stringify(upstream)} + "/haskell.nix/lib/pkgconf-nixpkgs-map.nix") {
    lib = ${lib};
    haskell-nix.extraPkgconfigMappings = { };
  }`,
};

for (const [file, set] of Object.entries(lists)) {
  const json = execFileSync("nix-instantiate", ["--eval", "--json", "--expr", `builtins.attrNames (${set})`]);
  const names: string[] = JSON.parse(json.toString());
  writeFileSync(join(import.meta.dirname, "../data", file), `${names.join(" ").replace(/(.{100,}?) /g, "$1\n")}\n`);
}

import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { detectGeneration } from "../../src/project/iogx.ts";
import { openDisk } from "../../src/project/open-disk.ts";
import { generations } from "../../src/upgrade/upgrade.ts";
import { folderWith, git } from "./project.ts";

/** Rows whose flake under test is in a subfolder. */
const subfolders = {
  "input-output-hk+marconi@4012144": "marconi-sidechain-node",
  "input-output-hk+marlowe-cardano@e8fb4b7": "__iogx__",
  "input-output-hk+peras-design@19bdf97": "peras-iosim",
  "input-output-hk+peras-design@5c06c07": "random-forks",
};

/** Each project of IOG_FLAKE_CORPUS that uses iogx, as `{ row, folder, generation, isSupported }`. */
export function iogxRows() {
  const corpus = process.env.IOG_FLAKE_CORPUS;
  if (!corpus) throw new Error("set IOG_FLAKE_CORPUS to a folder of real projects");
  return readdirSync(corpus).flatMap((row) => {
    const folder = subfolders[row] ?? ".";
    const generation = detectGeneration(openDisk(join(corpus, row, folder)))?.generation;
    return generation ? [{ row, folder, generation, isSupported: generation in generations }] : [];
  });
}

/** A copy of a row that may be changed. Gives the flake's folder. */
export function copyOfRow({ row, folder }) {
  const dir = join(folderWith(), "project");
  execFileSync("cp", ["-RP", join(process.env.IOG_FLAKE_CORPUS, row), dir]);
  execFileSync("chmod", ["-R", "u+w", dir]);
  git(dir, "init", "--quiet");
  git(dir, "add", "--force", "--intent-to-add", "--all");
  return join(dir, folder);
}

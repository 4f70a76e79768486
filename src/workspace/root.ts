import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { registry } from "../components/registry.ts";

const markers = ["flake.nix", ".iog-flakerc.json", ".iog-flakerc.yaml", ".iog-flakerc.yml"];

function isProject(folder: string): boolean {
  if (markers.some((name) => existsSync(`${folder}/${name}`))) return true;
  return basename(folder) !== "nix" && registry.some(({ name }) => existsSync(join(folder, "nix", `${name}.nix`)));
}

/** The project that a folder belongs to. As Nix does, it looks upwards, but not past the top of a git work tree. */
export function enclosingProject(start: string): string | undefined {
  for (let folder = resolve(start); ; folder = dirname(folder)) {
    if (isProject(folder)) return folder;
    if (dirname(folder) === folder || existsSync(join(folder, ".git"))) return undefined;
  }
}

/** The project that a folder belongs to, or else the folder itself. */
export function findProjectRoot(start: string): string {
  return enclosingProject(start) ?? resolve(start);
}

import { readFileSync } from "node:fs";
import { installedPath } from "../../installation.ts";

/** The day after the revision of haskell.nix that `scripts/upstream-names.ts` last read. */
export const UPSTREAM_NAMES_UNTIL = "2026-08-23";

const namesIn = (file: string) => new Set(readFileSync(installedPath("data", file), "utf8").trim().split(/\s+/));

/** The pkg-config names that haskell.nix maps to packages. */
export const pkgconfigNames = () => namesIn("pkg-config-names.txt");

/** The attributes of nixpkgs' `lib`. */
export const libraryNames = () => namesIn("nixpkgs-lib-names.txt");

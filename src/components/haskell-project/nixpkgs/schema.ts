import * as z from "zod";
import { matching, nixPath, option } from "../../../options/declare.ts";

/** What `packages.<name>` takes with `backend = "nixpkgs"` alone. haskell.nix reads all this from cabal.project. */
export const nixpkgsPackageFields = {
  version: option(
    matching(/^[0-9]+(\.[0-9]+)*$/, "a version such as 2.2.3.0").optional(),
    "Takes this version from Hackage. For the nixpkgs backend.",
    { example: '"2.2.3.0"' },
  ),
  hash: option(
    z.string().optional(),
    "The hash of that version's unpacked source, for a release that is newer than nixpkgs. For the nixpkgs backend.",
    { example: '"sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU="' },
  ),
  git: option(
    z
      .strictObject({
        url: option(z.string(), "The repository's address.", { example: '"https://github.com/haskell/aeson"' }),
        rev: option(matching(/^[0-9a-f]{40}$/, "a full commit id of 40 digits"), "The commit.", {
          example: '"0123456789abcdef0123456789abcdef01234567"',
        }),
        subdir: option(z.string().optional(), "The package's folder in the repository.", { example: '"lib"' }),
      })
      .optional(),
    "Takes the package from a git repository. For the nixpkgs backend.",
    { example: '{ url = "https://github.com/haskell/aeson"; rev = "0123456789abcdef0123456789abcdef01234567"; }' },
  ),
  path: option(nixPath().optional(), "Takes the package from a folder. For the nixpkgs backend.", {
    example: "../vendor/aeson",
  }),
  jailbreak: option(z.boolean().optional(), "Ignores the package's version bounds. For the nixpkgs backend.", {
    example: "true",
  }),
};

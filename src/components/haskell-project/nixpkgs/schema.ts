import * as z from "zod";
import { matching, nixPath, option } from "../../../options/declare.ts";

/** What `packages.<name>` takes with `backend = "nixpkgs"` alone. haskell.nix reads all this from cabal.project. */
export const nixpkgsPackageFields = {
  version: option(
    matching(/^[0-9]+(\.[0-9]+)*$/, "a version such as 2.2.3.0").optional(),
    "Takes this version from Hackage. For the nixpkgs backend.",
    { example: '"2.2.3.0"' },
  ),
  git: option(
    z
      .strictObject({
        url: option(z.string(), "The repository's address.", { example: '"https://github.com/haskell/aeson"' }),
        rev: option(z.string(), "The full commit id.", { example: '"0123456789abcdef0123456789abcdef01234567"' }),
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

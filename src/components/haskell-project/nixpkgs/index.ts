import type { Backend } from "../backend.ts";
import { checkCompilers } from "./compilers.ts";
import { checkOptions } from "./options.ts";
import { checkProjectFile } from "./project-file.ts";

export const nixpkgsBackend: Backend = {
  check: (settings, workspace) => [
    ...checkCompilers(settings, workspace),
    ...checkOptions(settings, workspace),
    ...checkProjectFile(workspace),
  ],
  wire: () => ({
    skeletons: ["haskell-project/nixpkgs"],
    // cabal2nix runs during evaluation, which `nix flake show` and `check` allow only when asked.
    nixConfig: { "allow-import-from-derivation": true },
  }),
  extraJobs: [],
  canCross: false,
};

import type { Backend } from "../backend.ts";

export const nixpkgsBackend: Backend = {
  check: () => [],
  wire: () => ({ skeletons: ["haskell-project/nixpkgs"] }),
  extraJobs: [],
  canCross: false,
};

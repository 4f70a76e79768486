import type { Backend } from "../backend.ts";
import { checkHaskellNix } from "./rules.ts";
import { wireHaskellNix } from "./wiring.ts";

export const haskellNixBackend: Backend = {
  check: checkHaskellNix,
  wire: wireHaskellNix,
  extraJobs: [
    { name: "roots", description: "the compiler and tools that haskell.nix needs" },
    { name: "plan-nix", description: "the build plan" },
  ],
  canCross: true,
};

import { printNix } from "../../../nix/print.ts";
import type { Cache, Input } from "../../component.ts";
import type { Workspace } from "../../workspace.ts";
import type { Backend } from "../backend.ts";
import { haskellOf } from "../facts.ts";
import { filesOutside, isInside } from "../outside-files.ts";
import type { ProjectSettings } from "../schema.ts";

/** Without these, Nix builds GHC itself. The first has the compilers that IOG uses, the second all the others. */
export const haskellNixCaches: readonly Cache[] = [
  { url: "https://cache.iog.io", publicKey: "hydra.iohk.io:f/Ea+s+dFdN+3Y/G+FDgSq+a5NEWhJGzdjvKNGv0/EQ=" },
  { url: "https://cache.zw3rk.com", publicKey: "loony-tools:pr9m4BkM/5/eSTZlkQyRt57Jz7OMBxNSUiMC4FkcNfk=" },
];

/** The caches hold compilers for haskell.nix's own pins of nixpkgs only. */
const haskellInputs: Record<string, Input> = {
  "haskell-nix": { url: "github:input-output-hk/haskell.nix", inputs: { hackage: { follows: "hackage" } } },
  hackage: { url: "github:input-output-hk/hackage.nix", flake: false },
  nixpkgs: { follows: "haskell-nix/nixpkgs-unstable" },
};

const cardanoInputs: Record<string, Input> = {
  CHaP: { url: "github:IntersectMBO/cardano-haskell-packages?ref=repo", flake: false },
  "iohk-nix": { url: "github:input-output-hk/iohk-nix", inputs: { nixpkgs: { follows: "nixpkgs" } } },
};

const haskellOverlay = "inputs.haskell-nix.overlay";

/** `haskell-nix-crypto` changes what both `crypto` and haskell.nix define, so it must come after them. */
const cardanoOverlays = [
  "inputs.iohk-nix.overlays.crypto",
  "inputs.iohk-nix.overlays.cardano-lib",
  haskellOverlay,
  "inputs.iohk-nix.overlays.haskell-nix-crypto",
  "inputs.iohk-nix.overlays.haskell-nix-extra",
];

export function wireHaskellNix(settings: ProjectSettings, workspace: Workspace): ReturnType<Backend["wire"]> {
  const cardano = settings.get("cardano").value === true;
  const facts = projectArguments(workspace);
  return {
    skeletons: ["haskell-project/haskell-nix"],
    inputs: { ...haskellInputs, ...(cardano && cardanoInputs) },
    caches: haskellNixCaches,
    nixConfig: { "allow-import-from-derivation": true },
    nixpkgs: { overlays: cardano ? cardanoOverlays : [haskellOverlay], config: "inputs.haskell-nix.config" },
    ...(Object.keys(facts).length > 0 && { arguments: facts }),
  };
}

/** What the skeleton cannot find out, since it does not read the packages' own files. */
function projectArguments(workspace: Workspace): Record<string, string> {
  const project = haskellOf(workspace);
  if (!project) return {};
  const { folder, kind, packages } = project;
  const hpack = kind === "stack" ? [] : packages.filter(({ hpackFile }) => hpackFile).map((pkg) => pkg.folder);
  const wholeTree = packages.some(
    (pkg) => !isInside(folder, pkg.folder) || filesOutside(folder, pkg, workspace.disk).length > 0,
  );
  return {
    ...(hpack.length > 0 && { hpack: printNix(hpack.toSorted()) }),
    ...(wholeTree && { wholeTree: "true" }),
  };
}

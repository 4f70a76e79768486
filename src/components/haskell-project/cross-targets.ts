export interface CrossTarget {
  /** What Cabal's `os()` and `arch()` see. Without `arch`, it is the build machine's. */
  readonly os: string;
  readonly arch?: string;
  /** The systems that haskell.nix can build it on. */
  readonly systems: readonly string[];
  /** Whether the build machine runs the result as it is, so that it can be an app. */
  readonly runs?: boolean;
  /** The oldest GHC series that haskell.nix builds it with, where that rules some out. */
  readonly since?: readonly [number, number];
  /** A series that haskell.nix does not build it with, though it does with older ones. */
  readonly except?: readonly [number, number];
}

const linux = ["x86_64-linux", "aarch64-linux"];
const windows: CrossTarget = { os: "windows", arch: "x86_64", systems: ["x86_64-linux"] };
const javascript: CrossTarget = {
  os: "ghcjs",
  arch: "javascript",
  systems: [...linux, "aarch64-darwin", "x86_64-darwin"],
  except: [9, 10],
};
const wasm: CrossTarget = { os: "wasi", arch: "wasm32", systems: [...linux, "aarch64-darwin"], since: [9, 12] };

/**
 * Four plain names, and then nixpkgs' own for those who know them. The limits are those of haskell.nix's ci.nix.
 * skeletons/components/haskell-project/matrix.nix holds the same table for Nix.
 */
export const crossTargets = {
  windows,
  static: { os: "linux", systems: linux, runs: true },
  javascript,
  wasm,
  mingwW64: windows,
  ucrt64: windows,
  musl64: { os: "linux", systems: ["x86_64-linux"], runs: true },
  ghcjs: javascript,
  wasi32: wasm,
  "aarch64-multiplatform": { os: "linux", arch: "aarch64", systems: ["x86_64-linux"] },
} as const satisfies Record<string, CrossTarget>;

export type CrossTargetName = keyof typeof crossTargets;

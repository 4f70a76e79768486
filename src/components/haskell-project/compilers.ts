import type { Version } from "../../project/haskell/model.ts";

export interface Series {
  /** The name that stands for the newest release. */
  readonly alias: string;
  readonly version: readonly [number, number];
  /** The version of `base` in the newest release. */
  readonly base: Version;
}

/** The series that both haskell.nix and nixpkgs build today, oldest first. */
export const currentSeries: readonly Series[] = [
  { alias: "ghc96", version: [9, 6], base: [4, 18, 3, 0] },
  { alias: "ghc98", version: [9, 8], base: [4, 19, 2, 0] },
  { alias: "ghc910", version: [9, 10], base: [4, 20, 2, 0] },
  { alias: "ghc912", version: [9, 12], base: [4, 21, 2, 0] },
  { alias: "ghc914", version: [9, 14], base: [4, 22, 0, 0] },
];

/** `ghc9103` is 9.10.3 and `ghc96` the series 9.6. Undefined for a name of another form. */
export function versionOfCompiler(name: string): Version | undefined {
  const match = /^ghc(10|[89])(1\d|\d)(\d)?(?:X|\d{8})?(?:llvm)?$/.exec(name);
  return match
    ?.slice(1)
    .filter((part) => part !== undefined)
    .map(Number);
}

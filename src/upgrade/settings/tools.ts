/** The Haskell tools that iogx put in every shell. The formatters keep their versions, so that no file is reformatted. */
import type { NixData } from "../../nix/print.ts";

export const seconds = (date: string): number => Date.parse(date) / 1000;

/** By compiler series: the versions that came with iogx's language server. */
const stylishHaskell: Readonly<Record<string, string>> = { ghc810: "0.13.0.0", ghc92: "0.14.2.0" };

export interface ToolChoice {
  /** When iogx's pin was made, in seconds. */
  readonly date: number;
  /** The default compiler, if it is written out. */
  readonly compiler: string | undefined;
  /** Whether some shell has another compiler. */
  readonly hasOthers: boolean;
}

/** The value of `tools` in shell.nix. */
export function oldHaskellTools({ date, compiler, hasOthers }: ToolChoice): Record<string, NixData> {
  const version = Object.entries(stylishHaskell).find(([series]) => compiler?.startsWith(series))?.[1];
  const isLast = date >= seconds("2025-02-20");
  const fourmolu =
    date >= seconds("2024-11-09")
      ? { version: "0.16.2.0", "compiler-nix-name": isLast ? "ghc98" : "ghc982" }
      : {
          version: "0.13.0.0",
          "compiler-nix-name": "ghc928",
          "index-state": "2023-10-11T00:00:00Z",
          cabalProjectLocal: "constraints: aeson==2.1.2.1",
        };
  return {
    cabal: "latest",
    "haskell-language-server": "latest",
    hlint: "latest",
    "stylish-haskell":
      hasOthers && compiler ? { version: version ?? "latest", "compiler-nix-name": compiler } : (version ?? "latest"),
    fourmolu,
    "cabal-fmt": {
      version: date >= seconds("2024-07-24") ? "0.1.12" : "0.1.7",
      "compiler-nix-name": isLast ? "ghc96" : "ghc928",
      modules: [{ reinstallableLibGhc: true }],
    },
  };
}

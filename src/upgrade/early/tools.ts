/** What iogx put in every shell before v4. The formatters keep their versions, so that no file is reformatted. */
import { type NixData, printNix } from "../../nix/print.ts";
import type { Move } from "../move/move.ts";
import { seconds } from "../settings/tools.ts";
import type { Facts } from "./terms.ts";

/** By compiler series. All but `cabal` came with iogx's language server. */
const versions: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  ghc810: { cabal: "3.6.2.0", hlint: "3.2.8", "stylish-haskell": "0.13.0.0" },
  ghc92: { cabal: "3.8.1.0", hlint: "3.4.1", "stylish-haskell": "0.14.2.0" },
};

export const haskellHooks = ["cabal-fmt", "stylish-haskell", "fourmolu", "hlint", "hindent"];

function haskellTools(date: number, compiler: string | undefined, hasOthers: boolean): Record<string, NixData> {
  const series = Object.entries(versions).find(([name]) => compiler?.startsWith(name))?.[1];
  const formatter = (name: string) => {
    const version = series?.[name] ?? "latest";
    return hasOthers && compiler ? { version, "compiler-nix-name": compiler } : version;
  };
  const builder = date >= seconds("2023-07-27T13:54Z") ? "ghc928" : "ghc927";
  return {
    cabal: (!hasOthers && series?.cabal) || "latest",
    "haskell-language-server": "latest",
    hlint: formatter("hlint"),
    "stylish-haskell": formatter("stylish-haskell"),
    fourmolu:
      date >= seconds("2023-06-29")
        ? { version: "0.13.0.0", "compiler-nix-name": builder, cabalProjectLocal: "constraints: aeson==2.1.2.1" }
        : { version: "0.12.0.0", "compiler-nix-name": builder },
    "cabal-fmt": { version: "0.1.6", "compiler-nix-name": "ghc8107", modules: [{ reinstallableLibGhc: true }] },
    hindent: { version: "6.1.0", "compiler-nix-name": builder },
  };
}

/** Writes `tools` for the shell and for these hooks. True when that needs haskell.nix though there is no project. */
export function moveTools(move: Move, facts: Facts, hooks: readonly string[]): boolean {
  const shell = move.draft("shell");
  const hasProject = move.has("haskell-project");
  const compiler = hasProject ? facts.defaultCompiler : "ghc8107";
  const all = haskellTools(move.pins.iogxDate, compiler, hasProject && facts.compilers?.length !== 1);
  const wanted = Object.entries(all).filter(([name]) => hooks.includes(name) || (hasProject && name !== "hindent"));
  for (const [name, value] of wanted) {
    const tool = hasProject ? "" : `${shell.need("pkgs")}.haskell-nix.tool "ghc8107" "${name}" `;
    shell.set(["tools", name], tool + printNix(value));
  }
  if (wanted.length > 0)
    move.notes.push("The Haskell tools now come from Hackage. `tools` in shell.nix chooses their versions.");
  if (hooks.includes("purs-tidy")) {
    const source = `${shell.need("inputs")}.${move.pins.borrow("easy-purescript-nix")}`;
    shell.set(["tools", "purs-tidy"], `(${shell.need("pkgs")}.callPackage ${source} { }).purs-tidy`);
  }
  return !hasProject && wanted.length > 0;
}

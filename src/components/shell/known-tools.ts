/** The tools that the wizard offers, each with a hint. */
export const commonTools: Readonly<Record<string, string>> = {
  cabal: "builds the project",
  "haskell-language-server": "for editors",
  ghcid: "reloads on every change",
  hlint: "suggests improvements",
  fourmolu: "formats Haskell",
  ormolu: "formats Haskell, with no settings",
  "stylish-haskell": "formats imports and pragmas",
  "cabal-fmt": "formats .cabal files",
};

/** Names that work under `tools`. Any other program on Hackage works too, if it is named as its package is. */
export const knownTools: readonly string[] = [
  ...Object.keys(commonTools),
  ...["alex", "apply-refact", "c2hs", "cabal-gild", "cabal-install", "cabal-plan", "doctest", "eventlog2html"],
  ...["fast-tags", "gen-hie", "ghc-tags", "ghcide", "happy", "hasktags", "hie-bios", "hindent", "hoogle", "hpack"],
  ...["hspec-discover", "implicit-hie", "refactor", "retrie", "sos", "stack", "stan", "steeloverseer", "weeder"],
];

/** haskell.nix looks for a program in the Hackage package of the same name. For these it finds none. */
export const betterFromNixpkgs: Readonly<Record<string, string>> = {
  Agda: "agda",
  agda: "agda",
  BNFC: "haskellPackages.BNFC",
  bnfc: "haskellPackages.BNFC",
  "dhall-to-json": "dhall-json",
  "dhall-json": "dhall-json",
  "editorconfig-checker": "editorconfig-checker",
  ghciwatch: "ghciwatch",
  "nixfmt-classic": "nixfmt",
  "nixpkgs-fmt": "nixpkgs-fmt",
  optipng: "optipng",
  pandoc: "pandoc",
  "pandoc-cli": "pandoc",
  prettier: "prettier",
  rustfmt: "rustfmt",
  ShellCheck: "shellcheck",
  shellcheck: "shellcheck",
};

/** Names that neither Hackage nor nixpkgs has, each with what to do. */
export const notTools: Readonly<Record<string, string>> = {
  hls: "write `haskell-language-server`",
  "haskell-language-server-wrapper": "remove it: `haskell-language-server` brings the wrapper with it",
  "purs-tidy": "give a package as its value, from an input such as purescript-overlay",
};

/** The releases of haskell-language-server that support a series of GHC, by its release notes. */
export const languageServerReleases: Readonly<Record<string, { first?: string; last?: string }>> = {
  "8.10": { last: "2.2.0.0" },
  "9.0": { last: "2.4.0.0" },
  "9.2": { last: "2.9.0.1" },
  "9.4": { first: "1.8.0.0" },
  "9.6": { first: "1.10.0.0" },
  "9.8": { first: "2.4.0.0" },
  "9.10": { first: "2.9.0.0" },
  "9.12": { first: "2.10.0.0" },
  "9.14": { first: "2.13.0.0" },
};

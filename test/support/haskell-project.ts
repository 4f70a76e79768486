/** Two packages: `core`, a library with a flag and a test, and `app`, an executable that uses it. */
export const twoPackages = {
  "cabal.project": "packages: core app\n",
  "core/core.cabal": `cabal-version: 3.0
name: core
version: 1.0

flag loud
  default: False
  manual: True

common shared
  default-language: Haskell2010
  build-depends: base

library
  import: shared
  hs-source-dirs: src
  exposed-modules: Core
  if flag(loud)
    cpp-options: -DLOUD

test-suite spec
  import: shared
  type: exitcode-stdio-1.0
  hs-source-dirs: test
  main-is: Main.hs
  build-depends: core
`,
  "core/src/Core.hs": `{-# LANGUAGE CPP #-}
module Core (Word' (..), word) where

newtype Word' = Word' String

word :: Word'
#ifdef LOUD
word = Word' "HELLO"
#else
word = Word' "hello"
#endif
`,
  "core/test/Main.hs": `import Core
main :: IO ()
main = let Word' text = word in putStrLn ("spec saw " ++ text)
`,
  "app/app.cabal": `cabal-version: 3.0
name: app
version: 0.1

library
  default-language: Haskell2010
  hs-source-dirs: src
  exposed-modules: App
  build-depends: base, core

executable greet
  default-language: Haskell2010
  hs-source-dirs: exe
  main-is: Main.hs
  build-depends: base, app, core
`,
  "app/src/App.hs": `module App (say) where

import Core

-- | Prints a word. Haddock links to other packages in these two forms:
-- <file:///nix/store/0-ghc-doc/share/doc/ghc/html/libraries/base-4.18.3.0/Prelude.html base>
-- <file:///nix/store/0-aeson-doc/share/doc/aeson/html/Data-Aeson.html aeson>
say :: Word' -> IO ()
say (Word' text) = putStrLn text
`,
  "app/exe/Main.hs": "import App\nimport Core\nmain :: IO ()\nmain = say word\n",
};

/** `twoPackages` with this text as nix/haskell-project.nix, and any other files. */
export function withSettings(settings: string, more: Record<string, string> = {}) {
  return { ...twoPackages, "nix/haskell-project.nix": settings, ...more };
}

/** Puts `project` among the flake's outputs, as `legacyPackages.<system>.project`, for a test to look inside. */
export const exposingProject = {
  "nix/per-system-outputs.nix": "{ project }: { legacyPackages.project = project; }",
};

/** A Nix function from a flake to the names of its outputs for `system`, in the form of `predictedNames`. */
export const outputNames = `flake: builtins.sort builtins.lessThan (builtins.concatMap
  (group: map (name: "\${group}.\${name}") (builtins.attrNames (flake.\${group}.\${system} or { })))
  [ "packages" "apps" "checks" "devShells" "legacyPackages" ])`;

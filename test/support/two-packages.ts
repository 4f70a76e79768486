/** A library with a test suite, and an application that uses it. It needs only the libraries that come with GHC. */
export const twoPackages: Record<string, string> = {
  "cabal.project": "packages: packages/*\n",
  "packages/greeting/greeting.cabal": `cabal-version: 3.0
name: greeting
version: 0.1
license: MIT

flag loud
  default: False
  manual: True

common shared
  default-language: Haskell2010
  build-depends: base

library
  import: shared
  exposed-modules: Greeting
  hs-source-dirs: src
  if flag(loud)
    cpp-options: -DLOUD

test-suite spec
  import: shared
  type: exitcode-stdio-1.0
  main-is: Spec.hs
  build-depends: greeting
`,
  "packages/greeting/src/Greeting.hs": `{-# LANGUAGE CPP #-}
module Greeting where

greet :: String -> String
#ifdef LOUD
greet name = "HELLO, " ++ name
#else
greet name = "Hello, " ++ name
#endif

farewell :: String
farewell = "Goodbye"
`,
  "packages/greeting/Spec.hs": `import Greeting
import System.Environment

main :: IO ()
main = do
  given <- getArgs
  if given == ["fail"] then error "asked to fail" else putStrLn (greet (show given))
`,
  "packages/app/app.cabal": `cabal-version: 3.0
name: app
version: 0.2
license: MIT

executable hello
  default-language: Haskell2010
  main-is: Main.hs
  build-depends: base, greeting
`,
  // It answers the options that optparse-applicative gives every program.
  "packages/app/Main.hs": `import Data.List
import Greeting
import System.Environment

main :: IO ()
main = getArgs >>= putStrLn . answer

answer :: [String] -> String
answer ["--man"] = ".TH HELLO 1"
answer [option, program] | "-completion-script" \`isSuffixOf\` option = "# " ++ option ++ " " ++ program
answer names = greet (unwords names)
`,
};

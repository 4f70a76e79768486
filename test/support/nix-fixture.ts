import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll } from "vitest";

/** Writes files into a new folder that lasts for the enclosing `describe` or test file. Call it outside of tests. */
export function fixtureFolder(files: Record<string, string>): string {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), "iog-flake-nix-")));
  afterAll(() => rmSync(dir, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), text);
  }
  return dir;
}

/** Two packages with one component of each kind between them. */
export const greeterProject = {
  "cabal.project": "packages:\n  .\n  -- a comment\n  words\n",
  "greeter.cabal": `cabal-version: 3.0
name: greeter
version: 1.2

flag loud
  default: False
  manual: True

library
  exposed-modules: Greeter
  hs-source-dirs: src
  build-depends: base >=4.18, marks, wordlist
  default-language: Haskell2010
  if flag(loud)
    cpp-options: -DLOUD

library marks
  exposed-modules: Marks
  hs-source-dirs: marks
  build-depends: base
  default-language: Haskell2010

executable greet
  main-is: Greet.hs
  build-depends: base, greeter
  default-language: Haskell2010

test-suite spec
  type: exitcode-stdio-1.0
  main-is: Spec.hs
  build-depends: base, greeter
  default-language: Haskell2010

benchmark speed
  type: exitcode-stdio-1.0
  main-is: Greet.hs
  build-depends: base, greeter
  default-language: Haskell2010
`,
  "src/Greeter.hs":
    "{-# LANGUAGE CPP #-}\nmodule Greeter where\nimport Marks\nimport Words\n" +
    "#ifdef LOUD\ngreeting = hello ++ bang\n#else\ngreeting = hello\n#endif\n",
  "marks/Marks.hs": 'module Marks where\nbang = "!"\n',
  "Greet.hs": "import Greeter\nmain = putStrLn greeting\n",
  "Spec.hs": 'import Greeter\nmain = if greeting == "hello" then putStrLn "passed" else error "too loud"\n',
  "words/wordlist.cabal":
    "cabal-version: 3.0\nname: wordlist\nversion: 0.1\n\n" +
    "library\n  exposed-modules: Words\n  build-depends: base, containers\n  default-language: Haskell2010\n",
  "words/Words.hs": 'module Words where\nhello = "hello"\n',
};

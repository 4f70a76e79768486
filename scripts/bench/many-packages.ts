import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

export const packageName = (index: number) => `part${index}-core`;

/** Writes a Cabal project, and gives the text of a nix/haskell-project.nix with an override for each package. */
export function writeManyPackages(project: string, count: number): string {
  const names = Array.from({ length: count }, (_, index) => packageName(index));
  const write = (path: string, text: string) => {
    mkdirSync(dirname(join(project, path)), { recursive: true });
    writeFileSync(join(project, path), text);
  };
  write("cabal.project", `packages:\n${names.map((name) => `  packages/${name}\n`).join("")}\ntests: True\n`);
  for (const [index, name] of names.entries()) {
    write(`packages/${name}/${name}.cabal`, cabalFile(name, names.slice(Math.max(0, index - 2), index)));
    write(`packages/${name}/src/Core.hs`, "module Core where\n");
    write(`packages/${name}/app/Main.hs`, "main = pure ()\n");
    write(`packages/${name}/test/Main.hs`, "main = pure ()\n");
  }
  const overrides = names.map(
    (name) => `    ${name} = {\n      flags.fast = true;\n      ghcOptions = [ "-Werror" ];\n    };\n`,
  );
  return `{\n  name = "many";\n  compilers = [ "ghc910" ];\n  packages = {\n${overrides.join("")}  };\n}\n`;
}

function cabalFile(name: string, siblings: readonly string[]): string {
  return `cabal-version: 3.0
name:          ${name}
version:       0.1.0.0
synopsis:      One of many packages
license:       Apache-2.0
build-type:    Simple

flag fast
  description: Optimise harder
  default:     False
  manual:      True

common shared
  default-language: Haskell2010
  ghc-options:      -Wall
  build-depends:    base >=4.15 && <5

library
  import:          shared
  hs-source-dirs:  src
  exposed-modules: Core
  build-depends:
${["containers >=0.6", "text ^>=2.1", ...siblings].map((dependency) => `    , ${dependency}\n`).join("")}
  if flag(fast)
    ghc-options: -O2

executable ${name}
  import:         shared
  hs-source-dirs: app
  main-is:        Main.hs
  build-depends:  ${name}

test-suite spec
  import:         shared
  type:           exitcode-stdio-1.0
  hs-source-dirs: test
  main-is:        Main.hs
  build-depends:  ${name}
`;
}

import type { Change } from "../../files/plan.ts";
import { joinPath } from "../../project/haskell/glob.ts";
import type { ScaffoldContext } from "../scaffold.ts";
import { renderStarter } from "../starters.ts";

/** Words that Cabal's targets use, and libraries that come with GHC, which a local package would displace. */
const taken = new Set(
  `all lib libs exe exes test tests bench benches setup rts base ghc ghci array binary bytestring cabal containers
  deepseq directory exceptions filepath haskeline hpc mtl parsec pretty process stm template-haskell terminfo text
  time transformers unix xhtml`.split(/\s+/),
);

/** Any text as a Cabal package's name: words of letters and digits, none of digits alone. */
export function packageNameFrom(text: string): string {
  const words =
    text
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .match(/[A-Za-z0-9]+/g) ?? [];
  const name = words
    .join("-")
    .replace(/-(\d+)(?=-|$)/g, "$1")
    .replace(/^(\d+)-/, "$1");
  if (!/[A-Za-z]/.test(name)) return `project${name}`;
  return taken.has(name.toLowerCase()) ? `my-${name}` : name;
}

/** A package with a library, an executable and a test, which needs no library but `base`. */
export function starterFiles({ disk, name, description }: ScaffoldContext, src: string, cardano: boolean): Change[] {
  const data = { name: packageNameFrom(name), description: description.trim(), cardano };
  const templates = ["cabal.project", "package.cabal", "src/Greeting.hs", "app/Main.hs", "test/Main.hs"];
  return templates.flatMap((template) => {
    const path = joinPath(src, template === "package.cabal" ? `${data.name}.cabal` : template);
    return disk.kind(path) ? [] : [{ kind: "write", path, text: renderStarter(`haskell/${template}`, data) }];
  });
}

/** A cabal.project for packages that lie side by side with none. */
export function projectFileFor(folders: readonly string[]): Change {
  const entries = folders.map((folder) => (/^[\w.+-]+$/.test(folder) ? folder : JSON.stringify(folder)));
  return {
    kind: "write",
    path: "cabal.project",
    text: `packages:\n${entries.map((entry) => `  ${entry}\n`).join("")}`,
  };
}

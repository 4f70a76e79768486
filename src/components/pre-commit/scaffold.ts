import { suggestion } from "../../diagnostics/nearest.ts";
import { nixKey } from "../../nix/print.ts";
import type { Disk } from "../../project/disk.ts";
import type { ListQuestion, Scaffold } from "../scaffold.ts";
import { builtInHooks } from "./hooks.ts";
import { CONFIG_FILE } from "./rules.ts";

const hooks: ListQuestion = {
  kind: "list",
  flag: "hooks",
  message: "Which hooks should run before each commit?",
  choices: [
    { value: "fourmolu", hint: "formats Haskell" },
    { value: "ormolu", hint: "formats Haskell, with no settings" },
    { value: "stylish-haskell", hint: "formats imports and pragmas" },
    { value: "hlint", hint: "suggests improvements" },
    { value: "cabal-fmt", hint: "formats .cabal files" },
    { value: "nixfmt", hint: "formats Nix" },
    { value: "shellcheck", hint: "checks shell scripts" },
    { value: "editorconfig-checker", hint: "enforces .editorconfig" },
    { value: "mix-format", hint: "formats Elixir" },
  ],
  validate: (name) =>
    builtInHooks().includes(name) ? undefined : `\`${name}\` is no hook: ${suggestion(name, builtInHooks(), "hook")}`,
};

/** A tool's settings file shows that the project uses it. */
const signs = {
  fourmolu: "fourmolu.yaml",
  ormolu: ".ormolu",
  "stylish-haskell": ".stylish-haskell.yaml",
  hlint: ".hlint.yaml",
  "mix-format": ".formatter.exs",
};

function hooksInUse(disk: Disk): string[] {
  return Object.entries(signs).flatMap(([hook, file]) => (disk.kind(file) ? [hook] : []));
}

export const scaffold: Scaffold = {
  questions: [hooks],
  detect: () => ({ suggested: false }),
  async create({ ask, disk, chosen }) {
    const found = hooksInUse(disk);
    const usual = found.length === 0 && chosen.has("haskell-project") ? ["fourmolu", "hlint"] : found;
    const lines = (await ask(hooks, [...usual, "nixfmt"])).map((name) => `    ${nixKey(name)}.enable = true;\n`);
    const comment = "# What runs before each commit. `iog-flake explain pre-commit` lists the options.";
    return {
      settings: `${comment}\n{\n  hooks = {\n${lines.join("")}  };\n}\n`,
      ignore: [CONFIG_FILE],
      nextSteps: [{ command: "nix fmt", purpose: "format the project" }],
    };
  },
};

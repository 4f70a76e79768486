import { printNix } from "../../nix/print.ts";
import { configOptions } from "../config/schema.ts";
import type { ListQuestion, Scaffold, ScaffoldContext } from "../scaffold.ts";

const allSystems = ["x86_64-linux", "aarch64-linux", "aarch64-darwin", "x86_64-darwin"];

const systems: ListQuestion = {
  kind: "list",
  flag: "job-systems",
  message: "Which systems does your CI have builders for?",
  choices: allSystems.map((value) => ({ value })),
};

/** Only a default for the question, so the names in config.nix's text will do. */
function flakeSystems({ disk, folder }: ScaffoldContext): readonly string[] {
  const text = disk.text(`${folder}/config.nix`)?.text ?? "";
  const named = allSystems.filter((system) => text.includes(`"${system}"`));
  return named.length > 0 ? named : (configOptions.options.systems?.default as readonly string[]);
}

/** This computer's system if the flake has it, or else the flake's first. */
function thisSystem(all: readonly string[]): string {
  const own = `${process.arch === "arm64" ? "aarch64" : "x86_64"}-${process.platform}`;
  return all.includes(own) ? own : (all[0] ?? own);
}

export const scaffold: Scaffold = {
  questions: [systems],
  detect: () => ({ suggested: true }),
  async create(context) {
    const all = flakeSystems(context);
    // `nix flake check` evaluates the jobs of every system, and a Haskell project's need a builder of that system.
    const needsBuilders = context.chosen.has("haskell-project") && !context.chosen.has("github-actions");
    const chosen = await context.ask(systems, needsBuilders ? [thisSystem(all)] : all);
    const isAll = chosen.length === all.length && all.every((system) => chosen.includes(system));
    const comment = "# Every package, test run and shell is a job. `iog-flake explain hydra-jobs` lists the options.";
    const reason = isAll
      ? ""
      : "# `nix flake check` evaluates the jobs of each of `systems`, so add only those that you can build for.\n";
    return { settings: `${comment}\n${reason}${printNix({ systems: isAll ? undefined : chosen })}\n` };
  },
};

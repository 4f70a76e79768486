import { type Diagnostic, warning } from "../diagnostics/diagnostic.ts";
import { wholeFile } from "../diagnostics/source.ts";
import { applyPlan } from "../files/apply.ts";
import { showToNix } from "../generate/write.ts";
import { initRepository, trackPaths } from "../project/git/commands.ts";
import type { Proposal } from "./draft.ts";

/** Nix sees only what git tracks. Where git knows nothing of the project yet, that has to include its sources. */
export type GitStep = "init" | "track-all" | "track-new" | "none";

/** Applies a proposal whole, and then tells git. Returns what git could not do. */
export function carryOut({ disk, plan, untracked }: Proposal, git: GitStep): Diagnostic[] {
  const changes = applyPlan(disk.root, plan, disk);
  if (git === "none") return [];
  if (git === "init") {
    const result = initRepository(disk.root);
    if (result.kind !== "done") {
      const help = "the flake works without one; once git works, run `git init && git add -N .`";
      return [warning("wizard/no-repository", wholeFile("."), `no repository was made: ${result.message}`, help)];
    }
  }
  // Many people have git ignore .envrc, and Nix has no use for a copy that was set aside: neither is worth a warning.
  const needed = changes.filter(({ path }) => path !== ".envrc" && !path.endsWith(".bak"));
  if (git !== "track-new") return showToNix(disk.root, needed, ["."]);
  if (changes.some(({ path }) => path === ".envrc")) trackPaths(disk.root, [".envrc"]);
  return showToNix(disk.root, needed, untracked);
}

import { type Diagnostic, warning } from "../diagnostics/diagnostic.ts";
import { listed } from "../diagnostics/nearest.ts";
import { wholeFile } from "../diagnostics/source.ts";
import { applyPlan } from "../files/apply.ts";
import type { Change, Plan } from "../files/plan.ts";
import { forgetPaths, initRepository, trackIgnored, trackPaths } from "../project/git/commands.ts";
import type { Proposal } from "./draft.ts";

/** Nix sees only what git tracks. Where git knows nothing of the project yet, that has to include its sources. */
export type GitStep = "init" | "track-all" | "track-new" | "none";

export interface Outcome {
  readonly notes: readonly string[];
  /** What git could not do. The files are written all the same. */
  readonly warnings: readonly Diagnostic[];
}

const SMOOTH: Outcome = { notes: [], warnings: [] };

/** Applies a proposal whole, and then tells git. */
export function carryOut({ disk, plan, untracked }: Proposal, git: GitStep): Outcome {
  const changes = applyPlan(disk.root, plan, disk);
  if (git === "none") return SMOOTH;
  const made = git === "init" ? initRepository(disk.root) : undefined;
  if (made && made.kind !== "done") {
    const message = `no repository was made: ${made.message}`;
    const help = "the flake works without one; once git works, run `git init && git add -N .`";
    return { notes: [], warnings: [warning("wizard/no-repository", wholeFile("."), message, help)] };
  }
  return track(disk.root, changes, git === "track-new" ? untracked : ["."]);
}

function track(root: string, changes: Plan, others: readonly string[]): Outcome {
  const pathsOf = (kind: Change["kind"]) => changes.filter((change) => change.kind === kind).map(({ path }) => path);
  if (pathsOf("remove").length > 0) forgetPaths(root, pathsOf("remove"));
  const written = pathsOf("write").filter((path) => !path.endsWith(".bak"));
  const tracked = trackPaths(root, [...written, ...others]);
  // A rule such as `shell.nix` was meant for another file. One for a dotfile, as many have for .envrc, is meant.
  const hidden = tracked.kind === "done" ? tracked.ignored.filter((path) => !/^\.(envrc|gitignore)?$/.test(path)) : [];
  const result = hidden.length > 0 ? trackIgnored(root, hidden) : tracked;
  if (result.kind === "no-repository") return SMOOTH;
  if (result.kind !== "done") {
    const message = `git could not be told about the new files, so Nix will not see them: ${result.message}`;
    const help = "once git works, run `git add -N .`";
    return { notes: [], warnings: [warning("git/failed", wholeFile("flake.nix"), message, help)] };
  }
  if (hidden.length === 0) return SMOOTH;
  const files = hidden.length > 2 ? `\`${hidden[0]}\` and ${hidden.length - 1} more new files` : listed(hidden);
  return { notes: [`Git ignores ${files}, which Nix needs, so \`git add -N\` was given \`--force\`.`], warnings: [] };
}

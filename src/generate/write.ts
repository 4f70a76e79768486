import { type Diagnostic, warning } from "../diagnostics/diagnostic.ts";
import { listed } from "../diagnostics/nearest.ts";
import { wholeFile } from "../diagnostics/source.ts";
import { applyPlan } from "../files/apply.ts";
import type { Change, Plan } from "../files/plan.ts";
import type { Disk } from "../project/disk.ts";
import { forgetPaths, trackPaths } from "../project/git/commands.ts";

export interface Written {
  readonly changes: readonly Change[];
  readonly warnings: readonly Diagnostic[];
}

/** Applies a plan made from `disk`, and lets Nix see its files and those of `alsoTrack`. */
export function writeProject(disk: Disk, plan: Plan, alsoTrack: readonly string[] = []): Written {
  const changes = applyPlan(disk.root, plan, disk);
  return { changes, warnings: showToNix(disk.root, changes, alsoTrack) };
}

/** In a git repository Nix sees only tracked files. `git add -N` tracks them and stages none of their text. */
export function showToNix(root: string, changes: Plan, alsoTrack: readonly string[] = []): Diagnostic[] {
  const pathsOf = (kind: Change["kind"]) => changes.filter((change) => change.kind === kind).map(({ path }) => path);
  if (pathsOf("remove").length > 0) forgetPaths(root, pathsOf("remove"));
  const result = trackPaths(root, [...pathsOf("write"), ...alsoTrack]);
  if (result.kind === "no-repository") return [];
  if (result.kind !== "done") {
    const message = `git could not be told about the new files, so Nix will not see them: ${result.message}`;
    return [warning("git/failed", wholeFile("flake.nix"), message, "run `git add -N .`")];
  }
  const [first] = result.ignored;
  if (first === undefined) return [];
  const message = `git ignores ${listed(result.ignored.slice(0, 3))}${result.ignored.length > 3 ? " among others" : ""}, so Nix will not see it`;
  return [
    warning(
      "git/ignored",
      wholeFile(first),
      message,
      `find the rule with \`git check-ignore -v ${first}\`, and remove it`,
    ),
  ];
}

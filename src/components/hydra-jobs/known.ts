import type { Setting } from "../../options/setting.ts";
import type { Workspace } from "../workspace.ts";

/** An end for a set that holds itself. */
export const deepest = 6;

/** Whether every output that may be a job is known by name, as far down as the first value that needs Nix. */
export function namesAreKnown(workspace: Workspace, system: string): boolean {
  return workspace.predict(system).incomplete.every((component) => {
    const settings = workspace.forSystem(system).settingsOf(component);
    if (!settings?.complete) return false;
    if (component.name === "system-independent-outputs") return !settings.get("hydraJobs").given;
    if (component.name !== "per-system-outputs") return false;
    return settings
      .entries()
      .every(([name, group]) => (name === "formatter" || group.complete) && isSpeltOut(group, 0));
  });
}

function isSpeltOut(group: Setting, depth: number): boolean {
  if (depth > deepest || group.branches().every(({ raw }) => raw?.kind !== "set")) return true;
  return group.complete && group.entries().every(([, member]) => isSpeltOut(member, depth + 1));
}

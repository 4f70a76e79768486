import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.ts";
import { wholeFile } from "../../diagnostics/source.ts";
import type { Setting } from "../../options/setting.ts";
import { declaredDependencies } from "../../project/beam/declared.ts";
import { readBeamLock } from "../../project/beam/lock.ts";
import type { BeamProject } from "../../project/beam/read.ts";
import { isVisible, untracked } from "../tracked.ts";
import type { Workspace } from "../workspace.ts";
import type { Beam } from "./facts.ts";

const useHash = 'set `deps.hash = "";`, and build once to learn the hash';

export function checkDependencies(
  deps: Setting<Beam["deps"]>,
  project: BeamProject,
  workspace: Workspace,
): Diagnostic[] {
  const { disk } = workspace;
  const lock = project.lockPath === undefined ? undefined : disk.text(project.lockPath);
  const locked = lock ? readBeamLock(lock) : [];
  const found = [project.marker, ...(lock && locked.length > 0 ? [lock.path] : [])]
    .filter((path) => !isVisible(workspace, path))
    .map((path) => untracked(workspace, [path], wholeFile(path)));
  const update = project.buildTool === "mix" ? "mix deps.get" : "rebar3 get-deps";

  const conflict = lock && /^<{7}/m.exec(lock.text);
  if (conflict) {
    const span = { source: lock, start: conflict.index, end: conflict.index + 7 };
    const help = `keep one side, and run \`${update}\``;
    return [...found, error("beam-project/lock-conflict", span, `${lock.path} holds a merge conflict`, help)];
  }

  const [hash, sources] = [deps.get("hash"), deps.get("sources")];
  if (hash.value === "") {
    const help = "run `nix build`, and copy the hash that follows `got:`";
    found.push(warning("beam-project/empty-hash", hash.span, "the dependencies have no hash yet", help));
  }
  if (hash.given || !hash.decided || !sources.complete) return found;
  const provided = new Set(sources.entries().map(([name]) => name));

  for (const { name, span, obstacle } of locked) {
    if (obstacle === undefined || provided.has(name)) continue;
    const help = `set \`deps.sources.${name}\` to its source, or ${useHash}`;
    found.push(
      error("beam-project/unfetchable-dependency", span, `\`${name}\` ${obstacle}, so Nix cannot fetch it`, help),
    );
  }

  for (const { name } of locked) provided.add(name);
  const missing = declaredDependencies(project).find(({ name }) => !provided.has(name));
  const source = project.manifest && disk.text(project.manifest.path);
  if (missing && source) {
    const span = { source, start: missing.offset, end: missing.offset + missing.name.length };
    const message = missing.lockable
      ? `\`${missing.name}\` is not in ${project.lockPath}, so the build will not have it`
      : `${project.buildTool} does not lock \`${missing.name}\`, so the build will not have it`;
    const help = missing.lockable ? `run \`${update}\`, and add the lock file to git` : useHash;
    found.push(warning("beam-project/unlocked-dependency", span, message, help));
  }
  return found;
}

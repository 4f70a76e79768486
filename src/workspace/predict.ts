import type { Output } from "../components/component.ts";
import { config } from "../components/config/index.ts";
import type { FlakePrediction, Workspace } from "../components/workspace.ts";

/** Every output of the flake on one system. `workspace` is decided for that system. */
export function predictFlake(workspace: Workspace, system: string): FlakePrediction {
  const prefix = workspace.settingsOf(config)?.get("outputsPrefix");
  const isNamed = prefix?.decided ?? true;
  let flake: FlakePrediction = { outputs: [], complete: isNamed, incomplete: isNamed ? [] : [config] };
  for (const component of workspace.components) {
    const settings = workspace.settingsOf(component);
    const own = settings && component.predict?.(settings, workspace, { system, earlier: flake });
    if (!own) continue;
    const outputs = own.outputs.map((output) => ({
      ...output,
      path: component.keepsNames ? output.path : withPrefix(output.path, prefix?.value),
      component: component.name,
    }));
    const incomplete = own.complete ? flake.incomplete : [...flake.incomplete, component];
    const replaced = own.overrides && new Set(outputs.map(({ path }) => path.join("\0")));
    const earlier = replaced ? flake.outputs.filter(({ path }) => !replaced.has(path.join("\0"))) : flake.outputs;
    flake = { outputs: [...earlier, ...outputs], complete: incomplete.length === 0, incomplete };
  }
  return flake;
}

/** As `withPrefix` in skeletons/components/lib/outputs.nix. */
function withPrefix(path: Output["path"], prefix: string | undefined): Output["path"] {
  const [group = "", name, ...rest] = path;
  if (prefix === undefined || name === undefined || group === "extraJobs") return path;
  return group === "hydraJobs" ? [group, prefix, name, ...rest] : [group, `${prefix}:${name}`, ...rest];
}

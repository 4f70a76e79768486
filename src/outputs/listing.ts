import type { Workspace } from "../components/workspace.ts";

export interface ListedOutput {
  /** Null for an output that has no system. */
  readonly system: string | null;
  /** `packages`, `devShells` and so on. */
  readonly group: string;
  /** The rest of its attribute path, joined by dots; empty for `formatter`. */
  readonly name: string;
  /** Its whole attribute path, as Nix takes it after `.#`. */
  readonly attribute: string;
  readonly command: string;
  readonly description: string;
  readonly component: string;
  /** False when it depends on a condition that only Nix can decide. */
  readonly certain: boolean;
}

export interface Listing {
  readonly systems: readonly string[];
  readonly outputs: readonly ListedOutput[];
  /** False when Nix may find more. */
  readonly complete: boolean;
}

/** What the flake will offer on these systems, and the command for each. */
export function listOutputs(workspace: Workspace, systems = workspace.systems): Listing {
  const predictions = systems.map((system) => ({ system, ...workspace.predict(system) }));
  const outputs = new Map<string, ListedOutput>();
  for (const prediction of predictions) {
    for (const { path, systemIndependent, description, component, certain } of prediction.outputs) {
      const [group = "", ...rest] = path;
      if (group === "extraJobs") continue;
      const system = systemIndependent ? null : prediction.system;
      const attribute = attributePath([group, ...(system ? [system] : []), ...rest]);
      const command = commandFor(group, system ? attributePath(rest) : undefined, attribute);
      outputs.set(attribute, {
        system,
        group,
        name: rest.join("."),
        attribute,
        command,
        description,
        component,
        certain,
      });
    }
  }
  return { systems, outputs: [...outputs.values()], complete: predictions.every(({ complete }) => complete) };
}

function attributePath(steps: readonly string[]): string {
  return steps.map((step) => (/^[\w:+-]+$/.test(step) ? step : `"${step}"`)).join(".");
}

const verbs: Record<string, string> = { packages: "build", apps: "run", devShells: "develop" };

function commandFor(group: string, name: string | undefined, attribute: string): string {
  if (name === undefined) return `nix eval ${installable(attribute)}`;
  if (group === "formatter") return "nix fmt";
  if (!Object.hasOwn(verbs, group)) return `nix build ${installable(attribute)}`;
  return name === "default" ? `nix ${verbs[group]}` : `nix ${verbs[group]} ${installable(name)}`;
}

function installable(attribute: string): string {
  return /^[\w:.+-]+$/.test(attribute) ? `.#${attribute}` : `'.#${attribute.replaceAll("'", "'\\''")}'`;
}

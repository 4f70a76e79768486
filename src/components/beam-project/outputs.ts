import type { Setting } from "../../options/setting.ts";
import type { Output, Prediction } from "../component.ts";
import type { Workspace } from "../workspace.ts";
import { type Beam, factsOf, isOn } from "./facts.ts";

export function predictBeam(settings: Setting<Beam>, workspace: Workspace): Prediction {
  const { name } = factsOf(settings, workspace);
  if (name === undefined) return { outputs: [], complete: false };

  const outputs: Output[] = [];
  const add = (path: string[], description: string, conditions: (boolean | undefined)[], more = {}) => {
    const certain = settings.get("enable").decided && !conditions.includes(undefined);
    if (!conditions.includes(false)) outputs.push({ path, description, certain, ...more });
  };
  const isRelease = isOn(settings.get("release"));
  const isEscript = settings.get("escript").value;
  const isProgram = isRelease || isEscript || (isRelease === undefined ? undefined : isEscript);
  const chosen = settings.get("default");
  const isDefault = chosen.decided ? (chosen.value ?? !workspace.uses("haskell-project")) : undefined;
  const description = `the ${(isRelease && "release") || (isEscript && "escript") || "application"} ${name}`;

  add(["packages", name], description, []);
  add(["packages", "default"], description, [isDefault]);
  add(["apps", name], description, [isProgram]);
  add(["apps", "default"], description, [isProgram, isDefault]);
  add(["checks", `${name}-test`], `the tests of ${name}`, [settings.get("tests").get("enable").value]);

  const module = settings.get("nixosModule");
  const moduleName = module.get("name");
  if (moduleName.decided) {
    const path = ["nixosModules", moduleName.value ?? name];
    add(path, `${name} as a systemd service`, [isOn(module)], { systemIndependent: true });
  }
  return { outputs, complete: moduleName.decided };
}

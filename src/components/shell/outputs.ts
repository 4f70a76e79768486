import type { Setting } from "../../options/setting.ts";
import type { Output, Prediction } from "../component.ts";
import type { Workspace } from "../workspace.ts";
import { projectShells } from "./haskell.ts";
import type { Shell } from "./parts.ts";

export function predictShells(settings: Setting<Shell>, workspace: Workspace): Prediction {
  const ofProject = projectShells(workspace);
  const named = settings.get("shells");
  const isOn = settings.get("enable").value === true;
  const shell = (name: string, description: string, certain = true): Output => ({
    path: ["devShells", name],
    description,
    certain: certain && isOn,
  });
  return {
    outputs: [
      shell("default", "the development shell"),
      ...ofProject.names
        .filter((name) => name !== "default")
        .map((name) => shell(name, `the development shell for ${name}`)),
      ...named
        .entries()
        .filter(([name]) => !ofProject.names.includes(name))
        .map(([name, { certain }]) => shell(name, `the shell named ${name}`, certain)),
    ],
    complete: ofProject.complete && named.complete,
  };
}

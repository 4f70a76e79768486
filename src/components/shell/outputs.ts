import type { Setting } from "../../options/setting.ts";
import type { Output, Prediction } from "../component.ts";
import { shellNamesOf } from "../haskell-project/facts.ts";
import type { Workspace } from "../workspace.ts";
import { buildsOf } from "./compilers.ts";
import type { Shell } from "./parts.ts";

export function predictShells(settings: Setting<Shell>, workspace: Workspace): Prediction {
  const ofProject = shellNamesOf(workspace);
  const named = settings.get("shells");
  const isOn = settings.get("enable").value === true;
  const shell = (name: string, description: string, certain = true): Output => ({
    path: ["devShells", name],
    description,
    certain: certain && isOn,
  });
  const isCertain = (name: string) =>
    ofProject.complete || buildsOf(workspace).some((build) => build.name === name && build.certain);
  return {
    outputs: [
      shell("default", "the development shell"),
      ...ofProject.names
        .filter((name) => name !== "default")
        .map((name) => shell(name, `the development shell for ${name}`, isCertain(name))),
      ...named
        .entries()
        .filter(([name]) => name !== "default" && !ofProject.names.includes(name))
        .map(([name, { certain }]) => shell(name, `the shell named ${name}`, certain)),
    ],
    complete: ofProject.complete && named.complete,
  };
}

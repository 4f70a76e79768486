import { type Component, projectArguments } from "../component.ts";
import { checkServices } from "./rules.ts";
import { servicesOptions } from "./schema.ts";
import { connectionVariables, type Services } from "./settings.ts";

const commands = {
  services: "start, stop and inspect the services",
  "with-services": "run a command with the services up",
};

export const services: Component<Services> = {
  name: "services",
  title: "the services",
  summary: "PostgreSQL, Redis and other processes, for development and tests",
  options: servicesOptions,
  arguments: projectArguments,
  extendsShell: { binding: "services", scripts: () => Object.keys(commands), env: connectionVariables },
  check: checkServices,
  wire: (_, workspace) => ({
    skeletons: ["services"],
    stanzas: [
      {
        binding: "services",
        skeleton: "services.nix",
        ...(workspace.uses("haskell-project") && { arguments: { project: "project" } }),
      },
    ],
  }),
  predict: (settings) => ({
    outputs: ["packages", "apps"].flatMap((group) =>
      Object.entries(commands).map(([name, description]) => ({
        path: [group, name],
        description,
        certain: settings.get("enable").decided,
      })),
    ),
    complete: true,
  }),
  scaffold: async () => (await import("./scaffold.ts")).scaffold,
};

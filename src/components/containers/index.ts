import { type Component, projectArguments } from "../component.ts";
import { check, isLinux } from "./rules.ts";
import { type ContainersOptions, options } from "./schema.ts";

export const containers: Component<ContainersOptions> = {
  name: "containers",
  title: "the containers",
  summary: "a container image for each executable that you choose",
  options,
  arguments: projectArguments,
  check,
  wire: (_, workspace) => ({
    stanzas: [
      {
        binding: "containers",
        skeleton: "containers.nix",
        ...(workspace.uses("haskell-project") && { arguments: { project: "project" } }),
      },
    ],
  }),
  predict(settings, _, { system }) {
    if (!isLinux(system)) return { outputs: [], complete: true };
    const images = settings.get("images");
    const outputs = images.entries().map(([name, { certain }]) => ({
      path: ["packages", `${name}-image`],
      description: `the container image ${name}, for \`docker load\``,
      certain,
    }));
    return { outputs, complete: images.complete };
  },
  scaffold: async () => (await import("./scaffold.ts")).scaffold,
};

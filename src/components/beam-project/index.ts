import { type Component, projectArguments, type Wiring } from "../component.ts";
import type { Beam } from "./facts.ts";
import { predictBeam } from "./outputs.ts";
import { checkBeam } from "./rules.ts";
import { beamProjectOptions } from "./schema.ts";

export const beamProject: Component<Beam> = {
  name: "beam-project",
  title: "the BEAM project",
  summary: "an Elixir or Erlang project, on Mix, rebar3 or erlang.mk",
  options: beamProjectOptions,
  arguments: projectArguments,
  extendsShell: { binding: "beam", scripts: () => [], env: () => [] },
  check: checkBeam,
  wire: (_, workspace): Wiring => ({
    skeletons: ["beam-project"],
    stanzas: [
      {
        binding: "beam",
        skeleton: "beam-project.nix",
        arguments: {
          ...(workspace.uses("haskell-project") && { project: "project" }),
          ...(workspace.uses("services") && { services: "services" }),
        },
      },
      // Always there, so that turning `nixosModule` on needs no new `generate`.
      {
        binding: "beamService",
        skeleton: "beam-project/nixos-module.nix",
        scope: "flake",
        hasSettings: false,
        arguments: { projects: "builtins.mapAttrs (_: parts: parts.beam) components" },
      },
    ],
  }),
  predict: predictBeam,
  scaffold: async () => (await import("./scaffold.ts")).scaffold,
};

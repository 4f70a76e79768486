import type { ShapeOf } from "../../options/type.ts";
import type { Component } from "../component.ts";
import { checkConfig } from "./rules.ts";
import { configOptions } from "./schema.ts";

export type Config = ShapeOf<typeof configOptions>;

export const config: Component<Config> = {
  name: "config",
  title: "the flake's configuration",
  summary: "the flake as a whole: systems, inputs, caches and nixpkgs",
  options: configOptions,
  arguments: ["inputs", "lib"],
  check: checkConfig,
  // flake.nix is built around this component, so it has no stanza.
  wire: (settings) => ({
    stanzas: [],
    skeletons: ["config.nix", "lib"],
    caches: settings.get("caches").value ?? [],
    nixConfig: settings.get("nixConfig").value ?? {},
  }),
  scaffold: async () => (await import("./scaffold.ts")).scaffold,
};

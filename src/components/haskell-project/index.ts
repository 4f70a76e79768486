import type { Component } from "../component.ts";
import { projectFile } from "./file.ts";
import { predict } from "./outputs.ts";
import { check } from "./rules.ts";
import type { ProjectOptions } from "./schema.ts";
import { wire } from "./wiring.ts";

export const haskellProject: Component<ProjectOptions> = {
  ...projectFile,
  summary: "Builds a Cabal or Stack project, with packages, apps and checks for each compiler",
  check,
  wire,
  predict,
  scaffold: async () => (await import("./scaffold.ts")).scaffold,
};

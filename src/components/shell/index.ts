import type { Component } from "../component.ts";
import { predictShells } from "./outputs.ts";
import { type Shell, shellFile } from "./parts.ts";
import { checkShell } from "./rules.ts";
import { wireShell } from "./wiring.ts";

export const shell: Component<Shell> = {
  ...shellFile,
  summary: "development shells with tools, scripts and environment variables",
  impliedBy: (inUse) => inUse.some((component) => component.name === "beam-project"),
  check: checkShell,
  wire: wireShell,
  predict: predictShells,
  scaffold: async () => (await import("./scaffold.ts")).scaffold,
};

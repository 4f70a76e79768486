import type { Component, Wiring } from "../component.ts";
import type { Workspace } from "../workspace.ts";
import { fragmentFile } from "./parts.ts";

/** The components in use that add to the shell. */
export function extensionsOf(workspace: Workspace): Component[] {
  return workspace.components.filter((component) => component.extendsShell);
}

export function wireShell(_settings: unknown, workspace: Workspace): Wiring {
  const bindings = extensionsOf(workspace).map((component) => component.extendsShell?.binding);
  const extensions =
    bindings.length > 1 ? `[\n${bindings.map((name) => `  ${name}\n`).join("")}]` : `[ ${bindings[0]} ]`;
  return {
    // All of its parts, so that setting `python` or `imports` needs no new `generate`.
    skeletons: ["shell"],
    moreOptions: { "shell-fragment": fragmentFile },
    stanzas: [
      {
        binding: "shell",
        skeleton: "shell.nix",
        arguments: {
          ...(workspace.uses("haskell-project") && { project: "project" }),
          ...(bindings.length > 0 && { extensions }),
        },
      },
    ],
  };
}

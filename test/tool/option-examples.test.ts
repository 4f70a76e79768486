import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { registry } from "../../src/components/registry.ts";
import { optionsBelow } from "../../src/explain/options.ts";
import { optionReference } from "../../src/explain/reference.ts";
import { installedPath } from "../../src/installation.ts";
import { folderWith, workspaceOf } from "../support/project.ts";

test("docs/options.md is what `npm run docs` writes", () => {
  expect(readFileSync(installedPath("docs", "options.md"), "utf8")).toBe(optionReference(registry));
});

test.each(registry.map((component) => [component.name, component]))(
  "each example has its option's type: %s",
  (_, component) => {
    const examples = optionsBelow(component.options).filter(({ option }) => option.example !== undefined);
    const given = `{ ${component.arguments.join(", ")} }:`;
    const dir = folderWith(
      Object.fromEntries(
        examples.map(({ option }, index) => [`nix/${index}.nix`, `${given} { it = ${option.example}; }`]),
      ),
    );
    const workspace = workspaceOf(dir);
    const faults = examples.flatMap(({ path, option }, index) => {
      const kind = { ...component, options: { kind: "set", options: { it: option } } };
      const { diagnostics } = workspace.readSettings(kind, `nix/${index}.nix`).validate();
      return diagnostics.map(({ message }) => `${path.join(".")}: ${message}`);
    });
    expect(examples.length).toBeGreaterThan(0);
    expect([
      ...faults,
      ...workspace.read.diagnostics.map(({ message, span }) => `${span.source.text}: ${message}`),
    ]).toEqual([]);
  },
);

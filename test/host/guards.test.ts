import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { registry } from "../../src/components/registry.ts";
import { installedPath } from "../../src/installation.ts";
import { printNix } from "../../src/nix/print.ts";
import { printGuards } from "../../src/options/guards.ts";
import { nixJson } from "../support/nix.ts";
import { folderWith, workspaceOf } from "../support/project.ts";

const words = ["jq", "A_B", "ghc912", "a b", ""];
const anything = fc.constantFrom(null, true, 0, -1, 80, 70000, [], {}, ["jq"], { jq: "jq" }, ...words);
const mostly = (usual, rare) => fc.oneof({ arbitrary: usual, weight: 12 }, { arbitrary: rare, weight: 1 });

/** Values that mostly fit a type. What `generate` copies into flake.nix has no guard, and is left out. */
function valuesOf(type, depth = 0) {
  const below = (inner) => (depth > 4 ? anything : mostly(valuesOf(inner, depth + 1), anything));
  switch (type.kind) {
    case "set": {
      const options = Object.entries(type.options).filter(([, option]) => !option.literal);
      const fields = Object.fromEntries(options.map(([name, option]) => [name, below(option.type)]));
      const required = options.filter(([, option]) => option.required).map(([name]) => name);
      const names = fc.subarray(Object.keys(fields), { maxLength: Math.min(2, options.length) });
      const chosen = mostly(
        names.map((some) => [...some, ...required]),
        names.map((some) => [...some, "nonsense"]),
      );
      return chosen.chain((some) =>
        fc.record(Object.fromEntries(some.map((name) => [name, fields[name] ?? anything]))),
      );
    }
    case "map":
      return fc.dictionary(fc.constantFrom(...words), below(type.value), { maxKeys: 1 });
    case "list":
      return fc.array(below(type.item), { maxLength: 2 });
    case "union":
      return fc.oneof(...type.members.map(below));
    case "enum":
      return fc.constantFrom(...type.values);
    case "bool":
      return fc.boolean();
    case "int":
      return fc.constantFrom(0, 1, 5432, 65535, 65536);
    default:
      return fc.constantFrom(...words);
  }
}

test.each(registry.map((component) => [component.name, component]))(
  "the checker and the guards in Nix refuse the same values: %s",
  (name, component) => {
    const values = fc.sample(valuesOf(component.options), { numRuns: 250, seed: 7 });
    const files = Object.fromEntries(values.map((value, index) => [`${index}.nix`, printNix(value)]));
    const dir = folderWith({ ...files, "options.nix": printGuards(component.title, component.options) });
    const workspace = workspaceOf(dir);
    const verdicts = (accepted) => Object.values(files).map((text, index) => `${accepted[index]} ${text}`);

    const byChecker = Object.keys(files).map(
      (path) => workspace.readSettings(component, path).validate().diagnostics.length === 0,
    );
    const byNix = nixJson([
      ...["eval", "--json", "--impure", "--expr"],
      `builtins.genList (index: (builtins.tryEval (builtins.deepSeq (import ${installedPath("skeletons/components/lib/settings.nix")} {
        name = "${name}";
        root = ${dir};
        options = ${join(dir, "options.nix")};
        settings = ${dir} + "/\${toString index}.nix";
        arguments.pkgs = ${printNix(Object.fromEntries(words.map((word) => [word, { outPath: "/x" }])))};
      }).given true)).success) ${values.length}`,
    ]);
    expect(verdicts(byChecker)).toEqual(verdicts(byNix));
    expect(new Set(byNix)).toEqual(new Set([true, false]));
  },
);

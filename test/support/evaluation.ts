import type { Diagnostic } from "../../src/diagnostics/diagnostic.ts";
import { wholeFile } from "../../src/diagnostics/source.ts";
import type { NixFile } from "../../src/nix/ast.ts";
import { createEvaluator, reference } from "../../src/nix/evaluate.ts";
import { parseNix } from "../../src/nix/parse.ts";
import type { Item, Value } from "../../src/nix/value.ts";

export interface Setting {
  /** The other files of the project, by path. */
  files?: Record<string, string> | ((path: string) => string | undefined);
  exists?: (path: string) => boolean;
  system?: string;
  /** Where the evaluated text is taken to be. */
  path?: string;
}

/** Evaluates a whole file. `diagnostics` grows as parts of the value are forced. */
export function evaluateFile(text: string, { files = {}, exists, path = "nix/test.nix" }: Setting = {}) {
  const read = typeof files === "function" ? files : (name: string) => files[name];
  const diagnostics: Diagnostic[] = [];
  const evaluator = createEvaluator({
    load(wanted) {
      const found = [wanted, `${wanted}/default.nix`].find((name) => read(name) !== undefined);
      return found ? (parseNix({ path: found, text: read(found) ?? "" }).file ?? "broken") : "missing";
    },
    readText: read,
    exists: exists ?? ((name) => Object.keys(files).some((file) => `${file}/`.startsWith(`${name}/`))),
    report: (diagnostic) => diagnostics.push(diagnostic),
  });
  const parsed = parseNix({ path, text });
  if (!parsed.file) throw new Error(`${parsed.diagnostics[0]?.message} in: ${text.slice(0, 500)}`);
  const file: NixFile = parsed.file;
  return { evaluator, diagnostics, value: evaluator.evaluate(file) };
}

/** Evaluates an expression that may use the standard arguments, and `u`, `v`, `w`, `x` and `y`, which are unknown. */
export function evaluateExpression(text: string, setting: Setting = {}) {
  const file = `{ lib, pkgs, system, inputs, inputs', u, v, w, x, y }:\n${text}`;
  const { evaluator, diagnostics, value } = evaluateFile(file, setting);
  const at = wholeFile("flake.nix");
  const args = evaluator.standardArguments(setting.system, at);
  for (const name of "uvwxy") args.set(name, () => reference([name], at));
  return { evaluator, diagnostics, value: evaluator.callWith(value, args, at) };
}

/** Forces a value and writes down what is known: `?` is unknown, `~` uncertain, `...` open and `|` either. */
export function show(value: Value, depth = 8): string {
  if (depth === 0) return "…";
  const inner = (item: Item) => show(item.value(), depth - 1);
  const rest = "open" in value && value.open ? ["..."] : [];
  switch (value.kind) {
    case "list":
      return ["[", ...value.items.map((item) => (item.certain ? "" : "~") + inner(item)), ...rest, "]"].join(" ");
    case "set": {
      const entries = [...value.attributes].sort(([a], [b]) => (a < b ? -1 : 1));
      const shown = entries.map(([name, item]) => `${item.certain ? "" : "~"}${name} = ${inner(item)};`);
      return ["{", ...shown, ...rest, "}"].join(" ");
    }
    case "either":
      return `(${value.options.map((option) => show(option, depth)).join(" | ")})`;
    case "unknown":
      return `?${value.reference?.join(".") ?? ""}${value.type ? `:${value.type}` : ""}`;
    case "string":
      return JSON.stringify(value.value);
    case "path":
      return `<${value.value}>`;
    default:
      return "value" in value ? String(value.value) : value.kind;
  }
}

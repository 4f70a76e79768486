import type { FileKind } from "../components/component.ts";
import { registry } from "../components/registry.ts";
import type { SettingsFile } from "../components/workspace.ts";
import { type Span, wholeFile } from "../diagnostics/source.ts";
import type { NixFile } from "../nix/ast.ts";
import { type Evaluator, fromData, reference } from "../nix/evaluate.ts";
import type { Lazy, Value } from "../nix/value.ts";
import { Setting } from "../options/setting.ts";
import { optionOf } from "../options/type.ts";
import { type Validation, validate } from "../options/validate.ts";

/** Evaluates a declarative file as flake.nix will: called with the arguments that it names. */
export function readSettingsFile<Shape>(
  kind: FileKind<Shape>,
  path: string,
  syntax: NixFile | "missing" | "broken",
  evaluator: Evaluator,
  system: string | undefined,
): SettingsFile<Shape> {
  const file = typeof syntax === "string" ? undefined : syntax;
  const start: Span = file
    ? { source: file.source, start: file.root.start, end: file.root.start + 1 }
    : wholeFile(path);
  let value: Value = syntax === "missing" ? fromData({}, start) : { kind: "unknown", span: start };
  if (file) {
    const args = file.root.kind === "set" ? new Map() : argumentsFor(kind, evaluator, system, start);
    value = evaluator.callWith(evaluator.evaluate(file), args, start);
  }
  let validation: Validation | undefined;
  return {
    kind,
    path,
    syntax: file,
    settings: new Setting<Shape>(
      { type: kind.options, default: {} },
      value.kind === "either" ? value.options : [value],
      { ...start },
    ),
    validate() {
      validation ??= validate({ ...kind, elsewhere: (name) => findElsewhere(name, kind) }, value);
      return validation;
    },
  };
}

function argumentsFor(kind: FileKind, evaluator: Evaluator, system: string | undefined, at: Span): Map<string, Lazy> {
  const all = evaluator.standardArguments(system, at);
  all.set("project", () => reference(["project"], at, "set"));
  all.set("compiler", () => reference(["compiler"], at, "string"));
  return new Map([...all].filter(([name]) => kind.arguments.includes(name)));
}

/** Help for a name that belongs in another component's file, under that name or as iogx had it. */
function findElsewhere(name: string, kind: FileKind): string | undefined {
  const others = registry.filter((other) => other.name !== kind.name && !other.options.others);
  const owner = others.find((other) => optionOf(other.options, name));
  if (owner && name !== "enable") return `\`${name}\` is an option of ${owner.name}.nix`;
  for (const { name: file, options } of others) {
    const renamed = options.renamed && Object.hasOwn(options.renamed, name) ? options.renamed[name] : undefined;
    if (!renamed) continue;
    return "to" in renamed
      ? `this is iogx's name for \`${renamed.to}\`, an option of ${file}.nix`
      : `this option of iogx now concerns ${file}.nix: ${renamed.help}`;
  }
  return undefined;
}

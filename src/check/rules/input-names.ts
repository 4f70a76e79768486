import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.ts";
import { nearest } from "../../diagnostics/nearest.ts";
import type { Expr, ExprOf, Name, NixFile } from "../../nix/ast.ts";
import { Names } from "../../nix/names.ts";
import { walk, withoutParens } from "../../nix/syntax/walk.ts";
import { spanIn } from "../subject/flake.ts";
import type { Rule, Subject } from "../subject/subject.ts";

/** Undefined too when the inputs are not all written out. */
function outputsOf({ flake }: Subject): ExprOf<"function"> | undefined {
  const inputs = flake?.top.members?.get("inputs");
  const outputs = flake?.top.members?.get("outputs")?.expr;
  return outputs?.kind === "function" && (!inputs || inputs.members) ? outputs : undefined;
}

/** The arguments of a hand-written `outputs`, against the inputs. */
export const outputsArguments: Rule = (subject) => {
  const { flake, inputs, pins } = subject;
  const formals = outputsOf(subject)?.formals;
  if (!flake || !formals) return [];
  const { source } = flake.file;
  const named = new Set(formals.entries.map(({ name }) => name.name));
  const refused = formals.ellipsis ? [] : [...new Set(["self", ...inputs.keys()])].filter((name) => !named.has(name));
  return [
    ...formals.entries.flatMap(({ name }) => {
      // Once it is locked, the registry is no longer asked.
      if (name.name === "self" || inputs.has(name.name) || pins.at([name.name])?.node) return [];
      const message = `\`${name.name}\` is not among the inputs, so Nix will look for it in the flake registry`;
      return warning("flake/undeclared-input", spanIn(source, name), message, helpFor(name.name, subject));
    }),
    ...refused.slice(0, 1).map((name) => {
      const message = `Nix gives \`outputs\` the argument \`${name}\`, which it does not take`;
      return error("flake/refused-input", spanIn(source, formals), message, "end the arguments with `...`");
    }),
  ];
};

function helpFor(name: string, { inputs, workspace }: Subject): string {
  const closest = nearest(name, ["self", ...inputs.keys()]);
  if (closest) return `the closest input is \`${closest}\``;
  return `add \`inputs.${name}.url = "…";\` to ${workspace.adopted ? workspace.pathOf("config") : "flake.nix"}`;
}

/** `inputs.name`, where `inputs` is known to be the flake's inputs and there is no such input. */
export const undeclaredInputs: Rule = (subject) => {
  const { workspace, flake, inputs, nixFiles, iogx } = subject;
  const outputs = outputsOf(subject);
  if (!workspace.adopted && !outputs) return [];
  const known = new Set(["self", ...inputs.keys(), ...(outputs?.formals?.entries.map(({ name }) => name.name) ?? [])]);
  const declarative = new Set(workspace.read.settingsFiles.map(({ syntax }) => syntax));
  // Before version 4, iogx added its own inputs to the flake's.
  const areMerged = iogx !== undefined && iogx.generation < "iogx-v4";
  return nixFiles.flatMap((file): Diagnostic[] => {
    const isFlake = file === flake?.file;
    const owner = isFlake ? outputs : withoutParens(file.root);
    if (owner?.kind !== "function" || (areMerged && !isFlake)) return [];
    // In `{ … }@inputs:` of any other file, the name stands for that file's own arguments.
    const named = owner.formals?.entries.map(({ name }) => name.name) ?? [];
    const variables = isFlake ? [owner.parameter?.name] : named.filter((name) => /^inputs'?$/.test(name));
    // Another file's `inputs` is whatever its importer passes.
    const report = isFlake || declarative.has(file) ? error : warning;
    return selections(file, owner, variables, known).map((name) => {
      const message = `the flake has no input \`${name.name}\``;
      return report("flake/undeclared-input", spanIn(file.source, name), message, helpFor(name.name, subject));
    });
  });
};

/** The names, other than `known`, that are taken from one of a function's arguments with no test or fallback. */
function selections(file: NixFile, owner: Expr, variables: readonly (string | undefined)[], known: Set<string>) {
  if (!variables.some((name) => name && file.source.text.includes(name))) return [];
  const found: { subject: ExprOf<"variable">; name: Name }[] = [];
  const tested = new Set<string>();
  const note = (subject: Expr | undefined, name: Name) => {
    if (subject?.kind !== "variable" || !variables.includes(subject.name) || known.has(name.name)) return;
    found.push({ subject, name });
  };
  walk(owner, (expr) => {
    const first = expr.kind === "select" || expr.kind === "has" ? expr.path[0] : undefined;
    if (expr.kind === "has" && first?.kind === "static") tested.add(first.name);
    if (expr.kind === "select" && first?.kind === "static" && !expr.fallback) note(expr.subject, first);
    for (const binding of expr.kind === "set" || expr.kind === "let" ? expr.bindings : []) {
      if (binding.kind === "inherit") for (const name of binding.names) note(binding.from, name);
    }
  });
  if (found.length === 0) return [];
  const names = new Names(file);
  return found.flatMap(({ subject, name }) => {
    const definition = names.lookUp(subject.name, subject);
    return definition.kind === "argument" && definition.owner === owner && !tested.has(name.name) ? name : [];
  });
}

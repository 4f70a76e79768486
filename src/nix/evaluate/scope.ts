import { nearest } from "../../diagnostics/nearest.ts";
import type { Source, Span } from "../../diagnostics/source.ts";
import type { Range } from "../ast.ts";
import type { Lazy, Value } from "../value.ts";
import { has, select } from "./attributes.ts";
import { fail, wrongType } from "./failure.ts";
import type { Machine } from "./machine.ts";
import { shellVariableHelp } from "./strings.ts";
import { mayBe, unknown, usedAt } from "./values.ts";

export interface Scope {
  readonly machine: Machine;
  readonly source: Source;
  readonly parent: Scope | undefined;
  readonly names: { get(name: string): Lazy | undefined } | undefined;
  /** The set of a `with`. */
  readonly opened: Lazy | undefined;
}

export function nested(parent: Scope, names: Scope["names"], opened?: Lazy): Scope {
  return { machine: parent.machine, source: parent.source, parent, names, opened };
}

export function spanIn(scope: Scope, range: Range): Span {
  return { source: scope.source, start: range.start, end: range.end };
}

export function findName(scope: Scope, name: string): Lazy | undefined {
  for (let level: Scope | undefined = scope; level; level = level.parent) {
    const found = level.names?.get(name);
    if (found) return found;
  }
  return undefined;
}

export function lookUp(scope: Scope, name: string, at: Span): Value {
  const found = findName(scope, name);
  if (found) return usedAt(found(), at);
  const opened: Lazy[] = [];
  for (let level: Scope | undefined = scope; level; level = level.parent) if (level.opened) opened.push(level.opened);
  // With no `with` around it, an undefined variable is the parser's to report.
  return opened.length > 0 && !name.startsWith("__") ? lookUpOpened(scope.machine, opened, name, at) : unknown(at);
}

const commonShellVariables = /^(HOME|PATH|PWD|USER|SHELL|TMPDIR|EDITOR|LD_LIBRARY_PATH|PKG_CONFIG_PATH|XDG_[A-Z_]+)$/;

/** As `has`. Neither nixpkgs nor its `lib` has a `HOME`, although we do not know all that they do have. */
function offers(value: Value, name: string): boolean | undefined {
  const isNixpkgs = value.kind === "set" && /^(pkgs|lib)$/.test(value.reference?.join(".") ?? "");
  return has(value, name) ?? (isNixpkgs && commonShellVariables.test(name) ? false : undefined);
}

function lookUpOpened(machine: Machine, opened: readonly Lazy[], name: string, at: Span): Value {
  const names: string[] = [];
  for (const [index, lazy] of opened.entries()) {
    const value = lazy();
    if (!mayBe(value, "set")) wrongType("`with`", "a set", value, value.span);
    const present = offers(value, name);
    if (present) return select(machine, value, name, at);
    if (present === undefined) {
      const outer = opened.slice(index + 1).map((other) => machine.suppose(at, other));
      const onlyHere = outer.every((other) => !other || has(other, name) === false);
      return onlyHere ? select(machine, value, name, at) : unknown(at);
    }
    if (value.kind === "set") for (const known of value.attributes.keys()) names.push(known);
  }
  const closest = nearest(name, names);
  let help = closest
    ? `the closest name is \`${closest}\``
    : "define it with `let`, or add it to the set of the `with`";
  if (/^[A-Z_][A-Z0-9_]*$/.test(name) && at.source.text.endsWith("${", at.start)) help = shellVariableHelp(name);
  return fail("eval/undefined-variable", at, `\`${name}\` is not defined, and no \`with\` around it has it`, help);
}

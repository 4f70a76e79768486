import type { Span } from "../../diagnostics/source.ts";
import type { Value } from "../value.ts";
import { has, select } from "./attributes.ts";
import { call } from "./calls.ts";
import { fail, pastLimit } from "./failure.ts";
import { limits } from "./limits.ts";
import type { Machine } from "./machine.ts";
import { across } from "./undecided.ts";
import { describe, isExact, mayBe, string, typeOf, unknown } from "./values.ts";

/** What `"${value}"` gives: a string, an unknown string, or either of several. */
export function interpolate(machine: Machine, value: Value, at: Span): Value {
  if (value.kind === "string") return value;
  if (!mayBe(value, "string", "path", "set")) return notText(value, at);
  return across(machine, value, at, (option) => {
    if (option.kind === "set") return setAsText(machine, option, at, interpolate);
    // A path is copied to the store, and becomes the name that it gets there.
    return option === value ? unknown(at, "string") : interpolate(machine, option, at);
  });
}

/** What `toString value` gives. */
export function stringify(machine: Machine, value: Value, at: Span): Value {
  switch (value.kind) {
    case "string":
      return value;
    case "null":
      return string("", at);
    case "bool":
      return string(value.value ? "1" : "", at);
    case "int":
      return string(String(value.value), at);
    case "path":
      return value.value.startsWith("/") ? string(value.value, at) : unknown(at, "string");
    case "set":
      return setAsText(machine, value, at, stringify);
    case "function":
      return notText(value, at);
    case "either":
      return across(machine, value, at, (option) => stringify(machine, option, at));
    case "list": {
      if (!isExact(value)) return unknown(at, "string");
      machine.enter(at);
      const pieces = value.items.flatMap((item, index) => {
        const element = item.value();
        const text = stringify(machine, element, at);
        // Nix puts no space after an empty list.
        const last = index === value.items.length - 1 || (element.kind === "list" && element.items.length === 0);
        return last ? [text] : [text, string(" ", at)];
      });
      machine.leave();
      return joinText(machine, pieces, at);
    }
    default:
      return unknown(at, "string");
  }
}

function setAsText(machine: Machine, value: Value, at: Span, convert: typeof interpolate): Value {
  const custom = has(value, "__toString");
  const outPath = has(value, "outPath");
  if (custom === false && outPath === false) return notText(value, at);
  if (custom === undefined || (!custom && !outPath)) return unknown(at, "string");
  machine.enter(at);
  const inner = select(machine, value, custom ? "__toString" : "outPath", at);
  const text = convert(machine, custom ? call(machine, inner, () => value, at) : inner, at);
  machine.leave();
  return text;
}

function notText(value: Value, at: Span): never {
  const helps: Partial<Record<string, string>> = {
    bool: 'use `lib.boolToString`, or `if … then "a" else "b"`',
    list: 'join its items with `lib.concatStringsSep " "`',
    set: "select one of its attributes, or use `builtins.toJSON`",
    function: "give the function all its arguments",
  };
  const help = helps[typeOf(value) ?? ""] ?? "convert it with `toString`";
  const name = /^\$\{([A-Z_][A-Z0-9_]*)\}$/.exec(at.source.text.slice(at.start, at.end))?.[1];
  const message = `cannot put ${describe(value)} into a string`;
  return fail("eval/not-text", at, message, name ? `${help}; ${shellVariableHelp(name)}` : help);
}

export function shellVariableHelp(name: string): string {
  return `for the shell's variable, write \`''\${${name}}\` between \`''\` quotes or \`\\\${${name}}\` between \`"\` quotes`;
}

/** Joins results of `interpolate`. Two undecided pieces may hang on one condition, so they are not combined. */
export function joinText(machine: Machine, pieces: readonly Value[], at: Span): Value {
  machine.spend(pieces.length / 4, at);
  const [undecided, ...others] = pieces.filter((piece) => piece.kind !== "string");
  if (undecided) {
    if (undecided.kind !== "either" || others.length > 0) return unknown(at, "string");
    return across(machine, undecided, at, (option) => {
      const decided = pieces.map((piece) => (piece === undecided ? option : piece));
      return joinText(machine, decided, at);
    });
  }
  let text = "";
  for (const piece of pieces) {
    if (piece.kind === "string") text += piece.value;
    if (text.length > limits.stringLength) throw pastLimit("stringLength", at);
  }
  machine.spend(text.length / 128, at);
  return string(text, at);
}

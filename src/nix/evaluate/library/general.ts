import { posix } from "node:path";
import type { Lazy, Value, ValueType } from "../../value.ts";
import { has, select } from "../attributes.ts";
import { lessThan } from "../comparison.ts";
import { type Data, fromData } from "../data.ts";
import { fail, failQuietly } from "../failure.ts";
import { type Arithmetic, calculate } from "../operators.ts";
import { isInProject, isNameless, path } from "../paths.ts";
import { branch, choose, either } from "../undecided.ts";
import { bool, maybeBool, setOf, string, typeOf, unknown } from "../values.ts";
import { apply } from "./lists.ts";
import { type Call, type Natives, native, opaque } from "./native.ts";

const isType = (type: ValueType) =>
  native(["value"], "bool", ({ at }, value) => typeOf(value) && bool(typeOf(value) === type, at));

const arithmetic = (operator: Arithmetic) =>
  native(["value", "value"], undefined, ({ machine, at }, a, b) => calculate(machine, operator, a, b, at));

export function typeBuiltins() {
  return {
    isBool: isType("bool"),
    isInt: isType("int"),
    isFloat: isType("float"),
    isString: isType("string"),
    isPath: isType("path"),
    isList: isType("list"),
    isAttrs: isType("set"),
  } satisfies Natives;
}

function readFile({ machine, at }: Call, file: Value): Value | undefined {
  if (file.kind !== "path" || !isInProject(file.value)) return undefined;
  const text = machine.host.readText(file.value);
  machine.spend(10 + (text?.length ?? 0) / 64, at);
  if (text !== undefined) return string(text, at);
  if (machine.host.exists(file.value)) return undefined;
  const help = "a path is relative to the file that it is written in";
  return fail("eval/missing-file", file.span, `there is no file at \`${file.value}\``, help);
}

/** JavaScript reads `1.0` as `1` and rounds long numbers, so a text with such a number is left unknown. */
function fromJson({ machine, at }: Call, text: string, subject = "this text"): Value | undefined {
  if (text.length > 1_000_000) return undefined;
  machine.spend(text.length / 8, at);
  let data: Data;
  try {
    data = JSON.parse(text.replace(/^\ufeff/, ""));
  } catch {
    const help = "JSON has no comments, and no comma before a closing bracket";
    return fail("eval/invalid-json", at, `${subject} is not valid JSON`, help);
  }
  try {
    return /\d[.eE]|\d{16}/.test(text.replace(/\\./g, "").replace(/"[^"]*"/g, "")) ? undefined : fromData(data, at);
  } catch {
    return undefined;
  }
}

export function generalBuiltins() {
  const stop = native(["lazy"], undefined, failQuietly);
  const second = native(["lazy", "lazy"], undefined, (_call, _message, value) => value());
  return {
    isNull: isType("null"),
    isFunction: isType("function"),
    typeOf: native(["value"], "string", ({ at }, value) => {
      const type = typeOf(value);
      return type && string(type === "function" ? "lambda" : type, at);
    }),
    add: arithmetic("+"),
    sub: arithmetic("-"),
    mul: arithmetic("*"),
    div: arithmetic("/"),
    lessThan: native(["value", "value"], "bool", ({ machine, at }, a, b) => maybeBool(lessThan(machine, a, b, at), at)),
    throw: stop,
    abort: stop,
    seq: native(["value", "lazy"], undefined, (_call, _first, value) => value()),
    deepSeq: second,
    trace: second,
    warn: second,
    // A value that we decide may have dropped a branch that throws, so success is never certain.
    tryEval: native(["lazy"], "set", ({ machine, at }, attempt) => {
      const value = either([branch(machine, at, attempt) ?? unknown(at), bool(false, at)], at);
      return setOf(Object.entries({ success: () => unknown(at, "bool"), value: () => value }), at);
    }),
    functionArgs: native(["value"], "set", ({ at }, fn) => {
      if (fn.kind !== "function" || !fn.formals) return undefined;
      const entries = fn.formals.map(({ name, optional }): [string, Lazy] => [name, () => bool(optional, at)]);
      return setOf(entries, at);
    }),
    baseNameOf: native(["value"], "string", ({ at }, file) => {
      const known =
        file.kind === "path" ? !isNameless(file.value) : file.kind === "string" && !file.value.endsWith("//");
      return known && "value" in file ? string(posix.basename(String(file.value)), at) : undefined;
    }),
    dirOf: native(["value"], undefined, ({ at }, file) =>
      file.kind === "path" ? path(`${file.value}/..`, at) : undefined,
    ),
    readFile: native(["value"], "string", readFile),
    pathExists: native(["value"], "bool", ({ machine, at }, file) => {
      machine.spend(10, at);
      return file.kind === "path" && isInProject(file.value) ? bool(machine.host.exists(file.value), at) : undefined;
    }),
    readDir: opaque(1, "set"),
    fromJSON: native(["string"], undefined, fromJson),
    fromTOML: opaque(1, "set"),
  } satisfies Natives;
}

export function trivialLibrary(): Natives {
  return {
    id: native(["lazy"], undefined, (_, value) => value()),
    const: native(["lazy", "lazy"], undefined, (_, value) => value()),
    flip: native(["lazy", "lazy", "lazy"], undefined, (call, fn, a, b) => apply(call, fn, b, a)),
    pipe: native(["lazy", "exactList"], undefined, (call, start, steps) => {
      let result = start();
      for (const { value: fn } of steps.items) {
        const previous = result;
        result = apply(call, fn, () => previous);
      }
      return result;
    }),
    boolToString: native(["condition"], "string", ({ machine, at }, condition) => {
      const word = (text: string) => () => string(text, at);
      return choose(machine, condition, at, word("true"), word("false"));
    }),
    warn: native(["lazy", "lazy"], undefined, (_call, _message, value) => value()),
    warnIf: native(["lazy", "lazy", "lazy"], undefined, (_call, _condition, _message, value) => value()),
    importJSON: native(["value"], undefined, (call, file) => {
      const text = readFile(call, file);
      return text?.kind === "string" && file.kind === "path"
        ? fromJson(call, text.value, `\`${file.value}\``)
        : undefined;
    }),
  };
}

export const fileContents = () =>
  native(["value"], "string", (call, file) => {
    const text = readFile(call, file);
    return text?.kind === "string" ? string(text.value.replace(/\n$/, ""), call.at) : undefined;
  });

export function fixedPointLibrary(): Natives {
  return {
    fix: native(["lazy"], undefined, (call, fn) => {
      const self: Lazy = call.machine.lazy(call.at, () => apply(call, fn, self));
      return self();
    }),
  };
}

/** A cleaned source stands for its folder, so that a rule can still look at what is in there. */
export function sourceLibrary(): Natives {
  const folder = (source: Value) => (source.kind === "path" ? source : undefined);
  return {
    cleanSource: native(["value"], undefined, (_, source) => folder(source)),
    cleanSourceWith: native(["set"], undefined, ({ machine, at }, options) =>
      has(options, "src") ? folder(select(machine, options, "src", at)) : undefined,
    ),
  };
}

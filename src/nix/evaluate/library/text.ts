import type { Value } from "../../value.ts";
import { pastLimit } from "../failure.ts";
import { limits } from "../limits.ts";
import { interpolate, joinText, stringify } from "../strings.ts";
import { choose } from "../undecided.ts";
import { bool, int, isExact, type List, listOf, string } from "../values.ts";
import { apply, mapList } from "./lists.ts";
import { type Call, type Natives, native, opaque } from "./native.ts";
import { stringsOf, toList } from "./sets.ts";

/** Nix counts bytes, so positions agree with JavaScript's only in ASCII. */
const isAscii = (text: string) => Buffer.byteLength(text) === text.length;

function join({ machine, at }: Call, separator: string, from: List, ending = ""): Value | undefined {
  machine.spend(from.items.length, at);
  const texts = from.items.filter((item) => item.certain).map((item) => interpolate(machine, item.value(), at));
  if (!isExact(from)) return undefined;
  const pieces = texts.flatMap((text, index) => [string(index > 0 ? separator : "", at), text, string(ending, at)]);
  return joinText(machine, pieces, at);
}

function replaceStrings(call: Call, fromList: List, toList: List, text: string): Value | undefined {
  const [from, to] = [stringsOf(call, fromList), stringsOf(call, toList)];
  if (!from || from.length !== to?.length || (from.includes("") && !isAscii(text))) return undefined;
  call.machine.spend((text.length * from.reduce((sum, pattern) => sum + pattern.length + 1, 1)) / 32, call.at);
  let result = "";
  for (let position = 0; position <= text.length; ) {
    const index = from.findIndex((pattern) => text.startsWith(pattern, position));
    const matched = from[index]?.length ?? 0;
    result += (to[index] ?? "") + (matched === 0 ? text.charAt(position) : "");
    if (result.length > limits.stringLength) throw pastLimit("stringLength", call.at);
    position += Math.max(matched, 1);
  }
  return string(result, call.at);
}

const versionParts = (version: string): string[] => version.match(/\d+|[^\d.-]+/g) ?? [];

function isOlderPart(a: string, b: string): boolean {
  const [aIsNumber, bIsNumber] = [/^\d/.test(a), /^\d/.test(b)];
  if (aIsNumber && bIsNumber) return Number(a) < Number(b);
  if (a === "pre" || b === "pre") return b !== "pre";
  return bIsNumber || (!aIsNumber && a < b);
}

/** `undefined` for a number that Nix cannot hold in 32 bits, since it then compares the part as text. */
function compareVersions(a: string, b: string): number | undefined {
  if (/\d{10}/.test(`${a} ${b}`) || !isAscii(a + b)) return undefined;
  const [left, right] = [versionParts(a), versionParts(b)];
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const [x, y] = [left[index] ?? "", right[index] ?? ""];
    if (isOlderPart(x, y)) return -1;
    if (isOlderPart(y, x)) return 1;
  }
  return 0;
}

function strings({ machine, at }: Call, texts: readonly string[]): Value {
  if (texts.length > limits.listLength) throw pastLimit("listLength", at);
  machine.spend(texts.length * 2, at);
  const values = texts.map((text) => string(text, at));
  return listOf(values, at);
}

export function textBuiltins() {
  return {
    toString: native(["value"], "string", ({ machine, at }, value) => stringify(machine, value, at)),
    concatStringsSep: native(["string", "list"], "string", (call, separator, from) => join(call, separator, from)),
    stringLength: native(["text"], "int", ({ at }, text) => int(Buffer.byteLength(text), at)),
    substring: native(["int", "int", "text"], "string", ({ at }, start, length, text) =>
      start >= 0 && isAscii(text) ? string(text.slice(start, length < 0 ? undefined : start + length), at) : undefined,
    ),
    replaceStrings: native(["list", "list", "string"], "string", replaceStrings),
    splitVersion: native(["string"], "list", (call, version) => strings(call, versionParts(version))),
    compareVersions: native(["string", "string"], "int", ({ at }, a, b) => {
      const order = compareVersions(a, b);
      return order === undefined ? undefined : int(order, at);
    }),
    split: opaque(2, "list"),
    hashString: opaque(2, "string"),
    toJSON: opaque(1, "string"),
    toFile: opaque(2, "string"),
    getEnv: opaque(1, "string"),
  } satisfies Natives;
}

const test = (check: (a: string, b: string) => boolean | undefined) =>
  native(["text", "text"], "bool", ({ at }, a, b) => {
    const answer = check(a, b);
    return answer === undefined ? undefined : bool(answer, at);
  });

export function textLibrary(): Natives {
  const change = (compute: (text: string) => string) =>
    native(["text"], "string", ({ at }, text) => string(compute(text), at));
  return {
    optionalString: native(["condition", "lazy"], "string", ({ machine, at }, condition, text) =>
      choose(machine, condition, at, text, () => string("", at)),
    ),
    concatStrings: native(["list"], "string", (call, from) => join(call, "", from)),
    concatLines: native(["list"], "string", (call, from) => join(call, "", from, "\n")),
    concatMapStrings: native(["lazy", "list"], "string", (call, fn, from) => join(call, "", mapList(call, fn, from))),
    concatMapStringsSep: native(["string", "lazy", "list"], "string", (call, separator, fn, from) =>
      join(call, separator, mapList(call, fn, from)),
    ),
    concatMapAttrsStringSep: native(["string", "lazy", "set"], "string", (call, separator, fn, from) => {
      const texts = toList(call, from, (name, value) => apply(call, fn, name, value));
      return join(call, separator, texts);
    }),
    hasPrefix: test((prefix, text) => text.startsWith(prefix)),
    hasSuffix: test((suffix, text) => text.endsWith(suffix)),
    hasInfix: test((infix, text) => text.includes(infix)),
    removePrefix: native(["text", "text"], "string", ({ at }, prefix, text) =>
      string(text.startsWith(prefix) ? text.slice(prefix.length) : text, at),
    ),
    removeSuffix: native(["text", "text"], "string", ({ at }, suffix, text) =>
      string(text.endsWith(suffix) ? text.slice(0, text.length - suffix.length) : text, at),
    ),
    splitString: native(["text", "text"], "list", (call, separator, text) =>
      separator === "" ? undefined : strings(call, text.split(separator, limits.listLength + 1)),
    ),
    toLower: change((text) => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase())),
    toUpper: change((text) => text.replace(/[a-z]+/g, (letters) => letters.toUpperCase())),
    versionOlder: test((a, b) => isOlder(a, b)),
    versionAtLeast: test((a, b) => {
      const older = isOlder(a, b);
      return older === undefined ? undefined : !older;
    }),
    toInt: opaque(1, "int"),
    trim: opaque(1, "string"),
    escapeShellArg: opaque(1, "string"),
    escapeShellArgs: opaque(1, "string"),
    makeBinPath: opaque(1, "string"),
    makeLibraryPath: opaque(1, "string"),
    makeIncludePath: opaque(1, "string"),
    makeSearchPath: opaque(2, "string"),
    makeSearchPathOutput: opaque(3, "string"),
  };
}

function isOlder(a: string, b: string): boolean | undefined {
  const order = compareVersions(a, b);
  return order === undefined ? undefined : order < 0;
}

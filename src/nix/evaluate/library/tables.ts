import { type Span, wholeFile } from "../../../diagnostics/source.ts";
import type { Lazy, Value } from "../../value.ts";
import type { Machine } from "../machine.ts";
import { bool, nothing, provided, reference, setOf, unknown } from "../values.ts";
import {
  fileContents,
  fixedPointLibrary,
  generalBuiltins,
  sourceLibrary,
  trivialLibrary,
  typeBuiltins,
} from "./general.ts";
import { listBuiltins, listLibrary } from "./lists.ts";
import { moduleLibrary } from "./modules.ts";
import { functionOf, type Natives, native, opaque } from "./native.ts";
import { setBuiltins, setLibrary } from "./sets.ts";
import { textBuiltins, textLibrary } from "./text.ts";

type Members = [string, Lazy][];

function once<Result>(compute: () => Result): () => Result {
  let result: Result | undefined;
  return () => {
    result ??= compute();
    return result;
  };
}

function functions(machine: Machine, natives: Natives, span: Span): Members {
  return Object.entries(natives).map(([name, definition]) => [name, () => functionOf(machine, name, definition, span)]);
}

/** Open, since only the commonly used functions are modelled. */
function table(members: Members, path: string[], span: Span): Value {
  return { ...setOf(members, span), open: true, reference: path };
}

/** The builtins that need no `builtins.` before them. A `with` never hides these. */
const bareNames =
  /^(abort|baseNameOf|break|derivation|derivationStrict|dirOf|fetch(Git|Mercurial|Tarball|Tree)|fromTOML|import|isNull|map|placeholder|removeAttrs|scopedImport|throw|toString)$/;

/** The outermost scope. */
export function globals(machine: Machine, importFile: (target: Value, at: Span) => Value) {
  const span = provided(wholeFile(""));
  const constants = new Map<string, Lazy>([
    ["true", () => bool(true, span)],
    ["false", () => bool(false, span)],
    ["null", () => nothing(span)],
  ]);
  const members = once(() => {
    const natives = {
      ...generalBuiltins(),
      ...typeBuiltins(),
      ...listBuiltins(),
      ...setBuiltins(),
      ...textBuiltins(),
      import: native(["lazy"], undefined, ({ at }, target) => importFile(target(), at)),
    };
    return new Map([...functions(machine, natives, span), ...constants]);
  });
  const builtins = once(() => table([...members()], ["builtins"], span));
  return {
    get(name: string): Lazy | undefined {
      if (name === "builtins") return builtins;
      if (bareNames.test(name)) return members().get(name) ?? (() => unknown(span, "function"));
      return constants.get(name);
    },
  };
}

/** What each part of nixpkgs' `lib` holds. `lib` itself holds all of it. */
function libraryParts(): Record<string, Natives> {
  const { isList, isAttrs, isString, isPath, isBool, isInt, isFloat } = typeBuiltins();
  const { readFile, pathExists, seq, deepSeq, add, sub, lessThan } = generalBuiltins();
  const { concatStringsSep, stringLength, substring, replaceStrings, compareVersions } = textBuiltins();
  return {
    lists: { ...listBuiltins(), ...listLibrary(), isList },
    attrsets: { ...setBuiltins(), ...setLibrary(), isAttrs },
    strings: {
      ...textLibrary(),
      fileContents: fileContents(),
      concatStringsSep,
      stringLength,
      substring,
      replaceStrings,
      compareVersions,
      isString,
      isPath,
    },
    trivial: { ...trivialLibrary(), isBool, isInt, isFloat, readFile, pathExists, seq, deepSeq, add, sub, lessThan },
    modules: moduleLibrary(),
    fixedPoints: fixedPointLibrary(),
    sources: sourceLibrary(),
    meta: { getExe: opaque(1, "string"), "getExe'": opaque(2, "string") },
  };
}

export function lib(machine: Machine, span: Span): Lazy {
  return once(() => {
    const members: Members = [["version", () => reference(["lib", "version"], span, "string")]];
    for (const [name, natives] of Object.entries(libraryParts())) {
      const part = functions(machine, natives, span);
      members.push(...part, [name, once(() => table(part, ["lib", name], span))]);
    }
    return table(members, ["lib"], span);
  });
}

import { type Diagnostic, error, type Fix } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Value } from "../value.ts";
import { limits } from "./limits.ts";
import { describe } from "./values.ts";

/** Unwinds an evaluation. Not an `Error`, since nobody reads its stack and capturing one is slow. */
export class Failure {
  /** There is none for `throw`, `abort` and `assert`, which the user wrote on purpose. */
  readonly diagnostic: Diagnostic | undefined;
  /** A branch that `fails` can be dropped. Where we `gave up`, Nix might still find a value. */
  readonly kind: "fails" | "gave up";

  constructor(diagnostic: Diagnostic | undefined, kind: "fails" | "gave up") {
    this.diagnostic = diagnostic;
    this.kind = kind;
  }
}

export function fail(code: string, at: Span, message: string, help: string, fix?: Fix): never {
  throw new Failure(error(code, at, message, help, fix), "fails");
}

export function failQuietly(): never {
  throw new Failure(undefined, "fails");
}

/** `wanted` is a phrase such as "a list", and `user` names what wants it. */
export function wrongType(user: string, wanted: string, value: Value, at: Span, help?: string): never {
  const message = `${user} needs ${wanted}, but this is ${describe(value)}`;
  return fail("eval/wrong-type", at, message, help ?? `give it ${wanted}`);
}

type ReportedLimit = "steps" | "depth" | "importDepth" | "stringLength" | "listLength";

export function pastLimit(limit: ReportedLimit, at: Span): Failure {
  const most = limits[limit].toLocaleString("en");
  const runaway = "look for a function that calls itself without end";
  const diagnostics = {
    steps: error("limit/evaluation-steps", at, `evaluation takes more than ${most} steps`, runaway),
    depth: error("limit/call-depth", at, "calls and definitions wait for each other too many levels deep", runaway),
    importDepth: error(
      "limit/import-depth",
      at,
      `imports go more than ${most} files deep`,
      "import the file that holds the value directly",
    ),
    stringLength: error(
      "limit/string-size",
      at,
      `this string has more than ${most} characters`,
      "look for a string that is joined to itself again and again",
    ),
    listLength: error(
      "limit/list-size",
      at,
      `this list has more than ${most} items`,
      "look for a list that is joined to itself again and again",
    ),
  };
  return new Failure(diagnostics[limit], "gave up");
}

import type { Span } from "../diagnostics/source.ts";
import type { NixFile } from "./ast.ts";
import { standardArguments } from "./evaluate/arguments.ts";
import { callWith } from "./evaluate/calls.ts";
import { Files } from "./evaluate/files.ts";
import { type EvaluationHost, Machine } from "./evaluate/machine.ts";
import type { Lazy, Value } from "./value.ts";

export { type Data, fromData, toData } from "./evaluate/data.ts";
export { reference } from "./evaluate/values.ts";
export type { EvaluationHost };

/** Evaluates as much as can be known without Nix. It is lazy: a failure is reported when its value is forced. */
export interface Evaluator {
  evaluate(file: NixFile): Value;
  /**
   * Calls a function with the arguments that it names, or with all of them if it has no pattern or binds the rest.
   * A name that is not among `args` is unknown and is not reported. Any other value is returned as it is.
   */
  callWith(fn: Value, args: ReadonlyMap<string, Lazy>, at: Span): Value;
  /** `lib`, `pkgs`, `system`, `inputs` and `inputs'`. With a system, `system` and the platform tests are decided. */
  standardArguments(system: string | undefined, at: Span): Map<string, Lazy>;
}

/** An evaluator remembers files and counts steps, so make a new one for each run. */
export function createEvaluator(host: EvaluationHost): Evaluator {
  const machine = new Machine(host);
  const files = new Files(machine);
  return {
    evaluate: (file) => files.evaluate(file),
    callWith: (fn, args, at) => machine.run(at, () => callWith(machine, fn, args, at)),
    standardArguments: (system, at) => standardArguments(machine, system, at),
  };
}

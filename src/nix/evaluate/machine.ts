import { type Diagnostic, error } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { NixFile } from "../ast.ts";
import type { Lazy, Value, ValueOf } from "../value.ts";
import { Failure, pastLimit } from "./failure.ts";
import { limits } from "./limits.ts";
import { unknown } from "./values.ts";

export interface EvaluationHost {
  /** The parsed file at a project-relative path (a folder means its default.nix). The host reports syntax errors. */
  load(path: string): NixFile | "missing" | "broken";
  readText(path: string): string | undefined;
  exists(path: string): boolean;
  report(diagnostic: Diagnostic): void;
}

/**
 * Laziness, limits and failures. As in Nix, a failure unwinds whatever needed the value. It is reported only when it
 * reaches the evaluator's caller without passing an undecided condition, and the caller then gets an unknown value.
 */
export class Machine {
  readonly host: EvaluationHost;
  #running = false;
  #depth = 0;
  #innermost: Span | undefined;
  #steps = 0;
  #supposedSteps = 0;
  #outOfSteps: Failure | undefined;
  /** The undecided conditions that the present evaluation is under. */
  readonly #suppositions: (Span | undefined)[] = [];
  readonly #reported = new Set<string>();

  constructor(host: EvaluationHost) {
    this.host = host;
  }

  spend(steps: number, at: Span): void {
    if (this.#suppositions.length > 0) {
      this.#supposedSteps += steps;
      if (this.#supposedSteps > limits.supposedSteps) throw new Failure(undefined, "gave up");
      return;
    }
    this.#steps += steps;
    if (this.#steps > limits.steps) {
      this.#outOfSteps ??= pastLimit("steps", at);
      throw this.#outOfSteps;
    }
  }

  /** A failure needs no matching `leave`: whoever catches it puts the depth back. */
  enter(at: Span): void {
    this.spend(1, at);
    this.#innermost = at;
    if (++this.#depth > limits.depth) throw pastLimit("depth", at);
  }

  leave(): void {
    this.#depth--;
  }

  /** The way in from outside: nothing that Nix code does can make this throw. */
  run(at: Span, compute: () => Value): Value {
    if (this.#running) return compute();
    this.#running = true;
    try {
      return compute();
    } catch (thrown) {
      this.#report(asFailure(thrown, this.#innermost ?? at));
      return unknown(at);
    } finally {
      this.#running = false;
      this.#depth = 0;
      this.#suppositions.length = 0;
    }
  }

  /** Goes on after a failure in one part of a list, set or string, so that one run finds the other parts' too. */
  recover(at: Span, compute: () => Value): Value {
    const depth = this.#depth;
    try {
      return compute();
    } catch (thrown) {
      if (!(thrown instanceof Failure) || thrown.kind === "gave up" || this.#suppositions.length > 0) throw thrown;
      this.#depth = depth;
      this.#report(thrown);
      return unknown(at);
    }
  }

  /** Evaluates what Nix may never evaluate. Reports nothing, and gives `undefined` where Nix would fail. */
  suppose(at: Span, compute: () => Value, condition?: Span): Value | undefined {
    const depth = this.#depth;
    const outer = this.#suppositions.length;
    if (condition && this.#timesSupposed(condition) >= limits.supposedRecursion) return unknown(at);
    this.#suppositions.push(condition);
    try {
      return compute();
    } catch (thrown) {
      return asFailure(thrown, at).kind === "fails" ? undefined : unknown(at);
    } finally {
      this.#depth = depth;
      this.#suppositions.length = outer;
    }
  }

  lazy(at: Span, compute: () => Value): Lazy {
    let value: Value | undefined;
    let failure: Failure | undefined;
    let started = false;
    const force = (): Value => {
      if (value) return value;
      if (!this.#running) return this.run(at, force);
      if (failure) throw failure;
      if (started) throw needsItself(at);
      this.enter(at);
      started = true;
      try {
        value = compute();
        this.leave();
        return value;
      } catch (thrown) {
        // Under a supposition the failure may be the supposition's own, so it is not remembered.
        if (thrown instanceof Failure && this.#suppositions.length === 0) failure = thrown;
        throw thrown;
      } finally {
        started = false;
      }
    };
    return force;
  }

  /** The `call` of a function value, which is safe to use from outside. */
  callable(body: ValueOf<"function">["call"]): ValueOf<"function">["call"] {
    return (argument, at) => (this.#running ? body(argument, at) : this.run(at, () => body(argument, at)));
  }

  #timesSupposed(condition: Span): number {
    return this.#suppositions.filter(
      (other) => other?.start === condition.start && other.end === condition.end && other.source === condition.source,
    ).length;
  }

  #report({ diagnostic }: Failure): void {
    if (!diagnostic) return;
    const { source, start, end } = diagnostic.span;
    // One runaway function meets a limit at many places.
    const place = diagnostic.code.startsWith("limit/") ? "" : `${start}-${end}`;
    const key = `${diagnostic.code} ${source.path} ${place}`;
    if (this.#reported.has(key)) return;
    this.#reported.add(key);
    this.host.report(diagnostic);
  }
}

/** Node's stack can end before the depth limit does, since a call through a builtin takes many frames. */
function asFailure(thrown: unknown, at: Span): Failure {
  if (thrown instanceof Failure) return thrown;
  if (thrown instanceof RangeError) return pastLimit("depth", at);
  throw thrown;
}

function needsItself(at: Span): Failure {
  const help = "in `let` and `rec`, `a = a;` means itself: use another name, or `inherit a;` for the outer one";
  return new Failure(error("eval/infinite-recursion", at, "this value is defined in terms of itself", help), "gave up");
}

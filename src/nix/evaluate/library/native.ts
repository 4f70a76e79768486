import type { Span } from "../../../diagnostics/source.ts";
import type { Lazy, Value, ValueType } from "../../value.ts";
import type { Answer } from "../comparison.ts";
import { wrongType } from "../failure.ts";
import type { Machine } from "../machine.ts";
import { across, asList, asSet, truth } from "../undecided.ts";
import { type AttributeSet, describeType, isExact, type List, mayBe, unknown } from "../values.ts";

/** How a function of `builtins` or `lib` takes an argument, and what its body then gets. */
interface Parameters {
  /** Not forced. */
  lazy: Lazy;
  /** Forced, and never `either`. */
  value: Value;
  condition: Answer;
  /** May be open or hold uncertain elements. An unknown value is an empty open one. */
  list: List;
  set: AttributeSet;
  // Unless the arguments below are known exactly, the result is unknown.
  exactList: List;
  exactSet: AttributeSet;
  int: number;
  string: string;
  /** A string, for a function that also converts other values in some way of its own. */
  text: string;
}

type Parameter = keyof Parameters;
type Arguments<Kinds extends readonly Parameter[]> = { [Index in keyof Kinds]: Parameters[Kinds[Index]] };

export interface Call {
  readonly machine: Machine;
  readonly at: Span;
  /** The function's name in backticks. */
  readonly user: string;
}

export interface Native {
  readonly parameters: readonly Parameter[];
  readonly result: ValueType | undefined;
  readonly body: (call: Call, ...args: never) => Value | undefined;
}

export type Natives = Record<string, Native>;

/** A body that returns `undefined` leaves the result unknown, of the type `result`. */
export function native<const Kinds extends readonly Parameter[]>(
  parameters: Kinds,
  result: ValueType | undefined,
  body: (call: Call, ...args: Arguments<Kinds>) => Value | undefined,
): Native {
  return { parameters, result, body };
}

/** A function of which only the type of the result is known. */
export function opaque(arity: number, result: ValueType): Native {
  return native(Array<"lazy">(arity).fill("lazy"), result, () => undefined);
}

export function functionOf(machine: Machine, name: string, definition: Native, span: Span, given: Lazy[] = []): Value {
  const call = machine.callable((argument, at) => {
    const args = [...given, argument];
    if (args.length < definition.parameters.length) return functionOf(machine, name, definition, at, args);
    machine.enter(at);
    const result = convertAndRun({ machine, at, user: `\`${name}\`` }, definition, args, []);
    machine.leave();
    return result;
  });
  return { kind: "function", call, span };
}

function convertAndRun(call: Call, definition: Native, args: readonly Lazy[], converted: readonly unknown[]): Value {
  const { machine, at } = call;
  const parameter = definition.parameters[converted.length];
  const argument = args[converted.length];
  if (!parameter || !argument) return definition.body(call, ...(converted as never)) ?? unknown(at, definition.result);
  const next = (value: unknown) => convertAndRun(call, definition, args, [...converted, value]);
  if (parameter === "lazy") return next(argument);
  const value = argument();
  if (parameter === "condition") return next(truth(value, call.user, at));
  const type = typeFor(parameter);
  if (type) expect(call, value, type);
  return across(machine, value, at, (option) => {
    const known = convert(machine, parameter, option, at);
    return known === undefined ? unknown(at, definition.result) : next(known);
  });
}

function typeFor(parameter: Exclude<Parameter, "lazy" | "condition">): ValueType | undefined {
  if (parameter === "value" || parameter === "text") return undefined;
  if (parameter === "exactList") return "list";
  return parameter === "exactSet" ? "set" : parameter;
}

function convert(machine: Machine, parameter: Parameter, value: Value, at: Span): unknown {
  switch (parameter) {
    case "list":
      return asList(machine, value);
    case "set":
      return asSet(machine, value);
    case "exactList":
      if (value.kind === "list") machine.spend(value.items.length / 256, at);
      return value.kind === "list" && isExact(value) ? value : undefined;
    case "exactSet":
      if (value.kind === "set") machine.spend(value.attributes.size / 256, at);
      return value.kind === "set" && isExact(value) ? value : undefined;
    case "int":
      return value.kind === "int" ? Number(value.value) : undefined;
    case "string":
    case "text":
      if (value.kind !== "string") return undefined;
      machine.spend(value.value.length / 64, at);
      return value.value;
    default:
      return value;
  }
}

export function expect({ at, user }: Call, value: Value, type: ValueType): Value {
  return mayBe(value, type) ? value : wrongType(user, describeType(type), value, at);
}

import { parseArgs } from "node:util";
import { listed, nearest, suggestion } from "../diagnostics/nearest.ts";
import { type Command, type Flag, type Given, UsageError } from "./command.ts";

export const takesValue = (flag: Flag): boolean => flag.value !== undefined || flag.choices !== undefined;

/** Reads a command's arguments, and refuses any that it does not know. */
export function readArguments(command: Command, args: readonly string[]): Given {
  const given = args.some((arg) => arg.startsWith("-"))
    ? readTokens(command, args)
    : { operands: args, flags: new Map() };
  const missing = command.operands[given.operands.length];
  if (missing?.required) {
    const choices = missing.suggestions?.() ?? [];
    throw new UsageError(
      `${missing.name} is missing`,
      choices.length > 0 && choices.length < 20 ? `choose from ${listed(choices)}` : undefined,
    );
  }
  const extra = given.operands[command.operands.length];
  if (extra !== undefined) throw new UsageError(`\`${extra}\` is one argument too many`);
  return given;
}

function readTokens(command: Command, args: readonly string[]): Given {
  const options = Object.fromEntries(
    command.flags.map((flag) => [
      flag.name,
      { type: takesValue(flag) ? ("string" as const) : ("boolean" as const), ...(flag.short && { short: flag.short }) },
    ]),
  );
  const { tokens } = parseArgs({ args: [...args], options, strict: false, allowPositionals: true, tokens: true });
  const operands: string[] = [];
  const flags = new Map<string, string | boolean>();
  for (const token of tokens) {
    if (token.kind === "positional") operands.push(token.value);
    if (token.kind !== "option") continue;
    const flag = command.flags.find(
      ({ name, negatable }) => name === token.name || (negatable && `no-${name}` === token.name),
    );
    if (!flag) throw unknownFlag(command, token.rawName);
    if (!takesValue(flag)) {
      if (token.value !== undefined) throw new UsageError(`\`${token.rawName}\` takes no value`);
      flags.set(flag.name, token.name === flag.name);
    } else if (token.value === undefined || (!token.inlineValue && token.value.startsWith("--"))) {
      throw new UsageError(`\`${token.rawName}\` needs a value`, flag.choices && `choose from ${listed(flag.choices)}`);
    } else if (flag.choices && !flag.choices.includes(token.value)) {
      throw new UsageError(
        `\`${token.value}\` is not a value of \`--${flag.name}\``,
        suggestion(token.value, flag.choices, "value"),
      );
    } else flags.set(flag.name, token.value);
  }
  return { operands, flags };
}

function unknownFlag(command: Command, written: string): UsageError {
  const closest = nearest(
    written,
    command.flags.map(({ name }) => `--${name}`),
    2,
  );
  return new UsageError(
    `\`${written}\` is not a flag of this command`,
    closest && `the closest flag is \`${closest}\``,
  );
}

import { Refusal } from "../diagnostics/diagnostic.ts";
import { suggestion } from "../diagnostics/nearest.ts";
import { printable } from "../diagnostics/render/printable.ts";
import { installedVersion } from "../installation.ts";
import { readArguments } from "./arguments.ts";
import { type ExitStatus, exitStatus, UsageError } from "./command.ts";
import { allCommands, commands } from "./commands.ts";
import { commandHelp, overview } from "./help.ts";
import { inform, informOf, print } from "./terminal.ts";

export type Program = "iog-flake" | "create-iog-flake";

/** Runs one of the two programs, and turns whatever goes wrong into a message and an exit status. */
export async function main(program: Program, args: readonly string[]): Promise<ExitStatus> {
  const [name, ...rest] = program === "create-iog-flake" ? ["init", ...args] : args;
  const isCommand = name !== undefined && Object.hasOwn(commands, name);
  const invocation = program === "iog-flake" && isCommand ? `${program} ${name}` : program;
  try {
    if (args[0] === "--version" || args[0] === "-V" || args[0] === "-v") print(installedVersion());
    else if (isCommand) return await runCommand(invocation, name, rest);
    else if (name === "help" && rest[0] !== undefined) return await main(program, [rest[0], "--help"]);
    else if (name === "help" || name === "--help" || name === "-h") print(overview(await allCommands()));
    else if (name === undefined) {
      inform(overview(await allCommands()));
      return exitStatus.usage;
    } else throw new UsageError(`\`${name}\` is not a command`, suggestion(name, Object.keys(commands), "command"));
    return exitStatus.done;
  } catch (failure) {
    return report(failure, invocation);
  }
}

async function runCommand(invocation: string, name: string, args: readonly string[]): Promise<ExitStatus> {
  const command = await commands[name]?.();
  if (!command) return exitStatus.usage;
  const flags = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  if (!flags.includes("--help") && !flags.includes("-h")) return command.run(readArguments(command, args));
  print(commandHelp(invocation, command));
  return exitStatus.done;
}

function report(failure: unknown, invocation: string): ExitStatus {
  if (failure instanceof UsageError) {
    const help = failure.help ?? `\`${invocation} --help\` shows what it takes`;
    inform(`error: ${printable(failure.message)}\n  = help: ${printable(help)}`);
    return exitStatus.usage;
  }
  if (failure instanceof Refusal) informOf(failure.diagnostics);
  else if (process.env.IOG_FLAKE_DEBUG) throw failure;
  else {
    const help = "this is a fault in iog-flake; set IOG_FLAKE_DEBUG=1 to see where, and please report it";
    inform(`error: ${failure instanceof Error ? failure.message : String(failure)}\n  = help: ${help}`);
  }
  return exitStatus.problems;
}

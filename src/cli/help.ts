import type { Command, Flag } from "./command.ts";
import { columns } from "./terminal.ts";

export const tagline = "Put a Haskell project on Nix with a few small declarative files.";

export function usageOf(invocation: string, command: Command): string {
  const operands = command.operands.map(({ name, required }) => (required ? name : `[${name}]`));
  return [invocation, ...operands, ...(command.flags.length > 0 ? ["[flags]"] : [])].join(" ");
}

export function flagUsage({ name, short, value, choices, negatable }: Flag): string {
  const argument = value ?? choices?.join("|");
  return `${short ? `-${short}, ` : ""}--${negatable ? "[no-]" : ""}${name}${argument ? ` ${argument}` : ""}`;
}

export function commandHelp(invocation: string, command: Command): string {
  const flags = command.flags.map((flag) => [flagUsage(flag), flag.description] as const);
  return [
    command.summary,
    `Usage: ${usageOf(invocation, command)}`,
    `Flags:\n${columns([...flags, ["-h, --help", "Show this help"]])}`,
    `Examples:\n${command.examples.map(({ command, purpose }) => `  # ${purpose}\n  ${command}`).join("\n\n")}`,
  ].join("\n\n");
}

export function overview(commands: ReadonlyMap<string, Command>): string {
  return [
    tagline,
    "Usage: iog-flake COMMAND [flags]",
    `Commands:\n${columns([...commands].map(([name, command]) => [name, command.summary]))}`,
    `Flags:\n${columns([
      ["-h, --help", "Show this help, or a command's"],
      ["-V, --version", "Show the version"],
    ])}`,
    `Examples:\n${columns([
      ["iog-flake init", "Start with the wizard"],
      ["iog-flake check", "Find mistakes after an edit"],
      ["iog-flake explain shell", "See what nix/shell.nix can hold"],
    ])}`,
    "Exit status: 0 done or clean, 1 problems found or work refused, 2 wrong usage, 130 cancelled.",
  ].join("\n\n");
}

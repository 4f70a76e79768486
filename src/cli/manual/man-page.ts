import type { Command } from "../command.ts";
import { flagUsage, tagline, usageOf } from "../help.ts";

/** iog-flake(1), from the same facts as `--help`. */
export function manPage(commands: ReadonlyMap<string, Command>, version: string): string {
  const lines = [
    `.TH IOG-FLAKE 1 "" "iog-flake ${version}"`,
    ".SH NAME",
    `iog-flake, create-iog-flake \\- ${text(tagline)}`,
    ".SH SYNOPSIS",
    `${bold("iog-flake")} COMMAND [flags]`,
    ".br",
    `${bold("create-iog-flake")} [DIR] [flags]`,
    ".SH DESCRIPTION",
    text("`iog-flake` checks the files in a project's `nix/` folder without Nix, and writes a `flake.nix` from them."),
    text("`create-iog-flake` is `iog-flake init`. DIR is the project's folder, by default the current one."),
    ".SH COMMANDS",
    ...[...commands].flatMap(([name, command]) => commandSection(name, command)),
    ".SH EXIT STATUS",
    ...entry("0", "Done or clean. Warnings are allowed without `--strict`."),
    ...entry("1", "Problems were found, or the work was refused."),
    ...entry("2", "Wrong usage."),
    ...entry("130", "Cancelled."),
    ".SH ENVIRONMENT",
    ...entry("NO_COLOR", "Turns colour off."),
    ...entry("IOG_FLAKE_DEBUG", "Shows the stack trace of a fault in iog-flake itself."),
    ".SH FILES",
    ...entry("nix/*.nix", "One file for each component. `iog-flake explain shell` lists the options of one."),
    ...entry("flake.nix, nix/iog-flake/", "Generated."),
    ...entry(".iog-flakerc.json, .iog-flakerc.yaml", "The tool's own settings."),
  ];
  return `${lines.join("\n")}\n`;
}

function commandSection(name: string, command: Command): string[] {
  return [
    `.SS ${text(usageOf(name, command))}`,
    text(`${command.summary}.`),
    ...command.flags.flatMap((flag) => entry(flagUsage(flag), flag.description)),
    ...command.examples.flatMap((example) => [".PP", text(`${example.purpose}:`), ".RS", bold(example.command), ".RE"]),
  ];
}

function entry(term: string, meaning: string): string[] {
  return [".TP", bold(term), text(meaning)];
}

function escaped(plain: string): string {
  return plain
    .replaceAll("\\", "\\e")
    .replaceAll("-", "\\-")
    .replace(/[^ -~]/gu, (character) => `\\[u${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}]`)
    .replace(/^(?=[.'])/, "\\&");
}

function bold(plain: string): string {
  return `\\fB${escaped(plain)}\\fR`;
}

function text(markdown: string): string {
  return escaped(markdown).replace(/`([^`]*)`/g, "\\fB$1\\fR");
}

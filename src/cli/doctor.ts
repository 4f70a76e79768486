import { printable } from "../diagnostics/render/printable.ts";
import { diagnoseSetup, type Finding } from "../machine/diagnose.ts";
import { needsOf } from "../machine/needs.ts";
import { readSetup } from "../machine/setup.ts";
import { type Command, exitStatus, textFlag } from "./command.ts";
import { folderOperand, openProject } from "./project.ts";
import { print } from "./terminal.ts";

export const doctor: Command = {
  summary: "Find out why Nix on this computer would fail, or build GHC from source",
  operands: [folderOperand],
  flags: [{ name: "format", choices: ["text", "json"], description: "How to print the findings" }],
  examples: [
    { command: "iog-flake doctor", purpose: "Before the first `nix develop`, or when it starts compiling GHC" },
    { command: "iog-flake doctor --format json", purpose: "For a script" },
  ],
  run(given) {
    const needs = needsOf(openProject(given.operands[0]));
    const findings = diagnoseSetup(readSetup(), needs);
    print(
      textFlag(given, "format") === "json" ? JSON.stringify({ findings }, null, 2) : findings.map(asText).join("\n"),
    );
    return findings.some(({ status }) => status === "problem") ? exitStatus.problems : exitStatus.done;
  },
};

function asText({ status, message, help = [] }: Finding): string {
  const margin = "warning  ".length;
  return [status.padEnd(margin) + printable(message), ...help.map((line) => " ".repeat(margin) + line)].join("\n");
}

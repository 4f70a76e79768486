import { checkWorkspace } from "../check/check.ts";
import { Refusal } from "../diagnostics/diagnostic.ts";
import { suggestion } from "../diagnostics/nearest.ts";
import { printable } from "../diagnostics/render/printable.ts";
import { nearestSystem } from "../machine/nix.ts";
import { type Listing, listOutputs } from "../outputs/listing.ts";
import { requireAdopted } from "../workspace/adopted.ts";
import { type Command, exitStatus, textFlag, UsageError } from "./command.ts";
import { folderOperand, openProject } from "./project.ts";
import { columns, print } from "./terminal.ts";

export const outputs: Command = {
  summary: "List what the flake will offer and the command for each, without Nix",
  operands: [folderOperand],
  flags: [
    { name: "format", choices: ["text", "json"], description: "JSON lists every system" },
    { name: "system", value: "SYSTEM", description: "List this system, and not this computer's" },
  ],
  examples: [
    { command: "iog-flake outputs", purpose: "Find the name of a package, a test run or a shell" },
    { command: "iog-flake outputs --format json", purpose: "For a script" },
  ],
  run(given) {
    const workspace = openProject(given.operands[0]);
    requireAdopted(workspace);
    // Which files git tracks does not change what the flake will offer.
    const errors = checkWorkspace(workspace, { generated: false }).diagnostics.filter(
      ({ severity, code }) => severity === "error" && !code.startsWith("git/"),
    );
    if (errors.length > 0) throw new Refusal(...errors);
    const { systems } = workspace;
    const asked = textFlag(given, "system");
    if (asked !== undefined && !systems.includes(asked)) {
      throw new UsageError(`the flake has no outputs for \`${asked}\``, suggestion(asked, systems, "system"));
    }
    const isJson = textFlag(given, "format") === "json";
    const listing = listOutputs(workspace, asked ? [asked] : isJson ? systems : [nearestSystem(systems)]);
    print(isJson ? JSON.stringify(listing, null, 2) : asText(listing));
    return exitStatus.done;
  },
};

function asText({ systems, outputs, complete }: Listing): string {
  const groups = [...new Set(outputs.map(({ group }) => group))].map((group) => {
    const rows = outputs
      .filter((output) => output.group === group)
      .map(
        ({ command, description, certain }) =>
          [printable(command), printable(certain ? description : `${description}, if its condition holds`)] as const,
      );
    return `${printable(group)}\n${columns(rows)}`;
  });
  const closing = complete ? [] : ["Nix may find more: some names depend on values that only it can work out."];
  return [`Outputs for ${systems.join(", ")}${groups.length > 0 ? "" : ": none"}`, ...groups, ...closing].join("\n\n");
}

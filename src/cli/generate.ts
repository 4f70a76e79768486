import { diffPlan } from "../files/diff.ts";
import { prepareGeneration } from "../generate/generate.ts";
import { writeProject } from "../generate/write.ts";
import { type Command, exitStatus, isOn } from "./command.ts";
import { folderOperand, openProject } from "./project.ts";
import { inform, informOf, print } from "./terminal.ts";
import { describeChanges, openProjectToWrite } from "./writing.ts";

export const generate: Command = {
  summary: "Check the project, then write flake.nix and the other generated files",
  operands: [folderOperand],
  flags: [
    { name: "dry-run", description: "Print a diff and write nothing" },
    { name: "force", description: "Replace generated files that were edited by hand" },
  ],
  examples: [
    { command: "iog-flake generate", purpose: "After adding a file to nix/, or changing inputs or caches" },
    { command: "iog-flake generate --dry-run", purpose: "See what would change" },
  ],
  run(given) {
    const isDryRun = isOn(given, "dry-run");
    const workspace = (isDryRun ? openProject : openProjectToWrite)(given.operands[0]);
    const { plan, untracked, warnings } = prepareGeneration(workspace, { force: isOn(given, "force") });
    informOf(warnings);
    if (isDryRun) print(diffPlan(workspace.disk, plan));
    else {
      const written = writeProject(workspace.disk, plan, untracked);
      print(describeChanges(written.changes));
      informOf(written.warnings);
    }
    if (plan.length === 0) inform("The generated files are up to date.");
    return exitStatus.done;
  },
};

import { registry } from "../components/registry.ts";
import { loadCatalogue } from "../wizard/catalogue.ts";
import { planRemove } from "../wizard/remove.ts";
import { type Command, isOn, UsageError } from "./command.ts";
import { componentsIn, conclude, conversationFlags, converse } from "./conversation.ts";
import { folderOperand, openProject } from "./project.ts";
import { openProjectToWrite } from "./writing.ts";

const removable = () => registry.map(({ name }) => name).filter((name) => name !== "config");

export const remove: Command = {
  summary: "Remove a component from the flake, keeping any text that no commit has",
  operands: [{ name: "COMPONENT", required: true, suggestions: removable }, folderOperand],
  flags: conversationFlags,
  examples: [
    { command: "iog-flake remove hydra-jobs", purpose: "Remove its file and what was generated for it" },
    { command: "iog-flake remove read-the-docs --dry-run", purpose: "See what would change" },
  ],
  run(given) {
    const [operand = "", folder] = given.operands;
    if (operand.split(",").includes("config")) {
      throw new UsageError("every flake has `config`", "to go back to its defaults, delete its file");
    }
    const names = componentsIn(given, removable());
    return converse(`iog-flake remove ${names.join(",")}`, given, async (dialogue) => {
      const workspace = (isOn(given, "dry-run") ? openProject : openProjectToWrite)(folder);
      const proposal = await planRemove(workspace, names, await loadCatalogue());
      const removed = names.filter((name) => workspace.hasFile(name));
      const headline = removed.length > 0 ? `Removed ${removed.join(", ")}` : "Brought the generated files up to date";
      await conclude(proposal, { given, dialogue, git: "track-new", headline });
    });
  },
};

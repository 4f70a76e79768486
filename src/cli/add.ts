import { planAdd } from "../wizard/add.ts";
import { loadCatalogue } from "../wizard/catalogue.ts";
import { Interview } from "../wizard/interview.ts";
import { envrcQuestion } from "../wizard/questions.ts";
import { addRelease, releaseFlags } from "./add-release.ts";
import { type Command, type Flag, type Given, isOn, UsageError } from "./command.ts";
import { componentsIn, conclude, conversationFlags, converse, flagOf } from "./conversation.ts";
import { folderOperand, openProject } from "./project.ts";
import { openProjectToWrite } from "./writing.ts";

/** Its flags are the components' questions, so it has to load them first. */
export async function loadAdd(): Promise<Command> {
  const catalogue = await loadCatalogue();
  const known = catalogue.map(({ component }) => component.name);
  const questions = [envrcQuestion, ...catalogue.flatMap(({ scaffold }) => scaffold.questions)];
  const questionFlags = questions.map(flagOf);
  return {
    summary: "Add a component to the flake, or a PyPI or CPAN release to its shell",
    operands: [
      { name: "COMPONENT", required: true, suggestions: () => [...known, "pypi", "cpan"] },
      { name: "RELEASE" },
      folderOperand,
    ],
    flags: [...conversationFlags, ...questionFlags, ...releaseFlags],
    examples: [
      { command: "iog-flake add read-the-docs", purpose: "Answer its questions" },
      { command: "iog-flake add pre-commit,github-actions --yes", purpose: "Two at once, with their defaults" },
      { command: "iog-flake add pypi cowsay@6.1", purpose: "A Python package that nixpkgs lacks" },
    ],
    run(given) {
      const [operand = "", folder, surplus] = given.operands;
      if (operand === "pypi" || operand === "cpan") {
        refuseFlags(given, questionFlags);
        return addRelease(operand, given);
      }
      const names = componentsIn(given, known);
      if (surplus !== undefined) throw new UsageError(`\`${surplus}\` is one argument too many`);
      refuseFlags(given, releaseFlags);
      return converse(`iog-flake add ${names.join(",")}`, given, async (dialogue) => {
        const interview = new Interview(questions, given.flags, dialogue);
        const workspace = (isOn(given, "dry-run") ? openProject : openProjectToWrite)(folder);
        const proposal = await planAdd(workspace, names, catalogue, interview);
        const added = names.filter((name) => !workspace.hasFile(name) || !workspace.uses(name));
        const headline = added.length > 0 ? `Added ${added.join(", ")}` : "Brought the generated files up to date";
        await conclude(proposal, { given, dialogue, git: "track-new", headline });
      });
    },
  };
}

function refuseFlags({ flags, operands }: Given, others: readonly Flag[]): void {
  const stray = others.find(({ name }) => flags.has(name));
  if (stray) throw new UsageError(`\`--${stray.name}\` is not a flag of \`add ${operands[0]}\``);
}

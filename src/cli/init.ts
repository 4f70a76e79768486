import { resolve } from "node:path";
import { Refusal } from "../diagnostics/diagnostic.ts";
import { printable } from "../diagnostics/render/printable.ts";
import { recoverInterrupted } from "../files/recover.ts";
import { openDisk } from "../project/open-disk.ts";
import { type Catalogue, loadCatalogue } from "../wizard/catalogue.ts";
import { initQuestions, planInit } from "../wizard/init.ts";
import { Interview } from "../wizard/interview.ts";
import type { Dialogue } from "../wizard/prompts.ts";
import { folderWord, replayCommand } from "../wizard/summary.ts";
import { openWorkspace } from "../workspace/open.ts";
import { type Command, type Given, isOn, UsageError } from "./command.ts";
import { conclude, conversationFlags, converse, flagOf, section } from "./conversation.ts";
import { folderOperand } from "./project.ts";
import { inform, informOf, print } from "./terminal.ts";

/** Its flags are the components' questions, so it has to load them first. */
export async function loadInit(): Promise<Command> {
  const catalogue = await loadCatalogue();
  return {
    summary: "Start a new project, or make a flake for an existing one",
    operands: [folderOperand],
    flags: [...conversationFlags, ...initQuestions(catalogue).map(flagOf)],
    examples: [
      { command: "create-iog-flake", purpose: "In an existing project: answer a few questions" },
      { command: "create-iog-flake hello --yes", purpose: "A new project in hello/, with the defaults" },
      { command: "create-iog-flake --yes --with read-the-docs", purpose: "The defaults, and a documentation site" },
      { command: "create-iog-flake --yes --with shell --packages jq", purpose: "Only a shell" },
    ],
    run: (given) => converse("create-iog-flake", given, (dialogue) => start(given, catalogue, dialogue)),
  };
}

async function start(given: Given, catalogue: Catalogue, dialogue: Dialogue | undefined): Promise<void> {
  const [folder] = given.operands;
  const root = resolve(folder ?? ".");
  const interview = new Interview(initQuestions(catalogue), given.flags, dialogue);
  if (!isOn(given, "dry-run")) informOf(recoverInterrupted(root));
  const disk = openDisk(root);
  if (disk.kind(".") === "file") throw new UsageError(`\`${folder}\` is not a folder`, "name a folder, new or not");

  const planned = await planInit(openWorkspace(disk), catalogue, interview).catch((failure: unknown) => {
    if (dialogue && failure instanceof Refusal && interview.decisions.size > 0) {
      dialogue.close("Nothing was written.");
      inform(`${section("To try again with these answers", [replayCommand(folder, interview.decisions)])}\n\n`);
    }
    throw failure;
  });
  if (!dialogue) {
    if (!isOn(given, "yes")) inform("There is no terminal to ask on, so the defaults answer.");
    if (planned.findings.length > 0) inform(`${section("Found here", planned.findings.map(printable))}\n\n`);
  }
  const enter = folder === undefined || root === process.cwd() ? [] : [`cd ${folderWord(folder)}`];
  const nextSteps = [...enter.map((command) => ({ command, purpose: "" })), ...planned.nextSteps];
  const headline = `Made a flake for ${planned.name}`;
  if (await conclude({ ...planned, nextSteps }, { given, dialogue, git: planned.git, headline })) {
    print(`\n${section("The same again, without questions", [replayCommand(folder, interview.decisions)])}`);
  }
}

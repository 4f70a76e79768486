/** What `init`, `add` and `remove` share: flags for questions, prompts on a terminal, and showing a plan. */
import { existsSync } from "node:fs";
import type { Question } from "../components/scaffold.ts";
import { suggestion } from "../diagnostics/nearest.ts";
import { printable } from "../diagnostics/render/printable.ts";
import { diffPlan } from "../files/diff.ts";
import { carryOut, type GitStep } from "../wizard/carry-out.ts";
import type { Proposal } from "../wizard/draft.ts";
import { Cancelled, valuesOf, WrongAnswer } from "../wizard/interview.ts";
import type { Dialogue } from "../wizard/prompts.ts";
import { describePlan, describeSteps } from "../wizard/summary.ts";
import { type ExitStatus, exitStatus, type Flag, type Given, isOn, UsageError } from "./command.ts";
import { hasColour, inform, informOf, isTerminal, print, STDERR, STDIN } from "./terminal.ts";

export const conversationFlags: readonly Flag[] = [
  { name: "yes", short: "y", description: "Ask nothing: take the default wherever no flag answers" },
  { name: "dry-run", description: "Print a diff and write nothing" },
];

export function flagOf(question: Question): Flag {
  const flag = { name: question.flag, description: question.message };
  if (question.kind === "confirm") return { ...flag, negatable: true };
  if (question.kind === "text") return { ...flag, value: "TEXT" };
  const values = valuesOf(question);
  if (question.kind === "select") return { ...flag, choices: values };
  const choices = values.length > 0 && !question.flagOnly ? ` (${values.join(", ")})` : "";
  return { ...flag, description: question.message + choices, value: "A,B", suggestions: values };
}

/** The components that the first operand names, with commas between them. */
export function componentsIn({ operands: [operand = "", folder] }: Given, known: readonly string[]): string[] {
  if (folder !== undefined && known.includes(folder) && !existsSync(folder)) {
    throw new UsageError(`\`${folder}\` is not a folder`, `put a comma between components: \`${operand},${folder}\``);
  }
  const names = [...new Set(operand.split(",").map((name) => name.trim()))];
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined) return names;
  throw new UsageError(`\`${unknown}\` is not a component`, suggestion(unknown, known, "component"));
}

/** Runs a command that may ask questions. It gets a dialogue only where somebody can answer. */
export async function converse(
  title: string,
  given: Given,
  talk: (dialogue: Dialogue | undefined) => Promise<void>,
): Promise<ExitStatus> {
  let dialogue: Dialogue | undefined;
  if (!isOn(given, "yes") && isTerminal(STDIN) && isTerminal(STDERR)) {
    const prompts = await import("../wizard/prompts.ts");
    dialogue = new prompts.Dialogue(title, { input: process.stdin, output: process.stderr, colour: hasColour(STDERR) });
  }
  try {
    await talk(dialogue);
    return exitStatus.done;
  } catch (failure) {
    dialogue?.close("Nothing was written.");
    if (failure instanceof Cancelled) return exitStatus.cancelled;
    throw failure instanceof WrongAnswer ? new UsageError(failure.message, failure.help) : failure;
  }
}

interface Conclusion {
  readonly given: Given;
  readonly dialogue: Dialogue | undefined;
  readonly git: GitStep;
  /** What was done, in a few words. */
  readonly headline: string;
}

const gitSteps: Partial<Record<GitStep, string>> = {
  init: "git init; git add -N .",
  "track-all": "git add -N .",
};

/** Shows a proposal, lets whoever is at the terminal decline it, and carries it out. False when nothing was written. */
export async function conclude(proposal: Proposal, { given, dialogue, git, headline }: Conclusion): Promise<boolean> {
  const notes = proposal.notes.map(printable);
  const isDryRun = isOn(given, "dry-run");
  if (isDryRun || proposal.plan.length === 0) {
    dialogue?.close("Nothing was written.");
    if (isDryRun) print(diffPlan(proposal.disk, proposal.plan));
    (isDryRun ? inform : print)(notes.join("\n"));
    informOf(proposal.warnings);
    return false;
  }
  const gitLine = gitSteps[git] ? [`$ ${gitSteps[git]}`] : [];
  if (dialogue) {
    dialogue.show("The plan", [...describePlan(proposal, dialogue.width), ...gitLine]);
    for (const note of notes) dialogue.show(note, []);
    if (!(await dialogue.prompt({ kind: "confirm", flag: "yes", message: "Go ahead?" }, true))) throw new Cancelled();
  }
  // It is too late to cancel, and the writes take a moment. With a listener, Ctrl-C lets them finish.
  process.once("SIGINT", () => {});
  const outcome = carryOut(proposal, git);
  const afterNotes = outcome.notes.map(printable);
  if (dialogue) {
    for (const note of afterNotes) dialogue.show(note, []);
    dialogue.close(`${headline}.`);
  } else {
    print(section(headline, [...describePlan(proposal, Infinity), ...(outcome.warnings.length === 0 ? gitLine : [])]));
    for (const note of [...notes, ...afterNotes]) print(`\n${note}`);
  }
  const warnings = [...proposal.warnings, ...outcome.warnings];
  if (warnings.length > 0 && !dialogue) inform("\n");
  informOf(warnings);
  const steps = describeSteps(proposal.nextSteps, dialogue?.width ?? Infinity);
  if (steps.length > 0) print((dialogue && warnings.length === 0 ? "" : "\n") + section("Next", steps));
  return true;
}

export function section(title: string, lines: readonly string[]): string {
  return [`${printable(title)}:`, ...lines.map((line) => `  ${line}`)].join("\n");
}

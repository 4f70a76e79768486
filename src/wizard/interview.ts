import type { Ask, ListQuestion, Question } from "../components/scaffold.ts";
import { suggestion } from "../diagnostics/nearest.ts";

export type Answer = string | boolean | readonly string[];

/** Somebody at a terminal. */
export interface Prompter {
  /** Throws `Cancelled` on Ctrl-C. */
  prompt(question: Question, fallback: Answer): Promise<Answer>;
  show(title: string, lines: readonly string[]): void;
}

export class Cancelled extends Error {}

/** A flag holds something that its question does not take. */
export class WrongAnswer extends Error {
  constructor(
    message: string,
    readonly help: string,
  ) {
    super(message);
  }
}

/** Answers questions: each from its flag, else at a prompt, else with its default. */
export class Interview {
  /** The answers that are not the default, by flag. Given as flags, they repeat this interview. */
  readonly decisions = new Map<string, Answer>();
  private readonly unasked: Set<string>;

  /** Every flag is read once here, so that a wrong one is refused before the first prompt. */
  constructor(
    questions: readonly Question[],
    private readonly flags: ReadonlyMap<string, string | boolean>,
    readonly prompter?: Prompter,
  ) {
    this.unasked = new Set(questions.filter((one) => this.flagFor(one) !== undefined).map(({ flag }) => flag));
  }

  readonly ask = (async (question: Question, fallback: Answer): Promise<Answer> => {
    this.unasked.delete(question.flag);
    const prompter = question.flagOnly ? undefined : this.prompter;
    const answer = this.flagFor(question) ?? (await prompter?.prompt(question, fallback)) ?? fallback;
    if (JSON.stringify(answer) !== JSON.stringify(fallback)) this.decisions.set(question.flag, answer);
    return answer;
  }) as Ask;

  /** What a question's flag says, if it was given. A question may take less once the project is known. */
  flagFor(question: Question): Answer | undefined {
    const written = this.flags.get(question.flag);
    return typeof written === "string" ? readAnswer(question, written) : written;
  }

  /** The flags whose questions never came up. */
  get unusedFlags(): string[] {
    return [...this.unasked];
  }
}

function readAnswer(question: Question, written: string): Answer {
  if (question.kind === "list") return readList(question, written);
  const problem = problemWith(question, written);
  if (problem) throw wrongValue(question, written, problem);
  return written;
}

function readList(question: ListQuestion, written: string): string[] {
  const words = [...new Set(written.split(",").map((word) => word.trim()))].filter(Boolean);
  const takesNone = question.mayBeEmpty && !question.choices.some(({ value }) => value === "none");
  if (takesNone && words.join() === "none") return [];
  if (words.length === 0 && !question.mayBeEmpty) {
    throw new WrongAnswer(
      `\`--${question.flag}\` needs at least one value`,
      suggestion("", valuesOf(question), "value"),
    );
  }
  for (const word of words) {
    const problem = problemWith(question, word);
    if (problem) throw wrongValue(question, word, problem);
  }
  return words;
}

function problemWith(question: Question, word: string): string | undefined {
  if (question.kind === "confirm" || valuesOf(question).includes(word)) return undefined;
  if (question.kind !== "select" && question.validate) return question.validate(word);
  return question.kind === "text" ? undefined : suggestion(word, valuesOf(question), "value");
}

export function valuesOf(question: Question): string[] {
  return "choices" in question ? question.choices.map(({ value }) => value) : [];
}

function wrongValue({ flag }: Question, word: string, help: string): WrongAnswer {
  return new WrongAnswer(word.trim() ? `\`${word}\` is not a value of \`--${flag}\`` : `\`--${flag}\` is empty`, help);
}

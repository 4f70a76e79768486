import { describeOption } from "../explain/options.ts";
import type { Range } from "../nix/ast.ts";
import { nixKey } from "../nix/print.ts";
import { describeArgument } from "./arguments.ts";
import type { EditedFile } from "./edited-file.ts";
import { optionAt, typesAt } from "./options-at.ts";
import { ITEM, outlineAt, type Step } from "./outline.ts";

export interface Explanation extends Range {
  readonly markdown: string;
}

/** The page of the option or argument at the cursor. */
export function hoverAt({ kind }: EditedFile, text: string, cursor: number): Explanation | undefined {
  const { words, atCursor } = outlineAt(text, cursor);
  const word = words.find(({ start, end }) => start <= cursor && cursor < end) ?? atCursor;
  if (!word || word.role === "value" || word.text === "") return undefined;
  const { start, end } = word;
  if (word.role === "argument") {
    return kind.arguments.includes(word.text) ? { start, end, markdown: describeArgument(word.text) } : undefined;
  }
  // A name of the user's choice, such as a script's, is explained by the option that holds it.
  const isChosen = typesAt(kind.options, word.path).some((type) => type.kind === "map");
  const path = isChosen ? word.path : [...word.path, word.text];
  const name = path.at(-1);
  const option = typeof name === "string" ? optionAt(kind.options, path.slice(0, -1), name) : undefined;
  if (!option) return undefined;
  const steps = path.map(spelling);
  return { start, end, markdown: `\`${steps.join(".")}\`\n\n${describeOption({ path: steps, option })}` };
}

function spelling(step: Step): string {
  return step === ITEM ? "*" : nixKey(step);
}

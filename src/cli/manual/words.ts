import type { Command, Flag } from "../command.ts";

/** One spelling of a flag. */
export interface Spelling {
  readonly long: string;
  readonly short?: string;
  readonly description: string;
  /** What follows it: one of some words, a folder, any text, or nothing. */
  readonly takes: readonly string[] | "folder" | "text" | undefined;
}

/** What a shell can offer after a command's name. */
export interface Offer {
  /** The program and, for `iog-flake`, the command. */
  readonly name: string;
  readonly summary: string;
  readonly flags: readonly Spelling[];
  /** Words for its first operand. */
  readonly words: readonly string[];
  readonly takesFolder: boolean;
}

export function offerOf(name: string, { summary, flags, operands }: Command): Offer {
  const help: Flag = { name: "help", short: "h", description: "Show this help" };
  return {
    name,
    summary,
    flags: [...flags, help].flatMap(spellingsOf),
    words: operands[0]?.suggestions?.() ?? [],
    takesFolder: operands.some((operand) => operand.name === "DIR"),
  };
}

function spellingsOf({ name, short, description, value, choices, suggestions, negatable }: Flag): Spelling[] {
  const free = value === "DIR" ? "folder" : "text";
  const takes = choices ?? (suggestions?.length ? suggestions : value === undefined ? undefined : free);
  const plain: Spelling = { long: name, short, description, takes };
  return negatable ? [plain, { long: `no-${name}`, description: `The opposite of --${name}`, takes }] : [plain];
}

/** A word for bash or zsh. */
export function shellQuoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

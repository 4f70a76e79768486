export interface Flag {
  /** Without dashes. */
  readonly name: string;
  readonly description: string;
  /** What help calls its value, such as `DIR`. A flag with neither this nor `choices` is a switch. */
  readonly value?: string;
  /** The only values that it takes. */
  readonly choices?: readonly string[];
  /** Values for a shell to offer, where others are valid too. */
  readonly suggestions?: readonly string[];
  readonly short?: string;
  /** A switch that also has a `--no-…` form. */
  readonly negatable?: boolean;
}

export interface Operand {
  /** In capitals. One called `DIR` is completed as a folder. */
  readonly name: string;
  readonly required?: boolean;
  /** Values for a shell to offer. */
  readonly suggestions?: () => readonly string[];
}

export interface Given {
  readonly operands: readonly string[];
  /** A switch is true, or false in its `--no-…` form. */
  readonly flags: ReadonlyMap<string, string | boolean>;
}

/** All that help, the man page, completions and the argument parser know of a command. */
export interface Command {
  readonly summary: string;
  readonly operands: readonly Operand[];
  readonly flags: readonly Flag[];
  readonly examples: readonly { readonly command: string; readonly purpose: string }[];
  run(given: Given): ExitStatus | Promise<ExitStatus>;
}

export const exitStatus = { done: 0, problems: 1, usage: 2, cancelled: 130 } as const;
export type ExitStatus = (typeof exitStatus)[keyof typeof exitStatus];

/** The command line itself is wrong. */
export class UsageError extends Error {
  constructor(
    message: string,
    readonly help?: string,
  ) {
    super(message);
  }
}

export function textFlag({ flags }: Given, name: string): string | undefined {
  const value = flags.get(name);
  return typeof value === "string" ? value : undefined;
}

export function isOn({ flags }: Given, name: string): boolean {
  return flags.get(name) === true;
}

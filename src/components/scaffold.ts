import type { Change } from "../files/plan.ts";
import type { Disk } from "../project/disk.ts";
import type { Workspace } from "./workspace.ts";

export interface Choice {
  readonly value: string;
  readonly hint?: string;
}

interface Asked {
  /** The flag that answers it, without dashes. A yes-or-no question also has `--no-…`; a list is comma-separated. */
  readonly flag: string;
  readonly message: string;
  /** Never prompted for: the flag or the default answers it. */
  readonly flagOnly?: boolean;
}

/** Says what is wrong with an answer, and what would be right; undefined when it is fine. */
type Validator = (answer: string) => string | undefined;

export type TextQuestion = Asked & { readonly kind: "text"; readonly validate?: Validator };
export type ConfirmQuestion = Asked & { readonly kind: "confirm" };
export type SelectQuestion = Asked & { readonly kind: "select"; readonly choices: readonly Choice[] };
export type ListQuestion = Asked & {
  readonly kind: "list";
  readonly choices: readonly Choice[];
  readonly mayBeEmpty?: boolean;
  /** With this, the flag also takes any other words that pass it. */
  readonly validate?: Validator;
};
export type Question = TextQuestion | ConfirmQuestion | SelectQuestion | ListQuestion;

/** Each answer is a flag, else a prompt, else `fallback`. */
export interface Ask {
  (question: TextQuestion | SelectQuestion, fallback: string): Promise<string>;
  (question: ConfirmQuestion, fallback: boolean): Promise<boolean>;
  (question: ListQuestion, fallback: readonly string[]): Promise<string[]>;
}

export interface ScaffoldContext {
  /** The project, with the files that earlier components of this run will write. */
  readonly disk: Disk;
  /** The same project, with its components read. */
  readonly workspace: Workspace;
  /** Where the declarative files go: `nix`, unless the settings say otherwise. */
  readonly folder: string;
  /** Any text: turn it into a name of your own language where you need one. */
  readonly name: string;
  readonly description: string;
  /** The components that will be in use afterwards. */
  readonly chosen: ReadonlySet<string>;
  readonly ask: Ask;
}

export interface Scaffolded {
  /** The text of the component's file, holding only what was chosen. */
  readonly settings: string;
  /** Starter files. The wizard refuses to replace one, so leave out what is there already. */
  readonly files?: readonly Change[];
  /** Lines for .gitignore. */
  readonly ignore?: readonly string[];
  readonly nextSteps?: readonly { readonly command: string; readonly purpose: string }[];
}

export interface Detected {
  /** Whether the wizard ticks this component unless told otherwise. */
  readonly suggested: boolean;
  /** What was found, in a few words each: "3 packages in cabal.project". */
  readonly findings?: readonly string[];
  /** What the project seems to call itself. */
  readonly name?: string;
  readonly description?: string;
}

/** How a component is added to a project. */
export interface Scaffold {
  /** Every question that `create` may ask. Flags are unique across components. */
  readonly questions: readonly Question[];
  detect(disk: Disk): Detected;
  create(context: ScaffoldContext): Promise<Scaffolded>;
}

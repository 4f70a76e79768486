/**
 * The template depends on no library, so any part of it still works as code. A part that the declarative files cannot
 * say therefore stays as it is, together with the parts that build on it.
 */
export const parts = ["systems", "project", "shell", "hooks"] as const;
export type Part = (typeof parts)[number];

/** Ends one attempt at the upgrade. The next leaves this part as code. */
export class StaysCode extends Error {
  constructor(
    readonly part: Part,
    reason: string,
  ) {
    super(reason);
  }
}

const subjects: Readonly<Record<Part, string>> = {
  systems: "The flake's outputs stay",
  project: "nixpkgs, the Haskell project and its shells stay",
  shell: "The shells stay",
  hooks: "The git hooks stay",
};

export function noteOn({ part, message }: StaysCode): string {
  return `${subjects[part]} Nix code of your own, in working order: ${message}.`;
}

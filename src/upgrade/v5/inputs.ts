/** The template's inputs are the user's own, under names of their choice. */
import type { Move } from "../move/move.ts";
import type { Declared } from "../pins/declared.ts";
import type { Pins } from "../pins/pins.ts";
import { type Part, StaysCode } from "./parts.ts";

/** The repository of each input that a component reads by name. */
const repositories = {
  "haskell-nix": /haskell\.nix/,
  "iohk-nix": /iohk-nix/,
  CHaP: /cardano-haskell-packages/,
  "git-hooks": /(git|pre-commit)-hooks/,
  "flake-utils": /flake-utils/,
};

export type Known = keyof typeof repositories;

/** Whether one of the user's inputs is that repository. */
export function isInput(pins: Pins, name: string | undefined, known: Known): boolean {
  if (name === undefined || !Object.hasOwn(pins.declared, name)) return false;
  const { url, repo, id, follows } = pins.declared[name] as Declared;
  return name === known || repositories[known].test(`${url ?? repo ?? id ?? follows}`);
}

export function inputFor(pins: Pins, known: Known): string | undefined {
  return [known, ...Object.keys(pins.declared)].find((name) => isInput(pins, name, known));
}

/** Lets a component find an input. The user's name for it stays, and the component's follows it. */
export function offerInput(pins: Pins, known: Known, name: string, part: Part): void {
  if (name === known) return;
  if (Object.hasOwn(pins.declared, known))
    throw new StaysCode(part, `it is made with \`${name}\`, and not with \`${known}\``);
  pins.alternatives.set(known, [[name]]);
}

/** Drops flake-utils, unless something still needs it. `texts` are the files that are written. */
export function dropFlakeUtils({ pins, reached, old }: Move, texts: readonly string[]): void {
  const name = inputFor(pins, "flake-utils");
  if (name === undefined) return;
  const follows = (input: Declared): boolean =>
    input.follows?.split("/")[0] === name || Object.values(input.inputs ?? {}).some(follows);
  const staying = [...reached].filter((file) => !old.opened.has(file)).map(({ text }) => text);
  const isNamed = [...texts, ...staying].some((text) => text.includes(name));
  if (!isNamed && !Object.values(pins.declared).some(follows)) pins.kept.delete(name);
}

/** What outputs.nix returned. It stays code under its old names, but for what the components now give as it was. */
import { perSystemOutputs } from "../../components/outputs-files/index.ts";
import type { Workspace } from "../../components/workspace.ts";
import { previewOf } from "../conclude.ts";
import type { Draft } from "../move/draft.ts";
import type { Move } from "../move/move.ts";
import type { Code } from "../old/code.ts";
import { type Field, fieldsOfSet } from "../old/fields.ts";
import { OutputsFile } from "../settings/outputs.ts";
import { StaysCode } from "./parts.ts";

import { type Found, HOOKS, SHELL } from "./terms.ts";

/** `usual` is the variant whose shell is the default one. */
export function moveOwnOutputs(move: Move, body: Code, usual: string | undefined): OutputsFile {
  const { old } = move;
  const own = new OutputsFile(move, "per-system-outputs");
  const isMade = (path: readonly string[], value: Code | undefined): boolean => {
    const named = value && old.meaningOf(value, true);
    const [group, name, more] = path;
    if (!value || more !== undefined) return false;
    if (name === undefined) {
      const shells = group === "devShells" ? fieldsOfSet(old, old.peek(value))?.rest : undefined;
      return shells?.every((shell) => isMade([group as string, shell.name], shell.value)) ?? false;
    }
    if (group === "checks") return name === "pre-commit" && named?.root === HOOKS && named.path.length === 0;
    const shell = group === "devShells" && named?.root === SHELL && named.path.length === 1 ? named.path[0] : undefined;
    return shell === name || (shell === "default" && name === usual);
  };
  own.add(
    body,
    (path, { entries: [{ below, value }] }: Field) => below.length + 1 === path.length && isMade(path, value),
  );
  return own;
}

/** Lets every old output keep its value where a component now has one of the same name. */
export function keepOwnOutputs(move: Move, own: OutputsFile, found: Found): void {
  if (!move.has(own.component)) return;
  if (move.has("pre-commit") && own.mayDefine(["formatter"])) move.draft("pre-commit").write(["formatter"], false);
  const preview = previewOf(move);
  const made = preview.systems.flatMap((system) => preview.predict(system).outputs);
  const ours = made.filter(({ component }) => !component.endsWith("-outputs")).map(({ path }) => path);
  const written = made.filter(({ component }) => component === own.component).map(({ path }) => path);
  const groups = [
    ...(move.has("haskell-project") ? ["packages", "apps", "checks"] : []),
    ...ours.map(([group]) => group),
  ];
  const isKnown = (group: string) => !own.mayDefine([group]) || isWrittenOut(preview, own, group);
  const clashes = written.some((path) => ours.some((other) => other.join(".") === path.join(".")));
  const namesComponent =
    ours.some(([, name]) => name?.includes(":")) || !written.some(([group]) => groups.includes(group));
  if (clashes || !namesComponent || !groups.every((group) => isKnown(group as string))) allowOverride(own.draft);

  // The hooks are now read through the flake's own checks, whose names must not depend on them.
  if (found.readsHooks && (!isKnown("checks") || written.some((path) => path.join(".") === "checks.pre-commit")))
    throw new StaysCode("hooks", "the flake's own checks are made from them");
}

function isWrittenOut(preview: Workspace, own: OutputsFile, group: string): boolean {
  return preview.systems.every((system) => {
    const settings = preview.forSystem(system).settingsOf(perSystemOutputs);
    return !own.isOpen && settings?.get(group).complete === true;
  });
}

function allowOverride(draft: Draft): void {
  const reason = "An output here replaces a component's of the same name.";
  if (draft.layers.length === 0) draft.write(["override"], true, undefined, reason);
  else draft.suffix = `\n# ${reason}\n// { override = true; }`;
}

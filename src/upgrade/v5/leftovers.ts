/** What the files that go were given and never used, and the order of what they bring along. */

import { posix } from "node:path";
import { namesDefinedBy } from "../../nix/names.ts";
import { walk } from "../../nix/syntax/walk.ts";
import type { Draft } from "../move/draft.ts";
import { asComment } from "../move/layout.ts";
import type { Move } from "../move/move.ts";
import { contains, type OldFile } from "../old/code.ts";
import { resultOf } from "../old/project.ts";
import { reachedFrom } from "../old/references.ts";
import { usesOfName } from "./search.ts";

const components = [
  "config",
  "haskell-project",
  "shell",
  "pre-commit",
  "per-system-outputs",
  "system-independent-outputs",
];

export function draftsOf(move: Move): Draft[] {
  return components.filter((name) => move.has(name)).map((name) => move.draft(name));
}

/** Keeps each binding that was only ever handed to a file that ignored it. */
export function keepUnusedArguments(move: Move): void {
  const { old } = move;
  for (const file of old.opened) {
    const owner = resultOf(file.syntax.root);
    if (owner.kind !== "function") continue;
    for (const { name } of owner.formals?.entries.map((formal) => formal.name) ?? []) {
      const value = old.passedTo({ kind: "argument", owner, name });
      if (!value || "root" in value || old.meaningOf(value, true) || usesOfName(file, name, owner).length > 0) continue;
      const defined = value.expr.kind === "variable" ? value.file.names.lookUp(value.expr.name, value.expr) : undefined;
      const bindings = defined?.kind === "binding" ? defined.bindings : [];
      const isKept = draftsOf(move).some(({ placed }) =>
        placed.some(({ place }) => place?.file === value.file && bindings.some((one) => contains(one, place))),
      );
      if (isKept || value.file === file) continue;
      const home = move.draft("per-system-outputs");
      const text = home.text(value);
      if (!defined)
        home.closing.push(asComment(`${file.path} was given this, and did not use it:\n${name} = ${text};`));
    }
  }
}

/** Whether a file has a `let` binding that nothing names. */
export function hasUnusedBindings(file: OldFile): boolean {
  let found = false;
  walk(file.syntax.root, (owner) => {
    const names =
      owner.kind === "let" ? owner.bindings.filter(({ kind }) => kind === "assign").flatMap(namesDefinedBy) : [];
    found ||= names.some((name) => usesOfName(file, name, owner).length === 0);
  });
  return found;
}

/** A file that the flake does not read, such as release.nix, may import one that it does. That one has to stay for it. */
export function keepOtherReaders(move: Move): void {
  const { old } = move;
  const folders = new Set([...old.opened].map(({ path }) => move.folderOf(path)));
  const paths = [...folders].flatMap((folder) => old.disk.list(folder).map((name) => posix.join(folder, name)));
  for (const file of paths.flatMap((path) => (path.endsWith(".nix") && old.load(path)) || [])) {
    const read = move.reached.has(file) ? [] : [...reachedFrom(old, file)];
    if (read.some((one) => one.path === "flake.nix") || !read.some((one) => old.opened.has(one))) continue;
    for (const one of read) move.reached.add(one);
    move.mention(file.path);
    move.notes.push(`${file.path} imports the old files, so they stay for it. It does not see the new ones.`);
  }
}

/** Bindings arrive in the order of their use. This gives them the order that they had, the outer file's first. */
export function restoreOrder(move: Move): void {
  const files = [...move.old.opened];
  for (const { bindings } of draftsOf(move)) {
    const rank = ({ place }: (typeof bindings)[number]) => (place ? files.indexOf(place.file) : -1);
    bindings.sort((a, b) => rank(a) - rank(b) || (a.place?.start ?? 0) - (b.place?.start ?? 0));
  }
}

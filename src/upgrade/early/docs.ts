/** The documentation site, and the combined Haddock that only the site had. */
import { posix } from "node:path";
import { asOneTerm, nixString } from "../../nix/print.ts";
import type { Move } from "../move/move.ts";
import { constantOf, pathOf, stringOf } from "../old/code.ts";
import type { Field } from "../old/fields.ts";
import { moveSite } from "../settings/docs.ts";
import { isEmpty } from "../settings/shell.ts";
import { keepInComment, switchOf, withValue, writtenCode } from "./sections.ts";
import type { Facts } from "./terms.ts";

export interface OldDocs {
  /** A string from the root, a path, or null. */
  readonly folder: Field | undefined;
  readonly enable?: Field | undefined;
  /** Whether the site was off unless `enable` said otherwise. */
  readonly isOffByDefault?: boolean;
  readonly haddock: Field | boolean | undefined;
  /** A list of names, or a function from `hsPkgs` to a set. */
  readonly packages: Field | undefined;
  readonly prologue: Field | undefined;
}

/** What the project's file made depend on whether Haddock was being built. */
const FOR_HADDOCK = /(?<![{,]\s*)\b(enableHaddock|deferPluginErrors)\b/;

export function moveDocs(move: Move, facts: Facts, old: OldDocs): void {
  const { folder, enable, haddock, packages, prologue, isOffByDefault = false } = old;
  const switched = typeof haddock === "object" ? haddock : undefined;
  const hasSite =
    folder !== undefined && constantOf(folder.literal) !== null && switchOf(enable, !isOffByDefault) !== false;
  const hasHaddock = hasSite && move.has("haskell-project") && switchOf(switched, haddock === true) !== false;
  const says = (field: Field | undefined): field is Field =>
    !!field && !isEmpty(field) && constantOf(field.value) !== false && !givesNothing(field);
  const unused = [...(hasSite ? [] : [folder]), ...(hasHaddock ? [] : [switched, packages, prologue])].filter(says);
  for (const field of unused) {
    const home = move.draft(hasSite ? "read-the-docs" : move.has("haskell-project") ? "haskell-project" : "config");
    const heading = hasSite ? "`haddock` here turns it on" : "`iog-flake add read-the-docs` sets it up";
    keepInComment(home, field, `This had no effect. ${heading}:`);
  }
  if (!hasSite) return;

  const docs = move.draft("read-the-docs");
  if (switchOf(enable, true) === undefined) docs.lift(["enable"], enable);
  const inRoot = stringOf(folder.literal);
  const known =
    pathOf(folder.literal) ?? (inRoot !== undefined && facts.root !== "." ? posix.join(facts.root, inRoot) : undefined);
  moveSite(move, known ? withValue(move, folder, writtenCode(folder.place.file.path, nixString(known))) : folder);
  if (!hasHaddock) return;
  if (switched) docs.lift(["haddock", "enable"], switched);
  else docs.write(["haddock", "enable"], true);
  if (says(packages)) {
    const isFunction = packages.value && move.old.resolve(packages.value).expr.kind === "function";
    const names = (text: string) =>
      isFunction ? `(builtins.attrNames (${asOneTerm(text)} ${docs.need("project")}.hsPkgs))` : asOneTerm(text);
    docs.lift(["haddock", "packages"], packages, {
      wrap: (text) => `${move.useCompat(docs, "documented")} ${names(text)}`,
    });
  }
  if (says(prologue)) docs.lift(["haddock", "prologue"], prologue);
  const [flag] = [...move.reached].flatMap(({ text }) => FOR_HADDOCK.exec(text.replace(/#.*/g, ""))?.[1] ?? []);
  if (flag) {
    const where = move.pathOf("haskell-project");
    docs.leave(
      "",
      `\`${flag}\` was true for this Haddock, and is now always false; if it does not build, set the same flags in ${where}`,
    );
  }
}

/** `_: { }` or `_: [ ]`. */
function givesNothing({ value }: Field): boolean {
  const body = value?.expr.kind === "function" ? value.expr.body : undefined;
  return (body?.kind === "set" && body.bindings.length === 0) || (body?.kind === "list" && body.items.length === 0);
}

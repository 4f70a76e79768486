/** What remains of a file once its settings have moved: comments, and bindings that nothing used. */
import type { Range } from "../../nix/ast.ts";
import { namesDefinedBy } from "../../nix/names.ts";
import { indentationAt, startsLine } from "../../nix/syntax/characters.ts";
import { enclosing, walk } from "../../nix/syntax/walk.ts";
import { contains, type OldFile } from "../old/code.ts";
import type { OldProject } from "../old/project.ts";
import { usesArgumentsOf, walkCode, wholeOf } from "../old/references.ts";
import { paragraphsOf, templateComments } from "../old/template-comments.ts";
import type { Draft } from "./draft.ts";
import type { Item } from "./items.ts";
import { asComment, dedent } from "./layout.ts";

const templateBinding = /^isCross=pkgs\.stdenv\.hostPlatform!=pkgs\.stdenv\.buildPlatform;$/;

/** Moves each `let` binding that nothing refers to. Gives the ranges that became comments. */
export function keepUnusedBindings(old: OldProject, file: OldFile, moved: readonly Range[], home: Draft): Range[] {
  const used = new Set<unknown>();
  walkCode(wholeOf(file), ({ expr }) => {
    const definition = expr.kind === "variable" ? file.names.lookUp(expr.name, expr) : undefined;
    if (definition?.kind === "binding") for (const binding of definition.bindings) used.add(binding);
  });
  const commented: Range[] = [];
  walk(file.syntax.root, (owner) => {
    if (moved.some((range) => contains(range, owner))) return false;
    for (const binding of owner.kind === "let" ? owner.bindings : []) {
      const [name] = namesDefinedBy(binding);
      if (used.has(binding) || owner.kind !== "let" || binding.kind !== "assign" || !name) continue;
      const written = file.text.slice(binding.start, binding.end);
      const value = { file, expr: binding.value };
      const named = old.meaningOf(value);
      const isAlias = named && (old.isVirtual(named) || named.path.length < 2);
      if (templateBinding.test(written.replace(/\s+/g, "")) || isAlias) continue;
      const functions = enclosing(file.syntax.root, binding.start).filter(({ kind }) => kind === "function");
      if (functions.some((fn) => usesArgumentsOf(old, value, fn))) {
        home.closing.push(asComment(dedent(written, indentationAt(file.text, binding.start).length)));
        commented.push(binding);
      } else home.adopt(file, file.names.lookUp(name, owner.body));
    }
    return true;
  });
  return commented;
}

/** Gives each comment that has not moved with its code to the nearest binding that has. */
export function keepComments(file: OldFile, moved: readonly Range[], all: readonly Item[], home: Draft): void {
  const items = all.filter(({ place }) => place?.file === file).sort((a, b) => startOf(a) - startOf(b));
  for (const whole of paragraphsOf(file)) {
    const paragraph = whole.filter(
      (one) => !templateComments(file).has(one) && !moved.some((range) => contains(range, one)),
    );
    const [first] = paragraph;
    if (!first) continue;
    const margin = indentationAt(file.text, first.start).length;
    const text = paragraph.map(({ start, end }) => dedent(file.text.slice(start, end), margin)).join("\n");
    const holders = enclosing(file.syntax.root, first.start).filter((expr) => contains(expr, first));
    const holder = holders.findLast(({ kind }) => kind !== "parens");
    const near = items.filter(({ place }) => place && holder && (contains(holder, place) || contains(place, first)));
    const before = near.findLast(({ place }) => place && place.end <= first.start);
    const after = near.find(({ place }) => place && place.end > first.start);
    const followsOnItsLine =
      before?.place &&
      !startsLine(file.text, first.start) &&
      file.text.slice(before.place.end, first.start).trim() === "";
    if (followsOnItsLine) before.beside.push(text);
    else if (holders.every(({ kind }) => kind === "function") && first.start < (items[0]?.place?.start ?? Infinity))
      home.heading.push(text);
    else if (after) after.above.push(text);
    else if (before) before.below.push(text);
    else home.closing.push(text);
  }
}

function startOf({ place }: Item): number {
  return place?.start ?? 0;
}

/** The argument of `shellFor`, as shell.nix. */
import { asOneTerm, printNix } from "../../nix/print.ts";
import type { Move } from "../move/move.ts";
import { type Code, callOf, itemsOf, lastName, writtenText } from "../old/code.ts";
import { type Field, type Fields, openFields } from "../old/fields.ts";
import { moveHooks, openHooks } from "./hooks.ts";
import { StaysCode } from "./parts.ts";
import type { Project } from "./project.ts";
import { onlyArgument, usesOf } from "./search.ts";
import type { ShellCall } from "./shell-call.ts";
import { HOOKS } from "./terms.ts";
import { moveTools, takeTools } from "./tools.ts";

export function moveShellFor(move: Move, found: ShellCall, project: Project, withHooks: boolean): void {
  const { old } = move;
  const draft = move.draft("shell");

  const fields = openFields(old, onlyArgument(found.call) as Code);
  if (!fields) throw new StaysCode("shell", "the argument of `shellFor` is not written as a set");
  const lists = [fields.take("nativeBuildInputs"), fields.take("buildInputs")].filter((field) => field !== undefined);
  const hook = fields.take("shellHook");
  const hooks = withHooks ? openHooks(move, hook?.value) : undefined;
  const items = lists.flatMap(({ value }) => (value ? certainParts(move, value) : []));
  for (const { code } of items.filter(({ isItem, code }) => isItem && old.meaningOf(code)?.root === HOOKS))
    move.omitted.set(code.expr, code.expr);

  // What leaves the lists has to be known before any of them is written.
  const asked = fields.take("tools");
  const tools = takeTools(
    move,
    items.filter(({ isPackage }) => isPackage).map(({ code }) => code),
    asked,
  );
  const inHooks = hooks ? moveHooks(move, hooks, tools, asked) : [];

  draft.lift(["name"], fields.take("name"));
  if (!/\bPS1\b/.test(found.call.file.text)) draft.write(["prompt"], "");
  draft.lift(["tools"], asked?.members ? undefined : asked);
  for (const tool of asked?.members?.rest ?? []) draft.lift(["tools", tool.name], tool);
  moveTools(move, tools, inHooks, found, project);
  const isGone = ({ code }: ListPart) => move.omitted.has(code.expr) || old.meaningOf(code)?.root === HOOKS;
  const left = lists.filter(({ value }) => !value || !certainParts(move, value).every(isGone));
  const [first, second] = left;
  if (first && second)
    draft.set(["packages"], left.map((list) => asOneTerm(draft.valueText(list))).join("\n++ "), first);
  else draft.lift(["packages"], first);
  moveSelection(move, fields);
  for (const field of fields.rest) {
    if (!/^[A-Z][A-Z\d_]*$/.test(field.name))
      throw new StaysCode("shell", `shell.nix has no option for \`${field.name}\``);
    draft.lift(["env", field.name], field, isText(field) ? {} : { wrap: (text) => `toString ${asOneTerm(text)}` });
  }
  if (hook && old.meaningOf(hook.value ?? found.call)?.root !== HOOKS) draft.lift(["shellHook"], hook);

  if (found.ignoresVariant)
    move.notes.push("Each variant's shell now holds that variant's compiler. Before, they all held the default one.");
}

function isText({ literal }: Field): boolean {
  return literal?.expr.kind === "string";
}

interface ListPart {
  readonly code: Code;
  /** Whether it is an item of a list, and not an operand of `++`. */
  readonly isItem: boolean;
  /** Whether it is one package, and not a list of them. */
  readonly isPackage: boolean;
}

/** What a list is sure to hold, through `++`, `concatLists` and names that nothing else uses. */
function certainParts(move: Move, code: Code, isItem = false): ListPart[] {
  const itself = [{ code, isItem, isPackage: false }];
  const value = move.old.peek(code);
  const { file, expr } = value;
  if (usesOf(code).length > 1 || file !== code.file) return itself;
  if (expr.kind === "binary" && expr.operator === "++")
    return [expr.left, expr.right].flatMap((side) => certainParts(move, { file, expr: side }));
  const lists = lastName(callOf(value).callee) === "concatLists" ? itemsOf(onlyArgument(value)) : undefined;
  if (lists) return lists.flatMap((list) => certainParts(move, list, true));
  return itemsOf(value)?.map((item) => ({ code: item, isItem: true, isPackage: true })) ?? itself;
}

function moveSelection(move: Move, fields: Fields): void {
  const draft = move.draft("shell");
  const hoogle = fields.take("withHoogle");
  if (hoogle) draft.lift(["withHoogle"], hoogle);
  else draft.write(["withHoogle"], true);
  draft.lift(["haskell", "exactDeps"], fields.take("exactDeps"));
  for (const name of ["packages", "additional"]) {
    const chosen = namesChosenBy(fields.get(name)?.literal);
    if (chosen) draft.set(["haskell", name], printNix(chosen), fields.take(name));
  }
}

/** The names in `ps: [ ps.a ps.b ]` or `ps: with ps; [ a b ]`. */
function namesChosenBy(code: Code | undefined): string[] | undefined {
  if (code?.expr.kind !== "function" || code.expr.formals) return undefined;
  const { file, expr: fn } = code;
  const isSet = (expr: Code["expr"]) => writtenText({ file, expr }) === fn.parameter?.name;
  const isOpened = fn.body.kind === "with" && isSet(fn.body.scope);
  const names = itemsOf({ file, expr: fn.body.kind === "with" && isOpened ? fn.body.body : fn.body })?.map((item) => {
    const { expr } = item;
    if (expr.kind === "variable")
      return isOpened && file.names.lookUp(expr.name, expr).kind === "with" ? expr.name : undefined;
    return expr.kind === "select" && expr.path.length === 1 && isSet(expr.subject) ? lastName(item) : undefined;
  });
  return names?.every((name) => name !== undefined) ? names : undefined;
}

/** The call of git-hooks.nix, as pre-commit.nix. Its hooks already have git-hooks.nix's own fields. */
import type { Range } from "../../nix/ast.ts";
import { withoutParens } from "../../nix/syntax/walk.ts";
import type { Move } from "../move/move.ts";
import { select } from "../move/site.ts";
import { type Code, callOf, constantOf, lastName, meaning, pathOf, writtenText } from "../old/code.ts";
import { type Field, type Fields, openFields } from "../old/fields.ts";
import { isInput, offerInput } from "./inputs.ts";
import { StaysCode } from "./parts.ts";
import { behindImport, inputPath, onlyArgument } from "./search.ts";
import { HOOKS } from "./terms.ts";
import { setOf, type Tools } from "./tools.ts";

/** The argument of the `run` whose hooks this `shellHook` always installs. Undefined when there is none. */
export function openHooks(move: Move, shellHook: Code | undefined): Fields | undefined {
  const { old, pins } = move;
  for (const { code, range } of shellHook ? certainPieces(move, shellHook) : []) {
    const { file, expr } = code;
    if (expr.kind !== "select" || expr.path.length > 1 || lastName(code) !== "shellHook") continue;
    const start = old.peek({ file, expr: expr.subject });
    const call = behindImport(old, start);
    const { callee } = callOf(call);
    const argument = onlyArgument(call);
    const [input] =
      callee.expr.kind === "select" ? (inputPath(old, { file: call.file, expr: callee.expr.subject }) ?? []) : [];
    const name =
      input ??
      (callee.expr.kind === "select" && callee.expr.path[0]?.kind === "static" ? callee.expr.path[0].name : undefined);
    if (!argument || lastName(callee) !== "run" || !name || !isInput(pins, name, "git-hooks")) continue;

    offerInput(pins, "git-hooks", name, "hooks");
    if (old.open(start).file !== start.file) move.setHome(call.file, move.draft("pre-commit"));
    const fields = openFields(old, argument);
    if (!fields) throw new StaysCode("hooks", "the argument of `run` is not written as a set");
    for (const one of [start, call]) old.claim(one, meaning(HOOKS));
    if (range) move.omitted.set(expr, range);
    return fields;
  }
  return undefined;
}

/** The parts of a text that are there whatever happens. `range` is an interpolation's. */
function certainPieces(move: Move, code: Code): { code: Code; range?: Range }[] {
  const named = { file: code.file, expr: withoutParens(code.expr) };
  if (named.expr.kind === "select") return [{ code: named }];
  const { file, expr } = move.old.peek(code);
  if (expr.kind === "binary" && expr.operator === "+")
    return [expr.left, expr.right].flatMap((side) => certainPieces(move, { file, expr: side }));
  if (expr.kind !== "string") return [];
  const isCommented = (start: number) => /#[^\n]*$/.test(file.text.slice(expr.start, start));
  return expr.parts.flatMap((part) =>
    part.kind === "interpolation" && !isCommented(part.start) ? [{ code: { file, expr: part.expr }, range: part }] : [],
  );
}

/** Gives the variable of each `package = tools.<name>` that went, since a hook finds the shell's tool by itself. */
export function moveHooks(move: Move, fields: Fields, tools: Tools, asked: Field | undefined): Code[] {
  const draft = move.draft("pre-commit");
  const source = fields.take("src")?.literal;
  const folder = source && (pathOf(source) ?? pathOf(onlyArgument(source)));
  if (!/^\.\/?$/.test(folder ?? "") && inputPath(move.old, source)?.join(".") !== "self")
    throw new StaysCode("hooks", "their `src` is not the flake's folder");
  const all = fields.take("hooks");
  const hooks = all?.members?.rest;
  if (all && (!hooks || hooks.some((hook) => !hook.members)))
    throw new StaysCode("hooks", "they are not all written out");

  const gone: Code[] = [];
  for (const hook of hooks ?? []) {
    const members = hook.members as Fields;
    const at = (key: string) => ["hooks", hook.name, key];
    const enable = members.get("enable");
    // A listed hook is now on, unless it says otherwise.
    if (!enable) draft.write(at("enable"), false);
    const tool = tools.items.get(hook.name);
    const own = members.get("package")?.value;
    const isTool = tool && own && own.file === tool.file && writtenText(own) === writtenText(tool);
    if (isTool) gone.push(setOf(own) as Code);
    for (const field of members.rest) if (field.name !== "package" || !isTool) draft.lift(at(field.name), field);
    const mayBeOn = enable && constantOf(enable.literal) !== false;
    if (mayBeOn && !own && !members.get("entry") && (tool || asked?.members?.get(hook.name)))
      draft.set(at("package"), select(draft.need("inputs'"), ["git-hooks", "packages", hook.name]));
  }
  for (const name of ["excludes", "default_stages", "package"]) draft.lift([name], fields.take(name));
  const [other] = fields.rest;
  if (other) throw new StaysCode("hooks", `pre-commit.nix has no option for \`${other.name}\``);
  move.notes.push(
    "The git hooks are now also the check `pre-commit`, and use the default shell's tools in every shell.",
  );
  return gone;
}

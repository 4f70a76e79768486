import { error, hasErrors, Refusal } from "../diagnostics/diagnostic.ts";
import type { Expr } from "../nix/ast.ts";
import { enclosing } from "../nix/syntax/walk.ts";
import type { Disk } from "../project/disk.ts";
import { type Detected, detectGeneration } from "../project/iogx.ts";
import { readLock } from "../project/lock.ts";
import { openDisk } from "../project/open-disk.ts";
import { readSettings } from "../project/settings.ts";
import { Move, type Translate } from "./move/move.ts";
import { type Code, meaning, type OldFile, placeOf, spanOf } from "./old/code.ts";
import { type Fields, fieldsOfSet } from "./old/fields.ts";
import { OldProject, type Terms } from "./old/project.ts";
import { wholeOf } from "./old/references.ts";
import { readInputs } from "./pins/declared.ts";
import { Pins } from "./pins/pins.ts";

/** The old flake.nix, ready to be moved. */
export interface OldFlake {
  readonly move: Move;
  readonly file: OldFile;
  /** `description`, `inputs`, `nixConfig` and `outputs`. */
  readonly fields: Fields;
  /** The call that `detectGeneration` found, and its arguments. */
  readonly call: Code;
  readonly given: readonly Code[];
  /** The body of the flake's `outputs` function. */
  readonly body: Code;
}

/** Reads flake.nix and its lock. The flake's own argument gets the meaning `inputs`. */
export function beginMove(disk: Disk, found: Detected, terms: Terms, translate: Translate): OldFlake {
  const old = new OldProject(disk, terms);
  const file = old.load("flake.nix") as OldFile;
  const { lock, diagnostics } = readLock(disk);
  if (hasErrors(diagnostics)) throw new Refusal(...diagnostics);
  const fields = fieldsOfSet(old, old.open(wholeOf(file)));
  const outputs = fields?.get("outputs")?.literal;
  if (!fields || outputs?.expr.kind !== "function") {
    throw notUnderstood(wholeOf(file), "flake.nix is not a set whose `outputs` is a function", "Nix needs that too");
  }
  old.give(outputs, meaning("inputs"));

  // The offsets of `found` count any carriage returns, which `file` has lost.
  const again =
    file.text === found.flake.source.text
      ? found
      : detectGeneration(openDisk(disk.root, new Map([[file.path, file.text]])));
  const same = ({ start, end }: Expr): Code => {
    const expr = enclosing(file.syntax.root, start).find((one) => one.start === start && one.end === end);
    return { file, expr: expr ?? file.syntax.root };
  };
  // An argument of `outputs` that is not declared is looked up in the flake registry.
  const named = outputs.expr.formals?.entries.map(({ name }) => name.name).filter((name) => name !== "self") ?? [];
  const declared = readInputs(fields.get("inputs"));
  const implicit = named.filter((name) => !declared[name]).map((id) => [id, { type: "indirect", id }]);
  const pins = new Pins({ ...declared, ...Object.fromEntries(implicit) }, lock, found.input);
  const move = new Move(old, pins, translate, readSettings(disk).settings.folder);
  move.setHome(file, move.draft("config"));
  const { call, arguments: given } = again ?? found;
  return { move, file, fields, call: same(call), given: given.map(same), body: { file, expr: outputs.expr.body } };
}

export function notUnderstood(code: Code, message: string, help: string): Refusal {
  return new Refusal(error("upgrade/not-understood", spanOf(placeOf(code)), message, help));
}

/** iogx v4: a library with no fixed file names, so everything is found by following the code. */
import { posix } from "node:path";
import { hasErrors, Refusal } from "../../diagnostics/diagnostic.ts";
import { parseNix } from "../../nix/parse.ts";
import { beginMove, notUnderstood, type OldFlake } from "../begin.ts";
import { concludeMove, previewOf } from "../conclude.ts";
import type { Migrate, RenamedOutput } from "../migration.ts";
import type { Move } from "../move/move.ts";
import { type Code, meaning, pathOf } from "../old/code.ts";
import { type Field, type Fields, openFields } from "../old/fields.ts";
import { reachedFrom } from "../old/references.ts";
import { moveOutputsAround } from "../settings/config.ts";
import { moveNixpkgs } from "../settings/nixpkgs.ts";
import { OutputsFile } from "../settings/outputs.ts";
import { seconds } from "../settings/tools.ts";
import { moveJobs, renameOutputs, retireEmptyOutputs } from "./names.ts";
import { moveOutputs } from "./outputs.ts";
import { termsOf, translate } from "./terms.ts";

export const migrateV4: Migrate = (disk, detected) => {
  let root = ".";
  const flake = beginMove(
    disk,
    detected,
    termsOf(() => root),
    translate,
  );
  const { move, call, given } = flake;
  const { old } = move;
  const fields = given[0] && openFields(old, given[0]);
  const written = fields?.take("outputs")?.value;
  const outputs = written && old.open(written);
  if (!fields || outputs?.expr.kind !== "function") {
    requireReadable(move);
    const help = "write its argument as a set, with `outputs = import ./nix/outputs.nix;`";
    throw notUnderstood(call, "the `outputs` of this call cannot be found without running Nix", help);
  }
  root = rootOf(move, fields.take("repoRoot"));
  old.give(outputs, meaning("perSystemArguments"));
  const independent = independentOutputs(move, fields.take("flake"));
  for (const file of reachedFrom(old, flake.file)) move.reached.add(file);

  requireReadable(move);

  const config = move.draft("config");
  const systems = fields.take("systems");
  if (systems) config.lift(["systems"], systems);
  else config.write(["systems"], defaultSystems(move.pins.iogxDate));
  const around = new OutputsFile(move, "system-independent-outputs");
  const { own, project, hasFlake, needsHaskellNix } = moveOutputs(move, outputs);
  if (independent) around.add(independent);
  moveOutputsAround(flake, around);
  move.settle();
  moveNixpkgsArguments(flake, fields, needsHaskellNix);
  leaveTheRest(move, fields);

  let renamed: RenamedOutput[] = [];
  if (project && hasFlake) {
    own.offer(
      ["cabalProject"],
      `${own.draft.need("project")}.raw`,
      "The haskell.nix project, for `nix repl` and for other flakes.",
    );
    moveJobs(move, project, own, previewOf(move));
    const preview = previewOf(move);
    renamed = renameOutputs(move, project, own, preview);
    retireEmptyOutputs(move, own, preview);
  }
  if (move.has("shell"))
    move.notes.push("The shell's `info` is now `menu`, and `list-flake-outputs` is `iog-flake outputs`.");
  own.finish(previewOf(move));
  return concludeMove(flake, "iogx-v4", renamed);
};

/** A file that is not Nix cannot be told its new arguments. */
function requireReadable({ old, reached }: Move): void {
  const calling = [...reached].filter(({ text }) => /\biogx\.mk/.test(text)).map(({ syntax }) => syntax.source);
  const faults = [...old.broken, ...calling].flatMap((source) => parseNix(source).diagnostics);
  if (hasErrors(faults)) throw new Refusal(...faults);
}

function rootOf(move: Move, field: Field | undefined): string {
  const code = field?.literal;
  const path = pathOf(code);
  if (path !== undefined) return posix.normalize(`${path}/.`);
  if (!code || move.old.meaningOf(code, true)?.path[0] === "self") return ".";
  throw notUnderstood(code, "`repoRoot` is not written as a path", "write it as one, such as `./.`");
}

/** `flake` was a set at first, and later a function. */
function independentOutputs({ old }: Move, field: Field | undefined): Code | Field | undefined {
  if (!field?.value) return field;
  if (old.resolve(field.value).expr.kind !== "function") return field.value;
  const { file, expr } = old.open(field.value);
  old.give({ file, expr }, meaning("flakeArguments"));
  return { file, expr: expr.kind === "function" ? expr.body : expr };
}

function defaultSystems(date: number): string[] {
  const later = [date >= seconds("2024-02-28") && "aarch64-darwin", date >= seconds("2024-03-12") && "aarch64-linux"];
  return ["x86_64-linux", "x86_64-darwin", ...later.filter((system) => system !== false)];
}

function moveNixpkgsArguments({ move }: OldFlake, fields: Fields, needsHaskellNix: boolean): void {
  const { pins } = move;
  const config = move.draft("config");
  const added: string[] = [];
  if (move.mentions(/\bgitrev\b/)) {
    added.push(`(_: _: { gitrev = ${config.need("inputs")}.self.rev or "${"0".repeat(40)}"; })`);
  }
  const stable = [pins.iogx ?? "", "nixpkgs-stable"];
  const replaced = ["dockerTools", "prefetch-npm-deps"].filter((name) => move.mentions(new RegExp(name)));
  if (replaced.length > 0 && pins.nodeAt(stable) && !pins.isSame(stable, pins.sourceFor("nixpkgs") ?? [])) {
    const source = `${config.need("inputs")}.${pins.borrow("nixpkgs-stable")}`;
    const from = `import ${source} { inherit (prev.stdenv.hostPlatform) system; }`;
    added.push(`(_: prev: {\n  inherit (${from})\n    ${replaced.join("\n    ")}\n    ;\n})`);
  }
  const field = fields.take("nixpkgsArgs");
  const members = field?.members ?? (field?.value && openFields(move.old, field.value));
  const parts = { config: members?.take("config"), overlays: members?.take("overlays") };
  moveNixpkgs(move, { ...parts, added, needsHaskellNix: needsHaskellNix || move.usesCompat(/^make-(shell|project)$/) });
  if (field && !members) config.todo(field, "write its `config` and `overlays` under `nixpkgs`");
  for (const other of members?.rest ?? [])
    config.keepAsComment(other, "This was in `nixpkgsArgs`, where it had no effect:");
}

function leaveTheRest(move: Move, fields: Fields): void {
  const config = move.draft("config");
  fields.take("debug");
  const inputs = fields.take("inputs");
  const given = inputs?.value && move.old.meaningOf(inputs.value, true);
  if (inputs && (given?.root !== "inputs" || given.path.length > 0)) {
    config.todo(
      inputs,
      "the other files now get the flake's inputs unchanged; move what this added to where it is used",
    );
  }
  for (const field of fields.rest)
    config.todo(field, `\`${field.name}\` was never an option of the flake; move it or delete it`);
}

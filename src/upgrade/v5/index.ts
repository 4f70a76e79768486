/** iogx v5: a template that people copied and changed. What is recognised is lifted, and the rest stays code. */
import { checkWorkspace } from "../../check/check.ts";
import { Refusal } from "../../diagnostics/diagnostic.ts";
import type { Expr } from "../../nix/ast.ts";
import { parseNix } from "../../nix/parse.ts";
import type { Disk } from "../../project/disk.ts";
import type { Detected } from "../../project/iogx.ts";
import { beginMove, type OldFlake } from "../begin.ts";
import { concludeMove, previewOf } from "../conclude.ts";
import { type Migrate, type Migration, TODO } from "../migration.ts";
import type { Move } from "../move/move.ts";
import { type Code, meaning } from "../old/code.ts";
import { reachedFrom } from "../old/references.ts";
import { moveOutputsAround } from "../settings/config.ts";
import { OutputsFile } from "../settings/outputs.ts";
import { dropFlakeUtils, inputFor } from "./inputs.ts";
import { draftsOf, hasUnusedBindings, keepOtherReaders, keepUnusedArguments, restoreOrder } from "./leftovers.ts";
import { moveNixpkgsImport } from "./nixpkgs.ts";
import { keepOwnOutputs, moveOwnOutputs } from "./outputs.ts";
import { noteOn, type Part, parts, StaysCode } from "./parts.ts";
import { moveProject } from "./project.ts";
import { moveShellFor } from "./shell.ts";
import { openShellCall, type ShellCall } from "./shell-call.ts";
import { fourSystems, moveSystems } from "./systems.ts";
import { type Found, OUTPUTS, termsOf, translateWith } from "./terms.ts";

export const migrateV5: Migrate = (disk, detected) => {
  let lifted: readonly Part[] = parts;
  let notes: string[] = [];
  for (;;) {
    try {
      return attempt(disk, detected, lifted, notes);
    } catch (problem) {
      if (!(problem instanceof StaysCode) || !lifted.includes(problem.part)) throw problem;
      lifted = parts.slice(0, parts.indexOf(problem.part));
      notes = [noteOn(problem)];
    }
  }
};

function attempt(disk: Disk, detected: Detected, lifted: readonly Part[], notes: readonly string[]): Migration {
  const found: Found = {};
  const flake = beginMove(disk, detected, termsOf(found), translateWith(found));
  const { move } = flake;
  const { old, pins } = move;
  move.notes.push(...notes);
  move.standIns.clear();
  old.opened.add(flake.file);
  for (const file of reachedFrom(old, flake.file)) move.reached.add(file);
  // What a file that is not Nix needs of the others cannot be known.
  if (old.broken.length > 0) throw new Refusal(...old.broken.flatMap((source) => parseNix(source).diagnostics));
  if (!pins.declared.nixpkgs) pins.alternatives.set("nixpkgs", [[inputFor(pins, "haskell-nix") ?? "", "nixpkgs"]]);

  const around = new OutputsFile(move, "system-independent-outputs");
  if (lifted.includes("systems")) moveEachSystem(flake, around, lifted, found);
  else {
    move.draft("config").write(["systems"], fourSystems);
    around.add(flake.body);
  }
  keepOtherReaders(move);
  move.settle();
  restoreOrder(move);
  requireSound(move, lifted);
  dropFlakeUtils(move, [...move.files().writes.values()]);
  return concludeMove(flake, "iogx-v5", []);
}

function moveEachSystem(flake: OldFlake, around: OutputsFile, lifted: readonly Part[], found: Found): void {
  const { move } = flake;
  const { old } = move;
  const each = moveSystems(flake);
  let body = each.body;
  let shell: ShellCall | undefined;
  if (lifted.includes("project")) {
    found.outputs = old.open(flake.call);
    const { file } = found.outputs;
    if (file !== old.importedBy({ file: flake.file, expr: calleeOf(flake.call) }))
      throw new StaysCode("project", "outputs.nix leaves its result to another file");

    if (old.peek(body).expr === flake.call.expr) body = found.outputs;
    else old.claim(flake.call, meaning(OUTPUTS));
    const project = moveProject(move, file, moveNixpkgsImport(move, file, found), found);
    shell = lifted.includes("shell") ? openShellCall(move, file, project, found) : undefined;
    if (shell && shell.call.file !== file) move.setHome(shell.call.file, move.draft("shell"));
    if (shell) moveShellFor(move, shell, project, lifted.includes("hooks"));
    move.notes.push("The project's components are now outputs too. `iog-flake outputs` lists them.");
  }
  const own = moveOwnOutputs(move, body, shell?.usual);
  if (found.outputs && (move.has(own.component) || hasUnusedBindings(found.outputs.file)))
    move.setHome(found.outputs.file, own.draft);
  try {
    moveOutputsAround({ ...flake, call: each.call }, around);
  } catch (problem) {
    if (!(problem instanceof Refusal)) throw problem;
    throw new StaysCode("systems", "the flake does more with them than add to them");
  }
  // `//` replaced a whole group, where the two files would be merged.
  const isShared = (group: string) =>
    own.paths.some(([name]) => name === group) || (own.isOpen && PER_SYSTEM.test(group));
  if (around.paths.some(([group = ""]) => isShared(group)))
    throw new StaysCode("systems", "flake.nix replaces a group of the outputs that each system has");
  keepUnusedArguments(move);
  keepOwnOutputs(move, own, found);
}

const PER_SYSTEM = /^(packages|apps|checks|devShells|formatter|hydraJobs)$/;

function calleeOf({ expr }: Code): Expr {
  return expr.kind === "apply" ? expr.callee : expr;
}

/** Faults that come from the place where code has been put, and not from the code. */
const MISPLACED =
  /^(?!eval\/).*\/(unknown-option|renamed-option|wrong-type|invalid-value|invalid-name|missing-option|unknown-argument|name-clash|unknown-hook)$/;

/** Gives up on a part whose new file needs what it cannot ask for, or holds what it cannot take. */
function requireSound(move: Move, lifted: readonly Part[]): void {
  const last = lifted.at(-1);
  if (!last) return;
  const partOf = (path: string): Part => {
    const owners = { config: "project", "haskell-project": "project", shell: "shell", "pre-commit": "hooks" } as const;
    const part = Object.entries(owners).find(([name]) => move.pathOf(name) === path)?.[1];
    return part && lifted.includes(part) ? part : last;
  };
  const { writes } = move.files();
  const drafts = draftsOf(move).map(({ path }) => path);
  const unfinished = drafts.find((path) => writes.get(path)?.includes(TODO));
  if (unfinished) throw new StaysCode(partOf(unfinished), `${unfinished} could not be given all that its code uses`);
  const { diagnostics } = checkWorkspace(previewOf(move), { generated: false });
  const fault = diagnostics.find(
    ({ severity, code, span }) => severity === "error" && MISPLACED.test(code) && drafts.includes(span.source.path),
  );
  if (fault) throw new StaysCode(partOf(fault.span.source.path), fault.message);
}

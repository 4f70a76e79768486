/** The last steps of every generation's upgrade: the inputs, the lock, the generated files, and what is left to do. */
import { posix } from "node:path";
import { bodyOf, generatedFiles } from "../flake/files.ts";
import { stamp } from "../flake/header.ts";
import { tokens } from "../nix/syntax/tokens.ts";
import type { Disk } from "../project/disk.ts";
import type { Generation } from "../project/iogx.ts";
import { printLock } from "../project/lock.ts";
import { openDisk } from "../project/open-disk.ts";
import { type OpenWorkspace, openWorkspace } from "../workspace/open.ts";
import type { OldFlake } from "./begin.ts";
import { type ManualStep, type Migration, type RenamedOutput, TODO } from "./migration.ts";
import type { Files, Move } from "./move/move.ts";
import { adviseOnPins, retiredPins } from "./pins/advice.ts";
import type { DeclaredInputs } from "./pins/declared.ts";
import { relock } from "./pins/lock.ts";
import { moveNixConfig } from "./settings/config.ts";
import { moveInputs } from "./settings/inputs.ts";
import { usesFromAbove, usesOfOldNames } from "./uses.ts";

export function concludeMove(flake: OldFlake, from: Generation, renamedOutputs: readonly RenamedOutput[]): Migration {
  const { move } = flake;
  const { disk } = move.old;
  const config = move.draft("config");
  config.lift(["description"], flake.fields.take("description"));
  config.items.unshift(...config.items.splice(config.has("description") ? -1 : config.items.length));
  // Which inputs and caches the components bring is theirs to say.
  const preview = previewOf(move);
  moveInputs(move, flake.fields.take("inputs"), preview.inputs as DeclaredInputs, preview.systems);
  moveNixConfig(move, flake.fields.take("nixConfig"), preview);
  move.placeComments();

  const files = move.files();
  markLeftovers(move, files);
  const workspace = workspaceAfter(disk, files);
  const todos = [...files.writes].flatMap(([path, text]) => todosIn(path, text));
  const lock = move.pins.isLocked ? relock(move.pins, workspace.inputs as DeclaredInputs) : undefined;
  const retired = [...move.retired, ...retiredPins(move.pins, lock)];
  const uses = usesOfOldNames(workspace.disk, renamedOutputs, files.removals, retired);
  const advice = adviseOnPins(move.pins, lock, workspace);
  const { writes, removals } = files;
  for (const [path, content] of generatedFiles(workspace)) writes.set(path, stamp(bodyOf(content)));
  if (lock) writes.set("flake.lock", printLock(lock));
  const manual = [...todos, ...uses, ...usesFromAbove(disk, renamedOutputs), ...advice.manual];
  return { from, writes, removals, renamedOutputs, manual, notes: [...move.notes, ...advice.notes] };
}

/** The project as it stands so far. More may be lifted afterwards. */
export function previewOf(move: Move): OpenWorkspace {
  move.settle();
  return workspaceAfter(move.old.disk, move.files());
}

function workspaceAfter(disk: Disk, { writes, removals }: Files): OpenWorkspace {
  const gone = ["flake.nix", ...removals].map((path) => [path, null] as const);
  return openWorkspace(openDisk(disk.root, new Map<string, string | null>([...gone, ...writes])));
}

/** Marks any Nix file of the flake that still names iogx: one that nothing reads, or one that could not be followed. */
function markLeftovers(move: Move, { writes, removals }: Files): void {
  const { disk } = move.old;
  if (!move.pins.iogx) return;
  const under = (folder: string): string[] =>
    disk.list(folder).flatMap((name) => {
      const path = posix.join(folder, name);
      return disk.kind(path) === "folder" && !disk.link(path) ? under(path) : name.endsWith(".nix") ? [path] : [];
    });
  const reached = new Set([...move.reached].map(({ path }) => path));
  for (const path of new Set([...under(move.folder), ...reached, ...writes.keys()])) {
    const text = writes.get(path) ?? disk.text(path)?.text;
    if (text === undefined || removals.includes(path) || path === "flake.nix" || path === move.pathOf("config"))
      continue;
    const name = Array.from(tokens(text)).find(
      ({ kind, start, end }) => kind === "name" && text.slice(start, end) === "iogx",
    );
    if (!name) continue;
    const problem =
      reached.has(path) || writes.has(path)
        ? "this file still uses the old flake library, in a way that could not be translated; rewrite that part"
        : "the flake does not read this file, which was written for the old flake library; delete it";
    writes.set(path, `# ${TODO}: ${problem}\n${text}`);
  }
}

function todosIn(file: string, text: string): ManualStep[] {
  return text.split("\n").flatMap((written, index) => {
    const [, message] = written.split(`${TODO}: `);
    return message === undefined ? [] : [{ file, line: index + 1, message: message.split(" */")[0]?.trim() ?? "" }];
  });
}

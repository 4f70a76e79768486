import { checkWorkspace } from "../check/check.ts";
import type { Diagnostic, Fix, TextEdit } from "../diagnostics/diagnostic.ts";
import { Refusal } from "../diagnostics/diagnostic.ts";
import { effectiveChanges, overlayOf } from "../files/changes.ts";
import type { Change, Plan } from "../files/plan.ts";
import { prepareGeneration } from "../generate/generate.ts";
import { applyEdits } from "../nix/edit.ts";
import type { Disk } from "../project/disk.ts";
import { openDisk } from "../project/open-disk.ts";
import { type OpenWorkspace, openWorkspace } from "../workspace/open.ts";

/** Mending one problem can bring another to light, such as a renamed option behind a byte-order mark. */
const MAX_ROUNDS = 10;

export interface Fixes {
  readonly plan: Plan;
  /** Files for git to track. */
  readonly untracked: readonly string[];
  readonly mended: readonly Diagnostic[];
}

/** Plans every certain fix, in memory. */
export function planFixes(original: OpenWorkspace): Fixes {
  let workspace = original;
  let plan: Change[] = [];
  const mended: Diagnostic[] = [];
  let fixable = certainlyFixable(workspace);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const { changes, applied } = mendTexts(workspace.disk, fixable);
    if (changes.length === 0) break;
    plan = effectiveChanges(original.disk, [...plan, ...changes]);
    mended.push(...applied);
    workspace = openWorkspace(openDisk(original.disk.root, overlayOf(plan)));
    fixable = certainlyFixable(workspace);
  }
  const stale = fixable.filter(({ fix }) => fix?.kind === "generate");
  const generated = stale.length > 0 ? generation(workspace) : undefined;
  const hidden = fixable.filter(({ fix }) => fix?.kind === "track");
  return {
    plan: [...plan, ...(generated ?? [])],
    untracked: hidden.flatMap(({ fix }) => (fix?.kind === "track" ? fix.paths : [])),
    mended: [...mended, ...hidden, ...(generated ? stale : [])],
  };
}

function certainlyFixable(workspace: OpenWorkspace): Diagnostic[] {
  return checkWorkspace(workspace).diagnostics.filter(({ fix }) => fix?.certain);
}

/** Undefined while other errors keep `generate` from running. The report that follows names them. */
function generation(workspace: OpenWorkspace): Plan | undefined {
  try {
    return prepareGeneration(workspace).plan;
  } catch (failure) {
    if (failure instanceof Refusal) return undefined;
    throw failure;
  }
}

/** What a `resave` fix writes, as UTF-8. */
export function resavedText(text: string, fix: Fix | undefined): string {
  return fix?.kind === "resave" && fix.changesLineEnds ? text.replace(/\r\n?/g, "\n") : text;
}

/** One round of fixes to texts. A fix that touches the same text as another waits for the next round. */
function mendTexts(disk: Disk, fixable: readonly Diagnostic[]): { changes: Change[]; applied: Diagnostic[] } {
  const texts = new Map<string, string>();
  const applied: Diagnostic[] = [];
  for (const diagnostic of fixable) {
    const file = diagnostic.fix?.kind === "resave" ? disk.text(diagnostic.fix.path) : undefined;
    // Which code page a file is in is a guess, and mending its line ends would write that guess down.
    if (!file || file.encoding === "latin-1") continue;
    texts.set(file.path, resavedText(texts.get(file.path) ?? file.text, diagnostic.fix));
    applied.push(diagnostic);
  }
  const editsByPath = new Map<string, TextEdit[]>();
  const isFree = ({ span: { source, start, end } }: TextEdit) =>
    !texts.has(source.path) &&
    // Writing a file of another encoding would change bytes that the fix has nothing to do with.
    disk.text(source.path)?.encoding.startsWith("utf-8") &&
    (editsByPath.get(source.path) ?? []).every(({ span }) => span.end < start || end < span.start);
  for (const diagnostic of fixable) {
    if (diagnostic.fix?.kind !== "edit" || !diagnostic.fix.edits.every(isFree)) continue;
    for (const edit of diagnostic.fix.edits) {
      editsByPath.set(edit.span.source.path, [...(editsByPath.get(edit.span.source.path) ?? []), edit]);
    }
    applied.push(diagnostic);
  }
  for (const [path, edits] of editsByPath) {
    const file = disk.text(path);
    if (file) texts.set(path, (file.encoding === "utf-8-bom" ? "\ufeff" : "") + applyEdits(file.text, edits));
  }
  const changes = [...texts].map(([path, text]): Change => ({ kind: "write", path, text }));
  return { changes: effectiveChanges(disk, changes), applied };
}

import { Refusal } from "../../diagnostics/diagnostic.ts";
import { FORMAT, fingerprintOf, isEdited, readStamp, stamp } from "../../flake/header.ts";
import { obstacles } from "../../flake/problems.ts";
import { generatedStatus } from "../../flake/status.ts";
import { requireSound } from "../../generate/generate.ts";
import type { OpenWorkspace } from "../../workspace/open.ts";
import type { ManualStep, Migration } from "../migration.ts";
import { CONFLICT_START, mergeTexts } from "./merge.ts";
import { findOriginal } from "./original.ts";

/** Brings the generated files of any release up to date. Untouched ones are replaced, and edited ones merged. */
export function migrateOwnFormat(workspace: OpenWorkspace): Migration {
  const { disk } = workspace;
  const due = generatedStatus(workspace).filter(({ state }) => state !== "current");
  const refused = obstacles(
    disk,
    due.filter(({ state }) => state === "foreign" || state === "newer-format"),
  );
  if (refused.length > 0) throw new Refusal(...refused);
  if (due.length > 0) requireSound(workspace);

  const writes = new Map<string, string>();
  const removals: string[] = [];
  const manual: ManualStep[] = [];
  const edited: string[] = [];
  let format = FORMAT;
  for (const { path, body } of due) {
    const saved = readStamp(disk.text(path)?.text ?? "");
    format = Math.min(format, saved?.format ?? FORMAT);
    if (!saved || !isEdited(saved)) {
      if (body === undefined) removals.push(path);
      else writes.set(path, stamp(body));
    } else if (body === undefined) {
      manual.push({ file: path, line: 1, message: "this file is no longer used: move your edits, then delete it" });
    } else {
      edited.push(path);
      if (saved.format === FORMAT && saved.fingerprint === fingerprintOf(body)) continue;
      const text = stamp(body, mergeTexts(saved.body, findOriginal(disk.root, path, saved, body), body));
      writes.set(path, text);
      manual.push(...conflictsIn(path, text));
    }
  }
  const notes = edited.map(
    (path) =>
      `${path} keeps your edits. \`iog-flake explain generated/edited\` says how to have \`check\` accept them.`,
  );
  return { from: `iog-flake-${format}`, writes, removals, renamedOutputs: [], manual, notes };
}

function conflictsIn(file: string, text: string): ManualStep[] {
  const message = "your edit conflicts with the new text: keep what you need, and remove the markers";
  return text
    .split("\n")
    .flatMap((line, index) => (line === CONFLICT_START ? [{ file, line: index + 1, message }] : []));
}

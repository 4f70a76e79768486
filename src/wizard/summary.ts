/** What the wizard says about a plan, as lines of text. */
import { posix } from "node:path";
import { printable } from "../diagnostics/render/printable.ts";
import { shellWord } from "../diagnostics/shell-word.ts";
import type { Disk } from "../project/disk.ts";
import type { NextStep, Part, Proposal } from "./draft.ts";
import type { Answer } from "./interview.ts";

type Row = readonly [subject: string, remark: string];

/** A folder with more files than this is shown as one line. */
const FEW_FILES = 3;

/** A line for each file, marked as in a diff: `+` new, `~` changed, `-` removed. */
export function describePlan({ parts, disk }: Proposal, width: number): string[] {
  return aligned(
    parts.flatMap((part) => rowsOf(part, disk)),
    width,
  );
}

function rowsOf({ changes, purpose }: Part, disk: Disk): Row[] {
  const groups = new Map<string, string[]>();
  for (const { kind, path } of changes) {
    const mark = kind === "remove" ? "-" : disk.kind(path) ? "~" : "+";
    const folder = /^.*\/iog-flake(?=\/)/.exec(path)?.[0] ?? posix.dirname(path);
    const group = `${mark} ${folder}/`;
    groups.set(group, [...(groups.get(group) ?? []), `${mark} ${path}`]);
  }
  return [...groups].flatMap(([group, files]): Row[] =>
    files.length > FEW_FILES && !group.endsWith(" ./")
      ? [[group, `${files.length} files, ${purpose}`]]
      : files.map((file) => [file, purpose]),
  );
}

export function describeSteps(steps: readonly NextStep[], width: number): string[] {
  const unique = new Map(steps.map(({ command, purpose }) => [command, purpose && `# ${purpose}`]));
  return aligned([...unique], width);
}

/** Two columns. On a screen too narrow for them, the remarks are left out. */
function aligned(rows: readonly Row[], width: number): string[] {
  const plain = rows.map(([subject, remark]): Row => [printable(subject), printable(remark)]);
  const edge = Math.max(0, ...plain.filter(([, remark]) => remark).map(([subject]) => subject.length));
  const lines = plain.map(([subject, remark]) => `${subject.padEnd(edge)}  ${remark}`.trimEnd());
  const fits = lines.every((line, index) => line.length <= width || !plain[index]?.[1]);
  return fits ? lines : plain.map(([subject]) => subject);
}

/** A folder as a command's argument, which must not look like a flag. */
export function folderWord(folder: string): string {
  return shellWord(folder.startsWith("-") ? `./${folder}` : folder);
}

/** The command that makes the same project without asking. */
export function replayCommand(folder: string | undefined, decisions: ReadonlyMap<string, Answer>): string {
  const flags = [...decisions].map(([flag, answer]) => {
    if (typeof answer === "boolean") return answer ? `--${flag}` : `--no-${flag}`;
    const value = typeof answer === "string" ? answer : answer.join(",");
    return `--${flag}${value.startsWith("-") ? "=" : " "}${shellWord(value)}`;
  });
  return ["create-iog-flake", ...(folder === undefined ? [] : [folderWord(folder)]), "--yes", ...flags].join(" ");
}

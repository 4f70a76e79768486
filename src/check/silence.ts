import type { Workspace } from "../components/workspace.ts";
import { type Diagnostic, warning } from "../diagnostics/diagnostic.ts";
import { lineStarts, positionAt, type Source, type Span } from "../diagnostics/source.ts";
import { isFundamental } from "./levels.ts";
import { unknownRule } from "./tool-settings.ts";

/** `# iog-flake: ignore CODE, CODE (any reason)`, or the same after Cabal's `--`. */
const COMMENT = /(?:#|--)[ \t]*iog-flake:[ \t]*ignore\b((?:[ \t,]+[\w-]+\/[\w-]+)*)/g;
const ONLY_A_COMMENT = /^[ \t]*(#|--)/;

interface Silencer {
  readonly code: string;
  readonly span: Span;
  /** The line that it speaks of: its own, or else the next one that is not a comment. */
  readonly line: number;
  used: boolean;
}

export function silencingComment(code: string, path: string): string {
  return `${/\.cabal$|(^|\/)cabal\.[^/]*$|\.project$/.test(path) ? "--" : "#"} iog-flake: ignore ${code}`;
}

/**
 * Takes out the findings that a comment silences. `isPartial` says that some rules did not run, so that a comment
 * which silenced nothing may still be needed.
 */
export function withoutSilenced(found: readonly Diagnostic[], workspace: Workspace, isPartial: boolean): Diagnostic[] {
  const all: Silencer[] = [];
  const byPath = new Map<string, Map<string, Silencer>>();
  /** The first silencer for each code, and for each code and line. */
  const silencersOf = (path: string) => {
    const known = byPath.get(path);
    if (known) return known;
    const first = new Map<string, Silencer>();
    const source = workspace.disk.text(path);
    for (const silencer of source?.text.includes("iog-flake:") ? readSilencers(source) : []) {
      all.push(silencer);
      for (const key of [silencer.code, `${silencer.code} ${silencer.line}`]) {
        if (!first.has(key)) first.set(key, silencer);
      }
    }
    byPath.set(path, first);
    return first;
  };
  const kept = found.filter((diagnostic) => {
    if (isFundamental(diagnostic)) return true;
    const { code } = diagnostic;
    const { source, start } = diagnostic.span;
    const silencers = silencersOf(source.path);
    if (!silencers.has(code)) return true;
    // A finding about a whole file has no line, so a comment anywhere in the file speaks of it.
    const silencer = silencers.get(source.text === "" ? code : `${code} ${positionAt(source, start).line}`);
    if (silencer) silencer.used = true;
    return !silencer;
  });
  for (const { source } of workspace.read.nixFiles) silencersOf(source.path);
  const mayBeNeeded = isPartial || found.some(isFundamental);
  return [...kept, ...all.flatMap((silencer) => checkSilencer(silencer, mayBeNeeded))];
}

function checkSilencer({ code, span, used }: Silencer, mayBeNeeded: boolean): Diagnostic[] {
  if (used) return [];
  if (code === "") {
    const help = "name the code that `check` printed, as in `iog-flake: ignore git/untracked`";
    return [warning("check/unused-comment", span, "this comment names no code, so it silences nothing", help)];
  }
  const unknown = unknownRule(code, span);
  if (unknown) return [unknown];
  if (mayBeNeeded || code.startsWith("deep/")) return [];
  const help = "remove it, or put it on the line of the finding or right above that line";
  return [warning("check/unused-comment", span, `there is no \`${code}\` here to silence`, help)];
}

function readSilencers(source: Source): Silencer[] {
  const starts = lineStarts(source);
  const isComment = (line: number) =>
    line <= starts.length && ONLY_A_COMMENT.test(source.text.slice(starts[line - 1], starts[line]));
  let line = 0;
  return [...source.text.matchAll(COMMENT)].flatMap(({ 0: whole, 1: codes = "", index }) => {
    // Comments in a row speak of the same line.
    line = Math.max(line, positionAt(source, index).line);
    while (isComment(line)) line++;
    const span = { source, start: index, end: index + whole.length };
    return (codes.match(/[\w/-]+/g) ?? [""]).map((code) => ({ code, span, line, used: false }));
  });
}

import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { type Source, type Span, textOf } from "../../diagnostics/source.ts";
import type { Setting } from "../../options/setting.ts";
import type { Disk } from "../../project/disk.ts";
import { addSetting, addStanza, emptySettings } from "../../project/haskell/cabal-settings.ts";
import { walkBranches } from "../../project/haskell/condition.ts";
import { parseFields } from "../../project/haskell/fields.ts";
import type { CabalSettings, Condition, HaskellProject } from "../../project/haskell/model.ts";

/** All that haskell.nix gives to cabal: the project file, and then the freeze file and the local lines. */
export interface ProjectText extends CabalSettings {
  /** False when there may be more than was read. */
  readonly complete: boolean;
}

/** The value of a Nix string, read as a file. */
interface Embedded extends Source {
  readonly origin: Span;
}

export function projectTextOf(
  disk: Disk,
  project: HaskellProject,
  companions: readonly string[],
  argument: (name: string) => Setting[],
): ProjectText {
  let complete = project.complete;
  const files = companions.flatMap((path) => disk.text(path) ?? []);
  const sources = new Map<Source | Embedded, Condition[]>(files.map((file) => [file, []]));
  for (const { raw, certain } of [...argument("cabalProjectFreeze"), ...argument("cabalProjectLocal")]) {
    if (raw?.kind === "string") {
      const embedded = { path: raw.span.source.path, text: raw.value, origin: raw.span };
      sources.set(embedded, certain ? [] : [{ kind: "unknown" }]);
    } else complete = false;
  }
  if (sources.size === 0) return { ...project.cabal, complete };

  const settings = emptySettings();
  for (const name of Object.keys(settings) as (keyof CabalSettings)[]) {
    Object.assign(settings, { [name]: [...project.cabal[name]] });
  }
  for (const [source, around] of sources) {
    const { entries, problem } = parseFields(source);
    if (problem) complete = false;
    walkBranches(entries, around, (entry, conditions) => {
      if (entry.kind === "section") addStanza(settings, entry, conditions);
      else if (entry.name === "import") complete = false;
      else addSetting(settings, entry, conditions);
    });
  }
  return { ...settings, complete };
}

/** Moves a diagnostic about the text of a Nix string into the file that has the string. Its fix cannot go along. */
export function placedInFile(diagnostic: Diagnostic): Diagnostic {
  const { span, fix: _, ...rest } = diagnostic;
  if (!("origin" in span.source)) return diagnostic;
  const { origin } = span.source as Embedded;
  const [line = ""] = textOf(span).split("\n");
  const skipped = span.source.text.slice(0, span.start).split(line).length;
  const pieces = textOf(origin).split(line);
  if (line === "" || pieces.length <= skipped) return { ...rest, span: origin };
  const start = origin.start + pieces.slice(0, skipped).join(line).length;
  return { ...rest, span: { source: origin.source, start, end: start + line.length } };
}

import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.ts";
import type { Disk, TextFile } from "../disk.ts";
import { saveAsUtf8 } from "../saved-form.ts";

/** What one reading of a project gathers on its way. */
export interface Reading {
  readonly disk: Disk;
  readonly diagnostics: Diagnostic[];
  complete: boolean;
}

/** The file's text. One that is there but cannot be read, or that cabal or stack could not decode, is reported. */
export function readText(reading: Reading, path: string): TextFile | undefined {
  const result = reading.disk.read(path);
  if (result.kind === "text") {
    const problem = encodingProblem(result.file);
    if (problem) reading.diagnostics.push(problem);
    return result.file;
  }
  if (result.kind === "unreadable") reading.diagnostics.push(result.problem);
  reading.complete = false;
  return undefined;
}

export function isYaml(path: string): boolean {
  const lower = path.toLowerCase();
  return lower.endsWith(".yaml") || lower.endsWith(".yml");
}

export function encodingProblem(file: TextFile): Diagnostic | undefined {
  const { encoding, path } = file;
  if (encoding === "utf-8") return undefined;
  const span = { source: file, start: 0, end: 0 };
  const help = "save it as UTF-8 with no byte-order mark";
  const fix = saveAsUtf8(file);
  const utf16 = encoding === "utf-16le" || encoding === "utf-16be";
  if (isYaml(path)) {
    if (utf16) return warning("stack/encoding", span, "this file is saved as UTF-16, which Nix cannot read", help, fix);
    if (encoding !== "latin-1") return undefined;
    return error("stack/encoding", span, "this file is not valid UTF-8, so stack and hpack refuse it", help, fix);
  }
  if (utf16) return error("cabal/encoding", span, "this file is saved as UTF-16, which cabal cannot read", help, fix);
  if (path.endsWith(".cabal")) return undefined;
  const cause = encoding === "latin-1" ? "is not valid UTF-8" : "starts with a byte-order mark";
  return warning("cabal/encoding", span, `this project file ${cause}, which older versions of cabal refuse`, help, fix);
}

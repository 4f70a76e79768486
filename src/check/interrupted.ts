import { type Diagnostic, warning } from "../diagnostics/diagnostic.ts";
import { wholeFile } from "../diagnostics/source.ts";
import type { Disk } from "../project/disk.ts";

/** A journal that is still pending explains whatever else is wrong with the project. See src/files/journal.ts. */
export function checkInterrupted(disk: Disk): Diagnostic[] {
  const run = disk.list(".").find((name) => name.startsWith(".iog-flake-run-") && disk.kind(`${name}/pending`));
  if (run === undefined) return [];
  const message = "a command that writes has stopped half way, or is still running";
  return [warning("files/interrupted", wholeFile(run), message, "run that command again: it first undoes the half")];
}

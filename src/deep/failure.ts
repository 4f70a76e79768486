import type { ValuePath } from "./probe.ts";

export interface NixPosition {
  readonly file: string;
  readonly line: number;
  /** In bytes. */
  readonly column: number;
}

/** What Nix printed when a probe failed. */
export interface NixFailure {
  /** The value that was being forced. Empty when the flake itself failed. */
  readonly path: ValuePath;
  readonly message: string;
  /** Nix's own hint, where it gives one. */
  readonly hint: string | undefined;
  /** From the innermost outwards. */
  readonly positions: readonly NixPosition[];
  /** The value cannot be known without building something. */
  readonly needsBuild: boolean;
}

export function readFailure(printed: string): NixFailure {
  const last = [...printed.matchAll(/^trace: iog-flake forces (.*)$/gm)].at(-1);
  const report = printed.slice(last ? last.index + last[0].length : 0);
  // A trace ends with the error itself. Lines of quoted source start with their number.
  const final = [...report.matchAll(/^ *error: *(?=\S)/gm)].at(-1);
  const [message = ""] = report
    .slice(final ? final.index + final[0].length : 0)
    .trim()
    .split(/\n\s*\n|\n\s*at \S.*:\d+:\d+:|\n\s*Did you mean/);
  const positions = [...report.matchAll(/^\s*at (\/.*):(\d+):(\d+):?$/gm)].map(([, file = "", line, column]) => ({
    file,
    line: Number(line),
    column: Number(column),
  }));
  return {
    path: JSON.parse(last?.[1] ?? "[]") as ValuePath,
    message: message.replace(/\s+/g, " ").slice(0, 600),
    hint: /^\s*(Did you mean .*)$/m.exec(report)?.[1],
    positions: positions.reverse(),
    needsBuild: message.includes("allow-import-from-derivation"),
  };
}

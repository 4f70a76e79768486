import { type Report, reportOf } from "../check/check.ts";
import type { SettingsFile } from "../components/workspace.ts";
import { type Diagnostic, error, warning } from "../diagnostics/diagnostic.ts";
import { wholeFile } from "../diagnostics/source.ts";
import { askNix, nearestSystem, withFlakes } from "../machine/nix.ts";
import type { OpenWorkspace } from "../workspace/open.ts";
import { type NixFailure, readFailure } from "./failure.ts";
import { placeOf } from "./place.ts";
import { printProbe, type ValuePath } from "./probe.ts";

/** Nix stops at its first error, so each failing value costs one more run. */
const MAX_RUNS = 30;

const evaluate = [
  ...withFlakes,
  ...["eval", "--impure", "--show-trace", "--option", "allow-import-from-derivation", "false", "--file", "-"],
];

interface Findings {
  readonly diagnostics: readonly Diagnostic[];
  /** How many of the values that were undecided Nix has worked out. */
  readonly decided: number;
}

/** Adds to a report what the installed Nix finds in the declarative files, for this computer's system. It builds nothing. */
export function checkDeeply(workspace: OpenWorkspace, earlier: Report): Report {
  const { diagnostics, decided } = forceValues(workspace);
  const report = reportOf(workspace, [...earlier.diagnostics, ...diagnostics], true);
  const { valuesChecked, valuesUndecided } = report.summary;
  const counts = { valuesChecked: valuesChecked + decided, valuesUndecided: valuesUndecided - decided };
  return { ...report, summary: { ...report.summary, ...counts } };
}

function forceValues(workspace: OpenWorkspace): Findings {
  const files = workspace.read.settingsFiles.filter(
    (file) => file.syntax && file.settings.get("enable").value !== false,
  );
  const system = nearestSystem(workspace.systems);
  const diagnostics: Diagnostic[] = [];
  const failed: ValuePath[] = [];
  const unbuilt: ValuePath[] = [];
  for (let run = 0; run < MAX_RUNS; run++) {
    const input = printProbe(workspace, files, system, [...failed, ...unbuilt]);
    const answer = askNix(evaluate, { cwd: workspace.disk.root, input });
    if (!answer) return { diagnostics: [noNix], decided: 0 };
    if (answer.succeeded) return { diagnostics, decided: countDecided(files, unbuilt) };
    const failure = readFailure(answer.errors);
    const file = files.find(({ path }) => path === failure.path[0]);
    if (!file) return { diagnostics: [...diagnostics, flakeFailure(failure)], decided: 0 };
    if (failure.needsBuild) {
      // An option's values are mostly alike, so the second that needs a build stands for the rest.
      const option = failure.path.slice(0, 2);
      unbuilt.push(unbuilt.some((path) => startsWith(path, option)) ? option : failure.path);
      continue;
    }
    failed.push(failure.path);
    const found = valueFailure(failure, file, workspace);
    // What fails for every value, such as an overlay, is one problem.
    if (diagnostics.some((earlier) => isSame(earlier, found))) failed.push(failure.path.slice(0, 2));
    else diagnostics.push(found);
  }
  return { diagnostics: [...diagnostics, gaveUp], decided: 0 };
}

function isSame(a: Diagnostic, b: Diagnostic): boolean {
  return a.message === b.message && a.span.source.path === b.span.source.path && a.span.start === b.span.start;
}

function valueFailure(failure: NixFailure, file: SettingsFile, workspace: OpenWorkspace): Diagnostic {
  const message = failure.message.replace(`${file.path}: `, "");
  const hint = failure.hint?.replace(/^D/, "d");
  const help = hint ?? helpFor(message);
  return error("deep/nix-error", placeOf(failure, file, workspace), message, help);
}

function helpFor(message: string): string {
  if (/unfree license/.test(message)) return "allow it with `nixpkgs.config.allowUnfree = true;` in config.nix";
  if (/not available on the requested hostPlatform/.test(message)) {
    return "ask for it only where it exists, as in `lib.optionals pkgs.stdenv.hostPlatform.isLinux [ … ]`";
  }
  if (/nixpkgs does not have|^attribute .* missing/.test(message)) {
    return "correct the name; `nix search nixpkgs WORD` finds a package's";
  }
  return "correct this value; the message is Nix's own";
}

function flakeFailure({ message }: NixFailure): Diagnostic {
  const help = "run `nix flake metadata` to see more; `iog-flake doctor` checks Nix's set-up";
  return error("deep/flake-failed", wholeFile("flake.nix"), `Nix cannot load the flake: ${message}`, help);
}

function startsWith(path: ValuePath, start: ValuePath): boolean {
  return start.every((step, index) => path[index] === step);
}

function countDecided(files: readonly SettingsFile[], unbuilt: readonly ValuePath[]): number {
  const paths = files.flatMap((file) => file.validate().undecided.map(({ path }) => [file.path, ...path]));
  return paths.filter((path) => !unbuilt.some((one) => startsWith(path, one) || startsWith(one, path))).length;
}

const noNix = error(
  "deep/no-nix",
  wholeFile("flake.nix"),
  "`--deep` needs Nix, which is not installed or not on the PATH",
  "install Nix, or run `iog-flake check` without `--deep`",
);

const gaveUp = warning(
  "deep/unfinished",
  wholeFile("flake.nix"),
  `Nix was asked ${MAX_RUNS} times, and more values are left`,
  "mend the problems above, and run it again",
);

import { type Diagnostic, error, replaceWith, warning } from "../../../diagnostics/diagnostic.ts";
import { listed, nearest } from "../../../diagnostics/nearest.ts";
import { type Span, textOf } from "../../../diagnostics/source.ts";
import { compareVersions } from "../../../project/haskell/version.ts";
import { config } from "../../config/index.ts";
import type { Workspace } from "../../workspace.ts";
import {
  allSeries,
  currentSeries,
  type Release,
  releasesOf,
  retirementDay,
  type Series,
  seriesOf,
  tablesAsOf,
  usualSpelling,
  versionOfCompiler,
} from "../compilers.ts";
import { namedCompilers } from "../matrix.ts";
import { rawArgumentsOf } from "../raw-modules.ts";
import type { ProjectSettings } from "../schema.ts";
import { type Pin, pinOf } from "./pin.ts";

const update = "`nix flake update haskell-nix hackage`";

/** Whether the flake's haskell.nix has each compiler. */
export function checkCompilers(settings: ProjectSettings, workspace: Workspace): Diagnostic[] {
  const selections = rawArgumentsOf(settings).map((raw) => raw.get("compilerSelection"));
  if (selections.some(({ given }) => given)) return [];
  const overlays = workspace.settingsOf(config)?.get("nixpkgs").get("overlays");
  const mayAddCompilers = overlays?.items().some(({ span }) => /compiler|ghc/.test(textOf(span))) ?? false;

  const pin = pinOf(workspace);
  return namedCompilers(settings)
    .flatMap(({ name, span }) => checkCompiler(name, span, pin) ?? [])
    .map((found) => (mayAddCompilers ? { ...found, severity: "warning" } : found));
}

function checkCompiler(name: string, span: Span, pin: Pin): Diagnostic | undefined {
  const series = seriesOf(name);
  // Snapshots of GHC's own branches come and go.
  if (series?.alias !== name && /^ghc(9\d+X|915|\d{3,4}20\d{6})(llvm)?$/.test(name)) return undefined;
  const [first] = releasesOf(name);
  if (!series || !first) return checkUnknown(name, span, pin);

  if (!currentSeries.includes(series) && !keepsOldCompilers(pin)) {
    const message = `\`${name}\` is retired: haskell.nix has had no GHC before 9.6 since October 2025`;
    const help = "use `ghc96` or later, or pin an older haskell.nix under `inputs` in config.nix";
    return error("haskell-project/retired-compiler", span, message, help, rename(span, "ghc96"));
  }
  if (pin.kind === "unknown") return undefined;
  const arrived = (release: Release) => pin.kind !== "locked" || release.arrived <= pin.day;
  const newest = series.releases.findLast(arrived);
  if (!arrived(first) && pin.kind === "locked") {
    const message = `\`${name}\` reached haskell.nix on ${first.arrived}, but flake.lock has it as of ${pin.day}`;
    const help = `run ${update}${newest ? `, or use \`${series.alias}\`` : ""}`;
    // A branch of haskell.nix may have had it a little sooner.
    const isClose = Date.parse(first.arrived) - Date.parse(pin.day) < 45 * 86_400_000;
    return (isClose ? warning : error)("haskell-project/compiler-too-new", span, message, help);
  }
  if (!newest || first.name !== name.replace("llvm", "") || first === newest) return undefined;
  const message = `\`${name}\` is not the newest release of its series, so Nix may have to build it, for hours`;
  const help = `use \`${series.alias}\`, which stands for \`${newest.name}\``;
  return warning("haskell-project/uncached-compiler", span, message, help, rename(span, series.alias));
}

function keepsOldCompilers(pin: Pin): boolean {
  return pin.kind === "unknown" || (pin.kind === "locked" && pin.day < retirementDay);
}

function checkUnknown(name: string, span: Span, pin: Pin): Diagnostic {
  const offered: readonly Series[] = keepsOldCompilers(pin) ? allSeries : currentSeries;
  const aliases = offered.map(({ alias }) => alias);
  const spelled = usualSpelling(name);
  const meant = releasesOf(spelled).length > 0 ? spelled : (seriesOf(spelled)?.alias ?? nearest(spelled, aliases, 1));
  const choices = `choose from ${listed(currentSeries.map(({ alias }) => alias))}`;
  const help = meant ? `the closest compiler is \`${meant}\`` : choices;
  const fix = meant === undefined ? undefined : rename(span, meant);
  const code = "haskell-project/unknown-compiler";
  if (!mayExist(name, pin)) return error(code, span, `haskell.nix has no compiler \`${name}\``, help, fix);
  const message = `haskell.nix had no compiler \`${name}\` on ${tablesAsOf}`;
  return warning(code, span, message, `if it has been added since, all is well; otherwise ${choices}`, fix);
}

/** Whether a haskell.nix that the tables do not describe could have it: the next few releases and series. */
function mayExist(name: string, pin: Pin): boolean {
  const [major = 0, minor = 1, patch = 1] = versionOfCompiler(name) ?? [];
  if (minor % 2 === 1 || patch === 0 || (pin.kind === "locked" && pin.day <= tablesAsOf)) return false;
  const series = seriesOf(name);
  if (!series) return compareVersions([major, minor], currentSeries.at(-1)?.version ?? []) > 0;
  const last = series.releases.at(-1)?.version[2] ?? 0;
  const isMaintained = pin.kind !== "newest" || currentSeries.slice(-3).includes(series);
  return isMaintained && currentSeries.includes(series) && patch > last && patch <= last + 2;
}

function rename(span: Span, name: string) {
  return textOf(span).startsWith('"') ? replaceWith(span, `"${name}"`, `write "${name}"`, false) : undefined;
}

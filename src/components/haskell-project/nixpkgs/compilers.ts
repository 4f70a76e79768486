import { type Diagnostic, error, replaceWith, warning } from "../../../diagnostics/diagnostic.ts";
import { listed } from "../../../diagnostics/nearest.ts";
import type { Setting } from "../../../options/setting.ts";
import { resolveInput } from "../../../project/lock.ts";
import { config } from "../../config/index.ts";
import type { Workspace } from "../../workspace.ts";
import { usualSpelling, versionOfCompiler } from "../compilers.ts";
import type { ProjectSettings } from "../schema.ts";

/** The sets of `haskell.packages` in nixpkgs of July 2026. A series' name stays, but those of releases come and go. */
const series = ["ghc94", "ghc96", "ghc98", "ghc910", "ghc912", "ghc914"];
const releases = ["ghc948", "ghc967", "ghc984", "ghc9103", "ghc9123", "ghc9124", "ghc9141", "ghcHEAD"];

/** From this time on, nixpkgs throws for any GHC before 9.4. */
const retirement = Date.parse("2025-10-01") / 1000;

export function checkCompilers(settings: ProjectSettings, workspace: Workspace): Diagnostic[] {
  const ofVariants = settings
    .get("variants")
    .entries()
    .flatMap(([, variant]) => variant.get("compiler").branches());
  return [...settings.get("compilers").items(), ...ofVariants].flatMap((name) => checkName(name, workspace) ?? []);
}

function checkName({ value: name, span }: Setting<string | undefined>, workspace: Workspace): Diagnostic | undefined {
  if (name === undefined || series.includes(name) || releases.includes(name)) return undefined;
  const version = versionOfCompiler(name);
  const [major = 0, minor = 0] = versionOfCompiler(usualSpelling(name)) ?? [];
  const meant = series.find((alias) => alias === `ghc${major}${minor}`);
  const help = meant ? `write \`${meant}\`` : `choose from ${listed(series)}`;
  const fix = meant ? replaceWith(span, `"${meant}"`, help, false) : undefined;

  const isRetired = version !== undefined && (major < 9 || (major === 9 && minor < 4));
  const age = nixpkgsAge(workspace);
  if (isRetired && age === "old") return undefined;
  const isMisspelt = name.endsWith("llvm") || (version === undefined && usualSpelling(name) !== name);
  // An overlay or another revision may define any name.
  const isCertain = !hasOverlays(workspace) && (isMisspelt || (isRetired && age === "recent"));
  const message = `nixpkgs ${isCertain ? "has no" : "may not have the"} compiler \`${name}\``;
  return (isCertain ? error : warning)("nixpkgs/unknown-compiler", span, message, help, fix);
}

function nixpkgsAge({ lock, inputs }: Workspace): "old" | "recent" | undefined {
  const locked = lock && resolveInput(lock, ["nixpkgs"])?.node.locked?.lastModified;
  if (typeof locked === "number" && locked < retirement) return "old";
  // A stable branch is young by its date, but keeps its old compilers.
  return inputs.nixpkgs?.url?.endsWith("-unstable") ? "recent" : undefined;
}

function hasOverlays(workspace: Workspace): boolean {
  const overlays = workspace.settingsOf(config)?.get("nixpkgs").get("overlays");
  return overlays !== undefined && (!overlays.complete || overlays.items().length > 0);
}

import { untrackedFiles } from "../components/tracked.ts";
import { type Diagnostic, error, warning } from "../diagnostics/diagnostic.ts";
import { wholeFile } from "../diagnostics/source.ts";
import { obstacles, outOfDate, regenerate } from "../flake/problems.ts";
import { type GeneratedFile, generatedStatus, isEditOfCurrent } from "../flake/status.ts";
import { generatedFolder, type OpenWorkspace } from "../workspace/open.ts";
import { keepsEdits } from "./levels.ts";

const SPOILS_WIRING = /^(syntax|eval|limit|files|settings|config)\/|\/(not-literal|misnamed-file)$/;

/** Whether the generated files are what `generate` would write, and visible to Nix. */
export function checkGenerated(workspace: OpenWorkspace, earlier: readonly Diagnostic[]): Diagnostic[] {
  const { disk } = workspace;
  if (!disk.kind("flake.nix") && !disk.kind(generatedFolder(workspace.tool))) {
    return [
      warning(
        "generated/not-yet",
        wholeFile("flake.nix"),
        "flake.nix has not been generated yet",
        regenerate.title,
        regenerate,
      ),
    ];
  }
  const all = generatedStatus(workspace);
  const files = all.filter(({ state }) => state !== "current");
  const present = all
    .filter(({ state, body }) => state === "current" || (state !== "missing" && body !== undefined))
    .map(({ path }) => path);
  const found = [...obstacles(disk, files), ...untrackedFiles(workspace, present), ...behindEdits(workspace, files)];
  const hasOtherFormat = files.some(({ state }) => state.endsWith("-format"));
  return hasOtherFormat || isWiringInDoubt(workspace, earlier) ? found : [...found, ...outOfDate(disk, files)];
}

/** A project that keeps its edits no longer hears of them, but must still hear when there is more to merge. */
function behindEdits({ disk, tool }: OpenWorkspace, files: readonly GeneratedFile[]): Diagnostic[] {
  const behind = keepsEdits(tool) && files.find((file) => file.state === "edited" && !isEditOfCurrent(disk, file));
  if (!behind) return [];
  const help = "run `iog-flake upgrade` to merge the changes with your edits";
  return [error("generated/stale", wholeFile(behind.path), `${behind.path} is out of date`, help)];
}

/** A mistake in what the files are generated from would make them look stale, and be reported twice. */
function isWiringInDoubt(workspace: OpenWorkspace, earlier: readonly Diagnostic[]): boolean {
  const all = [...workspace.toolResult.diagnostics, ...workspace.read.diagnostics, ...earlier];
  if (all.some(({ code, severity }) => severity === "error" && SPOILS_WIRING.test(code))) return true;
  const wired = workspace.components.filter(({ options }) =>
    Object.values(options.options).some(({ literal }) => literal),
  );
  return wired.some((component) => workspace.fileOf(component).validate().diagnostics.length > 0);
}

import { type Diagnostic, error } from "../../diagnostics/diagnostic.ts";
import type { Setting } from "../../options/setting.ts";
import type { Workspace } from "../workspace.ts";
import { checkBash } from "./bash-rules.ts";
import { checkComposition } from "./composition-rules.ts";
import { checkHaskellSide } from "./haskell-rules.ts";
import { checkReleases } from "./language-rules.ts";
import { composeShells, type Part, type Shell } from "./parts.ts";
import { checkTools } from "./tool-rules.ts";

export function checkShell(settings: Setting<Shell>, workspace: Workspace): Diagnostic[] {
  const shells = composeShells(settings, workspace);
  const found = [
    ...checkComposition(shells, workspace),
    ...shells.flatMap((shell) => [
      ...checkHaskellSide(shell, workspace),
      ...checkTools(shell, workspace),
      ...checkReleases(shell),
      ...shell.parts.flatMap((part) => [...checkBash(part, workspace), ...checkFolderImports(part, workspace)]),
    ]),
  ];
  // A file that several shells import has been looked at for each of them.
  const byPlace = found.map((one) => [`${one.code} ${one.span.source.path} ${one.span.start}`, one] as const);
  return [...new Map(byPlace.reverse()).values()].reverse();
}

function checkFolderImports({ contents }: Part, { disk }: Workspace): Diagnostic[] {
  return contents
    .get("imports")
    .items()
    .filter(({ value }) => value !== undefined && disk.kind(value) === "folder" && !disk.kind(`${value}/default.nix`))
    .map(({ value, span }) =>
      error("shell/import-folder", span, `\`${value}\` is a folder with no default.nix`, "name each file to import"),
    );
}

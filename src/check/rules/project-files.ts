import { error, warning } from "../../diagnostics/diagnostic.ts";
import { wholeFile } from "../../diagnostics/source.ts";
import { parseFields } from "../../project/haskell/fields.ts";
import { isUrl } from "../../project/haskell/packages.ts";
import { encodingProblem } from "../../project/haskell/reading.ts";
import { companionsOf, definitionsOf } from "../subject/builds.ts";
import { COMPANIONS_UNREAD_SINCE } from "../subject/hand-written.ts";
import { perHaskellNixBuild } from "../subject/subject.ts";

/** The planner has no network, and no files but those of the packages. A generated flake inlines what it can. */
export const imports = perHaskellNixBuild(({ project, argument }, { workspace }) =>
  project.cabal.imports.flatMap(({ value, span, path, conditions }) => {
    const report = conditions.length === 0 && argument("materialized").length === 0 ? error : warning;
    if (isUrl(value)) {
      if (workspace.adopted && definitionsOf(argument("inputMap"), value).length > 0) return [];
      const help = workspace.adopted
        ? "save the file in the project, and import that"
        : "save the file in the project under a name that ends in `.cabal`, and import that";
      return report("haskell-nix/import", span, "haskell.nix plans with no network, so it cannot fetch this", help);
    }
    // Cabal stops at the project file's own import, and a missing file has been reported.
    const isReached = span.source.path === project.projectFile || span.source.path.endsWith(".cabal");
    if (workspace.adopted || !isReached || !path || path.endsWith(".cabal") || !workspace.disk.kind(path)) return [];
    const help = "move its lines here, or give it a name that ends in `.cabal`";
    return report("haskell-nix/import", span, "haskell.nix does not give this file to cabal", help);
  }),
);

/** Cabal refuses in the freeze file and the local file what it refuses in the project file. */
export const faultyCompanions = perHaskellNixBuild(({ project }, { workspace }) =>
  companionsOf(workspace, project).flatMap((path) => {
    const file = workspace.disk.text(path);
    return file ? [encodingProblem(file) ?? [], parseFields(file).problem ?? []].flat() : [];
  }),
);

/** A generated flake hands both files over itself. */
export const unreadCompanions = perHaskellNixBuild(({ project, argument }, { workspace, pins }) => {
  if (workspace.adopted || !pins.haskellNix || pins.haskellNixIsBefore(COMPANIONS_UNREAD_SINCE)) return [];
  return companionsOf(workspace, project).flatMap((path) => {
    const name = path.endsWith(".freeze") ? "cabalProjectFreeze" : "cabalProjectLocal";
    // Outside git, a local file is most likely private.
    if (argument(name).length > 0 || (name === "cabalProjectLocal" && !workspace.git)) return [];
    const message = `haskell.nix no longer reads ${path} by itself, so Nix and cabal may plan differently`;
    const help = `give it to the project as \`${name}\`, with \`builtins.readFile\``;
    return warning("haskell-nix/unread-file", wholeFile(path), message, help);
  });
});

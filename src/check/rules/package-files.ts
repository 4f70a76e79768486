import { isVisible } from "../../components/tracked.ts";
import { error, warning } from "../../diagnostics/diagnostic.ts";
import { baseName } from "../../project/haskell/glob.ts";
import { perBuild, perHaskellNixBuild } from "../subject/subject.ts";

/** What reading the project found. With a generated flake, the Haskell component reports it. */
export const readingFaults = perBuild(({ project }, { workspace }) =>
  workspace.adopted ? [] : [...project.diagnostics],
);

/** A generated flake turns `supportHpack` on where it is needed. */
export const hpackOnly = perHaskellNixBuild(({ project, argument }, { workspace }) => {
  const mayRunHpack = argument("supportHpack").some(({ value }) => value !== false);
  if (workspace.adopted || project.kind === "stack" || mayRunHpack) return [];
  return project.packages.flatMap(({ name, cabalFile, hpackFile, conditions }) => {
    if (!hpackFile || (cabalFile && (isVisible(workspace, cabalFile) || !workspace.git?.ignores(cabalFile)))) return [];
    const report = conditions.length === 0 && argument("materialized").length === 0 ? error : warning;
    const message = "Nix sees a package.yaml here but no .cabal file, and haskell.nix does not run hpack unasked";
    const help = "run `hpack` and commit the .cabal file, or give the project `supportHpack = true;`";
    return report("haskell-nix/hpack", name.span, message, help);
  });
});

export const cabalFileNames = perHaskellNixBuild(({ project }) =>
  project.packages.flatMap(({ name, cabalFile }) => {
    if (!cabalFile || baseName(cabalFile) === `${name.value}.cabal`) return [];
    const message = `the package \`${name.value}\` is in a file of another name, ${baseName(cabalFile)}`;
    const report = project.kind === "stack" ? error : warning;
    return report("cabal/file-name", name.span, message, `rename the file to ${name.value}.cabal`);
  }),
);

export const packagesOutside = perHaskellNixBuild(({ project, copied }) =>
  project.packageEntries.flatMap(({ span, matches, optional, conditions }) => {
    const isOutside = (path: string) => (copied === "." ? path.startsWith("../") : !path.startsWith(`${copied}/`));
    if (optional || copied === undefined || !matches.some(isOutside)) return [];
    const message = `this package is outside ${copied === "." ? "the flake's folder" : copied}, which is all that Nix copies`;
    const help = "move the package into that folder, or make it a git dependency";
    return (conditions.length === 0 ? error : warning)("haskell-nix/package-outside", span, message, help);
  }),
);

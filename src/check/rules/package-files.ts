import { posix } from "node:path";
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

/** Nix copies `src`, and nothing around it. */
export const packagesOutside = perHaskellNixBuild(({ project, isPlainSource }) =>
  (isPlainSource ? project.packageEntries : []).flatMap(({ value, span, matches, optional, conditions }) => {
    const isOutside = (path: string) => posix.relative(`/a/${project.folder}`, `/a/${path}`).startsWith("../");
    if (optional || !value.includes("..") || !matches.some(isOutside)) return [];
    const help = "move the project file up to a folder that holds all its packages, or make this one a git dependency";
    const report = conditions.length === 0 ? error : warning;
    return report("haskell-nix/package-outside", span, "this package is outside `src`, so Nix will not copy it", help);
  }),
);

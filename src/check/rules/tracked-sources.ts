import { isVisible, untracked } from "../../components/tracked.ts";
import type { Workspace } from "../../components/workspace.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { type Span, wholeFile } from "../../diagnostics/source.ts";
import { isBuildable } from "../../project/haskell/component.ts";
import { joinPath, matchGlob } from "../../project/haskell/glob.ts";
import type { Component, Guarded, HaskellPackage, HaskellProject, Located } from "../../project/haskell/model.ts";
import { perBuild } from "../subject/subject.ts";

/** A file that is on disk, and that Nix will not see. */
interface Hidden {
  readonly path: string;
  readonly span: Span;
  /** Whether the build fails without it. */
  readonly needed: boolean;
  /** Whether a build step may make it. If git ignores it too, it most likely is made. */
  readonly mayBeMade?: boolean;
  /** Whether a pattern found it. If git ignores it too, it is most likely not meant. */
  readonly isMatch?: boolean;
}

/** What cabal looks for when it is given a module's name. */
const extensions = ["hs", "lhs", "hsc", "chs", "x", "y", "ly", "cpphs", "hsig"];

/** The files of a Haskell project that cabal finds on disk, and that git does not track. */
export const untrackedProjectFiles = perBuild(({ project }, { workspace }) => {
  if (!workspace.git) return [];
  const descriptionOf = (pkg: HaskellPackage) => pkg.hpackFile ?? pkg.cabalFile ?? pkg.folder;
  // The sources of a package that git ignores as a whole need no word of their own.
  const unwanted = workspace.git.ignoredAmong(
    project.packages.filter(({ folder }) => !isVisible(workspace, folder)).map(descriptionOf),
  );
  const wanted = project.packages.filter((pkg) => !unwanted.has(descriptionOf(pkg)));
  const groups = [hiddenProjectFiles(workspace, project), ...wanted.map((pkg) => hiddenIn(workspace, pkg))];
  if (groups.every((group) => group.length === 0)) return [];
  const ignored = workspace.git.ignoredAmong(groups.flat().map(({ path }) => path));
  return groups.flatMap((group) => {
    if (group.length === 0) return [];
    const kept = group.filter(({ path, isMatch }) => !(isMatch && ignored.has(path)));
    return [
      ...report(
        workspace,
        kept.filter(({ path }) => !ignored.has(path)),
        false,
      ),
      ...report(
        workspace,
        kept.filter(({ path }) => ignored.has(path)),
        true,
      ),
    ];
  });
});

/** One diagnostic for a package's files, placed at the first that the build needs. */
function report(workspace: Workspace, files: readonly Hidden[], ignored: boolean): Diagnostic[] {
  const needed = files.find((file) => file.needed && !(ignored && file.mayBeMade));
  const first = needed ?? files[0];
  if (!first) return [];
  const paths = [...new Set([first, ...files].map(({ path }) => path))];
  const found = untracked(workspace, paths, first.span, { ignored, noun: "file" });
  return [needed ? found : { ...found, severity: "warning" }];
}

function isHidden(workspace: Workspace, path: string): boolean {
  return !path.startsWith("..") && !isVisible(workspace, path) && workspace.disk.kind(path) === "file";
}

function hiddenProjectFiles(workspace: Workspace, project: HaskellProject): Hidden[] {
  const { projectFile, cabal, packages, packageEntries } = project;
  const entryOf = new Map(packageEntries.flatMap((entry) => entry.matches.map((path) => [path, entry])));
  const hasVisibleMatch = new Set(
    packageEntries.filter(({ matches }) => matches.some((path) => !isHidden(workspace, path))),
  );
  const descriptions = packages.flatMap(({ cabalFile, hpackFile, name }): Hidden[] => {
    const entry = entryOf.get(cabalFile ?? hpackFile ?? "");
    // A glob that matches some other package still works, and leaves this one out.
    const needed = !entry || (!entry.optional && entry.conditions.length === 0 && !hasVisibleMatch.has(entry));
    const file = { span: entry?.span ?? name.span, needed, isMatch: !needed };
    if (!hpackFile) return cabalFile ? [{ ...file, path: cabalFile }] : [];
    const hasCabalFile = cabalFile !== undefined && !isHidden(workspace, cabalFile);
    // Either file describes the package, and hpack's .cabal file is often ignored on purpose.
    const made = cabalFile && !workspace.adopted && project.kind !== "stack" ? [cabalFile] : [];
    return hasCabalFile
      ? []
      : [{ ...file, path: hpackFile }, ...made.map((path) => ({ ...file, path, isMatch: true }))];
  });
  const freeze = `${projectFile}.freeze`;
  return [
    ...(projectFile ? [{ path: projectFile, span: wholeFile(projectFile), needed: true }] : []),
    ...cabal.imports.flatMap(({ path, span }) => (path ? [{ path, span, needed: true }] : [])),
    ...descriptions,
    { path: freeze, span: wholeFile(freeze), needed: false, isMatch: true },
  ].filter(({ path }) => isHidden(workspace, path));
}

function hiddenIn(workspace: Workspace, pkg: HaskellPackage): Hidden[] {
  const { disk, git } = workspace;

  const isBuilt = pkg.conditions.length === 0 && git?.tracks(pkg.folder) === true;
  const matches = (folder: string, globs: readonly Located[]): Hidden[] =>
    globs.flatMap(({ value, span }) => {
      const isMatch = value.includes("*");
      const paths = isMatch ? matchGlob(disk, folder, value) : [joinPath(folder, value)];
      return paths.filter((path) => isHidden(workspace, path)).map((path) => ({ path, span, needed: false, isMatch }));
    });
  const inferred = pkg.hpackFile ? pkg.components.flatMap(({ details }) => details.sourceDirs) : [];
  return [
    ...pkg.components.flatMap((component) => hiddenSources(workspace, pkg, component, isBuilt)),
    ...matches(pkg.folder, pkg.licenseFiles).map((file) => ({ ...file, needed: isBuilt })),
    ...matches(joinPath(pkg.folder, pkg.dataDir?.value ?? "."), pkg.dataFiles),
    ...matches(pkg.folder, [...pkg.extraSourceFiles, ...pkg.extraDocFiles]),
    // hpack lists the modules that it finds.
    ...matches(
      pkg.folder,
      inferred.filter(({ value }) => value !== ".").map((one) => ({ ...one, value: `${one.value}/**/*.hs` })),
    ),
  ];
}

function hiddenSources(workspace: Workspace, pkg: HaskellPackage, component: Component, isBuilt: boolean): Hidden[] {
  const { sourceDirs, modules, autogenModules, mainIs, cSources } = component.details;
  const named = sourceDirs.length > 0 ? sourceDirs.map(({ value }) => joinPath(pkg.folder, value)) : [pkg.folder];
  // Each module is looked for in each folder, so it pays to leave out those that hold nothing.
  const folders = named.length > 1 ? [...new Set(named)].filter((folder) => workspace.disk.kind(folder)) : named;
  const inFolders = (name: string) => folders.map((folder) => joinPath(folder, name));
  const firstHidden = ({ span, conditions }: Guarded, candidates: readonly string[]): Hidden[] => {
    const path = candidates.some((one) => workspace.git?.tracks(one))
      ? undefined
      : candidates.find((one) => isHidden(workspace, one));
    if (path === undefined) return [];
    const needed = isBuilt && conditions.length === 0 && isBuildable(component, {}) === true;
    return [{ path, span, needed, mayBeMade: true }];
  };
  const generated = new Set(autogenModules.map(({ value }) => value));
  return [
    ...mainIs.flatMap((main) => firstHidden(main, inFolders(main.value))),
    ...cSources.flatMap((source) => firstHidden(source, [joinPath(pkg.folder, source.value)])),
    ...modules.flatMap((module) => {
      const isCabals = module.value.startsWith("Paths_") || module.value.startsWith("PackageInfo_");
      if (isCabals || generated.has(module.value)) return [];
      const stems = inFolders(module.value.replaceAll(".", "/"));
      if (stems.some((stem) => workspace.git?.tracks(`${stem}.hs`))) return [];
      return firstHidden(
        module,
        stems.flatMap((stem) => extensions.map((extension) => `${stem}.${extension}`)),
      );
    }),
  ];
}

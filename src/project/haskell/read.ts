import { type Diagnostic, error } from "../../diagnostics/diagnostic.ts";
import { wholeFile } from "../../diagnostics/source.ts";
import type { Disk } from "../disk.ts";
import { readCabalProject } from "./cabal-project.ts";
import { emptySettings } from "./cabal-settings.ts";
import { joinPath } from "./glob.ts";
import type { HaskellProject } from "./model.ts";
import { loadPackages, packageFilesIn, severalCabalFiles } from "./packages.ts";
import { isYaml, type Reading } from "./reading.ts";
import { readStackProject } from "./stack.ts";

/**
 * The Haskell project in a folder, or undefined when there is none. `projectFile` is relative to the folder; without
 * it, cabal.project comes first, then stack.yaml, then a package in the folder itself.
 */
export function readHaskellProject(disk: Disk, folder = ".", projectFile?: string): HaskellProject | undefined {
  const root = joinPath(".", folder);
  const reading: Reading = { disk, diagnostics: [], complete: true };
  const name = projectFile ?? projectFileIn(disk, root);
  if (name === undefined) return readImplicitProject(reading, root);

  const path = joinPath(root, name);
  if (disk.read(path).kind === "missing") {
    // As with cabal, the default name need not exist.
    const implicit = name === "cabal.project" && disk.link(path) === undefined && readImplicitProject(reading, root);
    if (implicit) return implicit;
    reading.diagnostics.push(missingProjectFile(disk, path));
  }
  const project = isYaml(path) ? readStackProject(reading, root, path) : readCabalProject(reading, root, path);
  return { ...project, diagnostics: withoutRepeats(project.diagnostics) };
}

/** Where a repository keeps its Haskell: the root if a project is there, or else the folders right below it that hold one. */
export function findProjectFolders(disk: Disk): string[] {
  const holdsProject = (folder: string) =>
    projectFileIn(disk, folder) !== undefined || packageFilesIn(disk, folder).length > 0;
  if (holdsProject(".")) return ["."];
  return disk.list(".").filter((name) => !name.startsWith(".") && disk.link(name) === undefined && holdsProject(name));
}

function projectFileIn(disk: Disk, folder: string): string | undefined {
  return ["cabal.project", "stack.yaml"].find((name) => disk.list(folder).includes(name));
}

function missingProjectFile(disk: Disk, path: string): Diagnostic {
  const target = disk.link(path);
  const message =
    target === undefined
      ? `the project file \`${path}\` does not exist`
      : `\`${path}\` is a symlink to \`${target}\`, which does not exist`;
  return error(
    "cabal/missing-project-file",
    wholeFile(path),
    message,
    "restore the file, or name another project file",
  );
}

/** A file that is imported or included twice would have its faults told twice. */
function withoutRepeats(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const key = ({ code, span }: Diagnostic) => `${code} ${span.start} ${span.source.path}`;
  return Array.from(new Map(diagnostics.map((diagnostic) => [key(diagnostic), diagnostic])).values());
}

function readImplicitProject(reading: Reading, folder: string): HaskellProject | undefined {
  const matches = packageFilesIn(reading.disk, folder);
  if (matches.length === 0) return undefined;
  if (matches[1] !== undefined) reading.diagnostics.push(severalCabalFiles(matches, { span: wholeFile(matches[1]) }));
  const packages = loadPackages(reading, [{ matches, conditions: [] }], "cabal");
  return {
    kind: "implicit",
    folder,
    projectFile: undefined,
    files: [],
    packages,
    packageEntries: [],
    cabal: emptySettings(),
    stack: undefined,
    complete: reading.complete,
    diagnostics: withoutRepeats(reading.diagnostics),
  };
}

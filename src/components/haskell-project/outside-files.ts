import type { Span } from "../../diagnostics/source.ts";
import type { Disk } from "../../project/disk.ts";
import { folderOf, joinPath } from "../../project/haskell/glob.ts";
import type { HaskellPackage, Located } from "../../project/haskell/model.ts";

export interface OutsideFile {
  /** From the top of the repository. It may be a folder or a glob. */
  readonly path: string;
  readonly span: Span;
  /** Whether every build reads it. An extra source file is read only by some. */
  readonly needed: boolean;
}

export const isInside = (folder: string, path: string) => folder === "." || `${path}/`.startsWith(`${folder}/`);

/** What a package names outside `folder`, such as a shared licence, and yet inside the repository. */
export function filesOutside(folder: string, pkg: HaskellPackage, disk: Disk): OutsideFile[] {
  if (folder === ".") return [];
  const from = (start: string, needed: boolean, written: readonly Located[]) =>
    written
      .filter(({ value }) => !value.startsWith("/"))
      .map(({ value, span }) => ({ path: joinPath(start, value), span, needed }));
  const sources = pkg.components.flatMap(({ details }) => [...details.sourceDirs, ...details.cSources]);
  const licenses = from(pkg.folder, true, pkg.licenseFiles).map((file) => {
    const link = disk.link(file.path);
    return link === undefined || link.startsWith("/") ? file : { ...file, path: joinPath(folderOf(file.path), link) };
  });
  return [
    ...from(pkg.folder, true, sources),
    ...licenses,
    ...from(joinPath(pkg.folder, pkg.dataDir?.value ?? "."), true, pkg.dataFiles),
    ...from(pkg.folder, false, [...pkg.extraSourceFiles, ...pkg.extraDocFiles]),
  ].filter(({ path }) => !isInside(folder, path) && !isInside("..", path));
}

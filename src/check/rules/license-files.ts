import { error, warning } from "../../diagnostics/diagnostic.ts";
import { nearest } from "../../diagnostics/nearest.ts";
import { baseName, folderOf, joinPath } from "../../project/haskell/glob.ts";
import { nixMentions, perBuild } from "../subject/subject.ts";

/** `cabal build` never opens the licence. Nix installs each package, which copies it, after all has been compiled. */
export const licenseFiles = perBuild(({ project }, subject) =>
  project.packages.flatMap(({ folder, licenseFiles, conditions, components }) =>
    licenseFiles.flatMap(({ value, span }) => {
      const { disk } = subject.workspace;
      const path = joinPath(folder, value);
      const link = disk.link(path);
      if (value === "" || (link === undefined && disk.kind(path)) || nixMentions(subject, baseName(path))) return [];
      if (!disk.kind(path)) {
        const isInstalled = components.some(({ kind }) => kind === "library" || kind === "executable");
        const closest = nearest(
          baseName(path),
          disk.list(folderOf(path)).filter((name) => name !== baseName(path)),
          4,
        );
        const help = closest ? `the closest name there is \`${closest}\`` : "add the file, or remove this field";
        const report = isInstalled && conditions.length === 0 ? error : warning;
        return report("cabal/missing-license", span, `${path} does not exist, so installing the package fails`, help);
      }
      const target = link?.startsWith("/") ? link : joinPath(folderOf(path), link ?? "");
      if (folder === "." ? !/^(\.\.)?\//.test(target) : target.startsWith(`${folder}/`)) return [];
      const message = `${path} is a symlink that leaves the package, and Nix may copy the package alone`;
      return warning("cabal/license-symlink", span, message, "replace the symlink with a copy of the file");
    }),
  ),
);

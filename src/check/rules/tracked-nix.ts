import { isVisible, untracked } from "../../components/tracked.ts";
import { warning } from "../../diagnostics/diagnostic.ts";
import { nearest } from "../../diagnostics/nearest.ts";
import { wholeFile } from "../../diagnostics/source.ts";
import { baseName, folderOf } from "../../project/haskell/glob.ts";
import { checkPaths } from "../paths.ts";
import { siblingsIn } from "../subject/nix-files.ts";
import { perBuild, type Rule } from "../subject/subject.ts";

/** The paths in a hand-written flake. Those of a generated one are checked with its options. */
export const untrackedNix: Rule = ({ workspace }) => (workspace.adopted ? [] : checkPaths(workspace));

export const untrackedLock: Rule = ({ workspace }) => {
  if (!workspace.disk.kind("flake.lock") || isVisible(workspace, "flake.lock")) return [];
  return [{ ...untracked(workspace, ["flake.lock"], wholeFile("flake.lock")), severity: "warning" }];
};

export const missingSiblings: Rule = ({ workspace: { disk }, nixFiles, iogx }) =>
  (iogx?.input ? nixFiles : []).flatMap((file) =>
    siblingsIn(file, disk).flatMap(({ path, exists, span }) => {
      if (exists) return [];
      const closest = nearest(baseName(path), disk.list(folderOf(path)));
      const help = closest ? `the closest name is \`${closest}\`` : "create it, or remove what uses it";
      return warning("project/missing-path", span, `${path} does not exist`, help);
    }),
  );

/** Only a warning, since whoever builds can add `?submodules=1`. A generated flake asks for them itself. */
export const submodules = perBuild(({ project }, { workspace: { git, adopted }, inputs }) => {
  if (!git || adopted || inputs.get("self")?.submodules) return [];
  return project.packageEntries.flatMap(({ span, matches, optional }) => {
    const submodule = optional ? undefined : matches.map((path) => git.submoduleOf(path)).find(Boolean);
    if (submodule === undefined) return [];
    const message = `this package is in the git submodule ${submodule}, which Nix leaves out of the flake`;
    const help = "add `inputs.self.submodules = true;` to flake.nix, which needs Nix 2.27";
    return warning("git/submodule", span, message, help);
  });
});

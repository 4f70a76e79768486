import { joinPath } from "../../project/haskell/glob.ts";
import type { Wiring } from "../component.ts";
import type { Workspace } from "../workspace.ts";
import { backendOf } from "./backend.ts";
import { executableSkeletons } from "./executables/index.ts";
import { haskellOf } from "./facts.ts";
import type { ProjectSettings } from "./schema.ts";

/** All of them whatever the settings say, so that editing a value needs no `generate`. */
const parts = ["matrix.nix", "names.nix", "coverage.nix", "haddock.nix", "combine-haddock.sh"];

export function wire(settings: ProjectSettings, workspace: Workspace): Wiring {
  const { arguments: stanzaArguments, ...backend } = backendOf(settings).wire(settings, workspace);
  return {
    ...backend,
    skeletons: [
      ...parts.map((part) => `haskell-project/${part}`),
      ...executableSkeletons,
      ...(backend.skeletons ?? []),
    ],
    stanzas: [
      { binding: "project", skeleton: "haskell-project.nix", ...(stanzaArguments && { arguments: stanzaArguments }) },
    ],
    inputs: { ...(reachesIntoSubmodule(workspace) && { self: { submodules: true } }), ...backend.inputs },
  };
}

/** Nix leaves submodules out of a flake's source unless the flake asks for them. */
function reachesIntoSubmodule(workspace: Workspace): boolean {
  const project = haskellOf(workspace);
  if (!project) return false;
  const paths = [
    ...project.packages.map(({ folder }) => folder),
    // A submodule that is not checked out yet holds no package, but the project file still lists it.
    ...project.packageEntries.filter(({ optional }) => !optional).map(({ value }) => joinPath(project.folder, value)),
  ];
  return paths.some((path) => path !== "." && workspace.git?.submoduleOf(path) !== undefined);
}

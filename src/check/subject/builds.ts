import { haskellOf, projectSettingsOf } from "../../components/haskell-project/facts.ts";
import { rawArgumentsOf } from "../../components/haskell-project/raw-modules.ts";
import { isVisible } from "../../components/tracked.ts";
import type { Workspace } from "../../components/workspace.ts";
import type { Setting } from "../../options/setting.ts";
import type { HaskellProject } from "../../project/haskell/model.ts";
import { type ProjectText, projectTextOf } from "./project-text.ts";

export type Build = { readonly backend: "nixpkgs"; readonly project: HaskellProject } | HaskellNixBuild;

export interface HaskellNixBuild {
  readonly backend: "haskell.nix";
  readonly project: HaskellProject;
  readonly text: ProjectText;
  /** Every definition of an argument of haskell.nix, undecided ones too. None means that it is certainly not given. */
  argument(name: string): Setting[];
  /** Whether CHaP and its crypto libraries come with the generated flake. */
  readonly cardano: boolean;
  /** The folder that Nix copies for the project, where that is known. */
  readonly copied: string | undefined;
  /** Set when the flake has haskell.nix, but no call of it was found. */
  readonly isGuess?: boolean;
}

/** The options of haskell-project.nix that are arguments of haskell.nix, by the argument's name. */
const optionsByArgument: Readonly<Record<string, string>> = {
  name: "name",
  "index-state": "indexState",
  cabalProjectLocal: "cabalProjectLocal",
  inputMap: "inputMap",
  sha256map: "sha256map",
  materialized: "materialized",
};

export function definitionsOf(holders: readonly Setting[], name: string): Setting[] {
  return holders.flatMap((holder) => holder.get(name).branches());
}

export function adoptedBuilds(workspace: Workspace): Build[] {
  const settings = projectSettingsOf(workspace);
  const project = haskellOf(workspace);
  const backend = settings?.get("backend").value;
  if (!settings || !project || !backend) return [];
  if (backend === "nixpkgs") return [{ backend, project }];

  const raw = rawArgumentsOf(settings);
  // With its own project file or source in `extraArgs`, what is on disk says nothing of what is built.
  const replaced = ["src", "cabalProject", "cabalProjectFileName", "stackYaml"];
  if (replaced.some((name) => raw.some((holder) => holder.get(name).given))) return [];
  const argument = (name: string) => {
    const option = optionsByArgument[name];
    return [...(option ? definitionsOf([settings as Setting], option) : []), ...definitionsOf(raw, name)];
  };
  return [
    {
      backend,
      project,
      text: projectTextOf(workspace.disk, project, companionsOf(workspace, project), argument),
      argument,
      cardano: settings.get("cardano").value !== false,
      // The generated flake copies its whole folder for a project that lists packages beside it.
      copied: project.folder.startsWith("..") ? undefined : ".",
    },
  ];
}

/** The freeze file and the local file beside a project file, where Nix can see them. */
export function companionsOf(workspace: Workspace, { kind, folder, projectFile }: HaskellProject): string[] {
  if (kind === "stack") return [];
  const stem = projectFile ?? `${folder}/cabal.project`.replace(/^\.\//, "");
  return [`${stem}.freeze`, `${stem}.local`].filter((path) => workspace.disk.kind(path) && isVisible(workspace, path));
}

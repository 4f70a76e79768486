import type { Workspace } from "../../components/workspace.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { NixFile } from "../../nix/ast.ts";
import { type Detected, detectGeneration } from "../../project/iogx.ts";
import { adoptedBuilds, type Build, type HaskellNixBuild } from "./builds.ts";
import { type Declared, generatedInputs, type Written, writtenFlake, writtenInputs } from "./flake.ts";
import { handWrittenBuilds } from "./hand-written.ts";
import { handWrittenFiles } from "./nix-files.ts";
import { Pins } from "./pins.ts";

/** A repository as the rules see it: the same, whether iog-flake generated its flake or somebody wrote it. */
export interface Subject {
  readonly workspace: Workspace;
  /** A hand-written flake.nix, where it parses. */
  readonly flake: { readonly file: NixFile; readonly top: Written } | undefined;
  readonly iogx: Detected | undefined;
  /** The user's own Nix files that the flake reads. */
  readonly nixFiles: readonly NixFile[];
  readonly inputs: ReadonlyMap<string, Declared>;
  readonly pins: Pins;
  readonly builds: readonly Build[];
}

export type Rule = (subject: Subject) => Diagnostic[];

export function subjectOf(workspace: Workspace): Subject {
  if (workspace.adopted) {
    const inputs = generatedInputs(workspace);
    const pins = new Pins(inputs, workspace.lock);
    const builds = adoptedBuilds(workspace);
    return { workspace, flake: undefined, iogx: undefined, nixFiles: workspace.read.nixFiles, inputs, pins, builds };
  }
  const file = workspace.parse("flake.nix");
  const flake = file && { file, top: writtenFlake(file) };
  const iogx = detectGeneration(workspace.disk);
  const nixFiles = file ? handWrittenFiles(workspace, file, iogx) : [];
  const inputs = writtenInputs(flake?.top.members?.get("inputs"));
  const pins = new Pins(inputs, workspace.lock, iogx?.input);
  return { workspace, flake, iogx, nixFiles, inputs, pins, builds: handWrittenBuilds(workspace, nixFiles, iogx, pins) };
}

/** A rule for each Haskell project, whatever builds it. */
export function perBuild(rule: (build: Build, subject: Subject) => Diagnostic[]): Rule {
  return (subject) =>
    subject.builds.flatMap((build) => {
      const found = rule(build, subject);
      return "isGuess" in build && build.isGuess
        ? found.map((one) => ({ ...one, severity: "warning" as const }))
        : found;
    });
}

/** A rule for each project that haskell.nix builds. */
export function perHaskellNixBuild(rule: (build: HaskellNixBuild, subject: Subject) => Diagnostic[]): Rule {
  return perBuild((build, subject) => (build.backend === "haskell.nix" ? rule(build, subject) : []));
}

/** Whether the user's Nix has this text anywhere. A rule keeps quiet about what that Nix may have seen to. */
export function nixMentions({ nixFiles }: Subject, text: string): boolean {
  return nixFiles.some(({ source }) => source.text.includes(text));
}

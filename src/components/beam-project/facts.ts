import type { Setting } from "../../options/setting.ts";
import type { ShapeOf } from "../../options/type.ts";
import { type BeamProject, readBeamProject } from "../../project/beam/read.ts";
import type { Workspace } from "../workspace.ts";
import type { beamProjectOptions } from "./schema.ts";

export type Beam = ShapeOf<typeof beamProjectOptions>;

export interface BeamFacts {
  /** Undefined when it takes Nix to know where the project is, or what builds it. */
  readonly folder: string | undefined;
  readonly project: BeamProject | undefined;
  readonly name: string | undefined;
}

export function factsOf(settings: Setting<Beam>, { disk }: Workspace): BeamFacts {
  const [src, buildTool, name] = [settings.get("src"), settings.get("buildTool"), settings.get("name")];
  const folder = src.decided && buildTool.decided ? (src.value ?? ".") : undefined;
  const project = folder === undefined ? undefined : readBeamProject(disk, folder, buildTool.value);
  return { folder, project, name: name.decided ? (name.value ?? project?.name) : undefined };
}

/** For `release` and `nixosModule`, which are `true` or a set. Undefined when it takes Nix to know. */
export function isOn(option: Setting<Beam["release"]>): boolean | undefined {
  return option.raw?.kind === "set" ? option.get("enable").value : (option.value as boolean | undefined);
}

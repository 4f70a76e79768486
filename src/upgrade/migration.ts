import type { Disk } from "../project/disk.ts";
import type { Detected } from "../project/iogx.ts";

/** An output's attribute path before and after, without the system, as it is written after `.#`. */
export interface RenamedOutput {
  readonly from: string;
  readonly to: string;
}

/** Something that is left for a person to do. */
export interface ManualStep {
  readonly file: string;
  readonly line: number;
  readonly message: string;
}

/** A whole upgrade, in memory. */
export interface Migration {
  /** `iogx-v1` to `iogx-v5`, or `iog-flake-N`. */
  readonly from: string;
  readonly writes: ReadonlyMap<string, string>;
  readonly removals: readonly string[];
  readonly renamedOutputs: readonly RenamedOutput[];
  readonly manual: readonly ManualStep[];
  /** Worth knowing, but nothing that has to be done. */
  readonly notes: readonly string[];
}

/** Plans the upgrade of one generation. It throws a `Refusal` when it cannot make sense of the flake. */
export type Migrate = (disk: Disk, detected: Detected) => Migration;

/** Starts the comment at each place that is listed under `manual`. */
export const TODO = "TODO(iog-flake)";

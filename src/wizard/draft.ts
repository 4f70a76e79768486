import type { Scaffolded } from "../components/scaffold.ts";
import { type Diagnostic, Refusal } from "../diagnostics/diagnostic.ts";
import { overlayOf } from "../files/changes.ts";
import type { Change, Plan } from "../files/plan.ts";
import { prepareGeneration } from "../generate/generate.ts";
import type { Disk } from "../project/disk.ts";
import { openDisk } from "../project/open-disk.ts";
import { type OpenWorkspace, openWorkspace } from "../workspace/open.ts";

export type NextStep = NonNullable<Scaffolded["nextSteps"]>[number];

/** Files that are shown on one line, with what they are for. */
export interface Part {
  readonly changes: readonly Change[];
  readonly purpose: string;
}

/** All that a command will do, checked and not yet done. */
export interface Proposal {
  /** The project as it was read. */
  readonly disk: Disk;
  readonly parts: readonly Part[];
  readonly plan: Plan;
  /** Files that are there already, and that Nix will see only once git tracks them. */
  readonly untracked: readonly string[];
  readonly warnings: readonly Diagnostic[];
  readonly notes: readonly string[];
  readonly nextSteps: readonly NextStep[];
}

/** Changes gathered in memory, and the project as it would be after them. */
export class Draft {
  readonly notes: string[] = [];
  readonly nextSteps: NextStep[] = [];
  private readonly parts: Part[] = [];
  private view: OpenWorkspace;

  constructor(readonly before: OpenWorkspace) {
    this.view = before;
  }

  get after(): OpenWorkspace {
    return this.view;
  }

  add(changes: readonly Change[], purpose: string): void {
    if (changes.length === 0) return;
    this.parts.push({ changes, purpose });
    const disk = openDisk(this.before.disk.root, overlayOf(planOf(this.parts)));
    this.view = openWorkspace(disk, { git: this.view.git });
  }

  /** From here on, a repository around the project has no say in it. */
  leaveRepository(): void {
    this.view = openWorkspace(this.view.disk, { git: undefined });
  }

  /** Checks the project as it would be, and adds the generated files. `explain` may put a cause before its errors. */
  propose(explain?: (problems: readonly Diagnostic[]) => Diagnostic | undefined): Proposal {
    try {
      const { plan, untracked, warnings } = prepareGeneration(this.view);
      const parts = [
        ...this.parts,
        { changes: plan.filter(({ kind }) => kind === "write"), purpose: "generated" },
        { changes: plan.filter(({ kind }) => kind === "remove"), purpose: "generated, and no longer needed" },
      ].filter(({ changes }) => changes.length > 0);
      const { notes, nextSteps } = this;
      return { disk: this.before.disk, parts, plan: planOf(parts), untracked, warnings, notes, nextSteps };
    } catch (failure) {
      const cause = failure instanceof Refusal && explain?.(failure.diagnostics);
      throw cause ? new Refusal(cause, ...failure.diagnostics) : failure;
    }
  }
}

function planOf(parts: readonly Part[]): Plan {
  return parts.flatMap(({ changes }) => changes);
}

import { failsOnlyUnderNix } from "../check/rules/index.ts";
import type { Scaffolded } from "../components/scaffold.ts";
import { type Diagnostic, Refusal } from "../diagnostics/diagnostic.ts";
import { overlayOf } from "../files/changes.ts";
import type { Change, Plan } from "../files/plan.ts";
import { prepareGeneration } from "../generate/generate.ts";
import type { Disk } from "../project/disk.ts";
import type { Git } from "../project/git/repository.ts";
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
  private git: Git | undefined;

  constructor(readonly before: OpenWorkspace) {
    this.view = before;
    this.git = before.git;
  }

  get after(): OpenWorkspace {
    return this.view;
  }

  add(changes: readonly Change[], purpose: string): void {
    if (changes.length === 0) return;
    this.parts.push({ changes, purpose });
    this.refresh();
  }

  /** Git will be told of every file in the project, so what it tracks now does not matter. */
  trackEverything(): void {
    this.git = undefined;
    this.refresh();
  }

  /** Checks the project as it would be, and adds the generated files. `explain` may put a cause before its errors. */
  propose(explain?: (problems: readonly Diagnostic[]) => Diagnostic | undefined): Proposal {
    try {
      const { plan, untracked, warnings } = prepareGeneration(this.view, { tolerates: failsOnlyUnderNix });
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

  private refresh(): void {
    const plan = planOf(this.parts);
    const git = this.git && alsoTracking(this.git, plan);
    this.view = openWorkspace(openDisk(this.before.disk.root, overlayOf(plan)), { git });
  }
}

function planOf(parts: readonly Part[]): Plan {
  return parts.flatMap(({ changes }) => changes);
}

/** The repository once it has been told of a plan's files. */
function alsoTracking(git: Git, plan: Plan): Git {
  const written = plan.filter(({ kind }) => kind === "write").map(({ path }) => path);
  const under = (folder: string) => written.filter((path) => folder === "." || path.startsWith(`${folder}/`));
  return {
    ...git,
    tracks: (path) => written.includes(path) || under(path).length > 0 || git.tracks(path),
    mode: (path) => git.mode(path) ?? (written.includes(path) ? "file" : undefined),
    filesUnder: (folder) => [...new Set([...git.filesUnder(folder), ...under(folder)])],
  };
}

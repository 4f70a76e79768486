import type { Workspace } from "../../components/workspace.ts";
import { staticSteps } from "../../nix/names.ts";
import { asOneTerm } from "../../nix/print.ts";
import type { Draft } from "../move/draft.ts";
import type { Move } from "../move/move.ts";
import { type Code, callOf, lastName } from "../old/code.ts";
import { type Entry, Field, fieldsOfSet } from "../old/fields.ts";
import type { OldProject } from "../old/project.ts";

/** Deals with one binding in its own way, and says whether it did. */
export type Intercept = (path: readonly string[], field: Field) => boolean;

/** One of the two outputs files, made from sets of outputs that were merged with the later winning. */
export class OutputsFile {
  /** The attribute paths that are written out. They are all that there is unless `isOpen`. */
  readonly paths: (readonly string[])[] = [];
  isOpen = false;
  private hasLayers = false;

  constructor(
    private readonly move: Move,
    readonly component: "per-system-outputs" | "system-independent-outputs",
  ) {}

  /** Asking for it is what makes the file. */
  get draft(): Draft {
    return this.move.draft(this.component);
  }

  /** Sets that share no output become one. Any other is merged over those before it. */
  add(code: Code | Field, intercept?: Intercept): void {
    const { old } = this.move;
    if (code instanceof Field) {
      this.draft.lift([], code);
      this.paths.push(...code.entries.map(({ below }) => staticSteps(below)));
      return;
    }
    const set = old.peek(code);
    const fields = set.expr.kind === "set" && !set.expr.recursive ? fieldsOfSet(old, set)?.rest : undefined;
    const entries = (fields ?? []).flatMap(({ name, entries }) =>
      entries.map((entry) => ({ entry, name, path: [name, ...staticSteps(entry.below)] })),
    );
    const single = (name: string, entry: Entry) => new Field(old, name, [entry]);
    if (fields && !this.hasLayers && !entries.some(({ path }) => this.mayDefine(path))) {
      for (const { name, entry, path } of entries) {
        if (intercept?.(path, single(name, entry))) continue;
        this.draft.lift([name], single(name, entry));
        this.paths.push(path);
      }
    } else if (fields?.length !== 0) {
      const taken = entries.filter(
        ({ name, entry, path }) =>
          entry.binding.kind === "assign" && !this.mayDefine(path) && intercept?.(path, single(name, entry)),
      );
      const omit = new Set(taken.map(({ entry }) => entry.binding));
      this.draft.layer(this.draft.text(fields ? set : code, { omit }), fields ? set : code);
      this.hasLayers = true;
      this.paths.push(...entries.filter((one) => !taken.includes(one)).map(({ path }) => path));
      const inside = fields ? [] : pathsIn(old, code);
      this.paths.push(...(inside ?? []));
      this.isOpen ||= !inside;
    }
  }

  /** For a list of sets that is not written out. */
  addAll(list: Code): void {
    const lib = this.draft.need("lib");
    this.draft.layer(`${lib}.foldl' ${lib}.recursiveUpdate { } ${asOneTerm(this.draft.text(list))}`, list);
    this.hasLayers = this.isOpen = true;
  }

  /** Adds an output that the user's own outrank. */
  offer(path: readonly string[], text: string, comment?: string): void {
    if (!this.draft.items.some(({ keys }) => overlap(keys, path))) this.draft.set(path, text, undefined, comment);
    else if (!this.paths.some((one) => one.join(".") === path.join("."))) this.draft.underlay(path, text, comment);
  }

  /** Lets the user's outputs replace the components', as they did, and keeps jobs off the system that had none. */
  finish(preview: Workspace): void {
    if (!this.move.has(this.component)) return;
    const made = preview.systems.flatMap((system) => preview.predict(system).outputs);
    const taken = made.filter(({ component }) => component !== this.component).map(({ path }) => path);
    const isUnsure =
      this.isOpen || (this.move.has("haskell-project") && !made.some(({ path }) => path[1]?.includes(":")));
    if (taken.length > 0 && (isUnsure || taken.some((path) => this.mayDefine(path)))) {
      this.draft.write(["override"], true, undefined, "An output here replaces a component's of the same name.");
    }
    const mayHaveJobs = this.isOpen ? this.move.mentions(/hydraJobs/) : this.mayDefine(["hydraJobs"]);
    if (mayHaveJobs && preview.systems.includes("aarch64-linux")) {
      const [lib, system] = [this.draft.need("lib"), this.draft.need("system")];
      this.draft.suffix = `\n// ${lib}.optionalAttrs (${system} == "aarch64-linux") { hydraJobs = { }; }`;
    }
  }

  mayDefine(path: readonly string[]): boolean {
    return this.isOpen || this.paths.some((one) => overlap(one, path));
  }
}

function overlap(a: readonly string[], b: readonly string[]): boolean {
  return a.every((step, index) => index >= b.length || step === b[index]);
}

/** The paths that a set may define, through `rec`, `if` and `optionalAttrs`. Undefined when only Nix can tell. */
function pathsIn(old: OldProject, code: Code): string[][] | undefined {
  const { file, expr } = old.peek(code);
  const { callee, given } = callOf({ file, expr });
  if (lastName(callee) === "optionalAttrs" && given.length === 2) return pathsIn(old, given[1] as Code);
  if (expr.kind === "if") {
    const [yes, no] = [expr.whenTrue, expr.whenFalse].map((side) => pathsIn(old, { file, expr: side }));
    return yes && no && [...yes, ...no];
  }
  const fields = fieldsOfSet(old, { file, expr })?.rest;
  return fields?.flatMap(({ name, entries }) => entries.map(({ below }) => [name, ...staticSteps(below)]));
}

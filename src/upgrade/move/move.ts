import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { registry } from "../../components/registry.ts";
import { installedPath } from "../../installation.ts";
import type { Expr, Range } from "../../nix/ast.ts";
import { parseNix } from "../../nix/parse.ts";
import type { Meaning, OldFile, Place } from "../old/code.ts";
import { type Arguments, OldProject } from "../old/project.ts";
import type { Pins } from "../pins/pins.ts";
import type { Retired } from "../uses.ts";
import { Carried } from "./carried.ts";
import { type Importable, isArgumentName, unusedName } from "./destination.ts";
import { Draft } from "./draft.ts";
import { keepComments, keepUnusedBindings } from "./leftovers.ts";
import { type Site, select } from "./site.ts";
import { translateCommon } from "./translate.ts";

/** A generation's own translations. Undefined leaves the meaning to those that all generations share. */
export type Translate = (meaning: Meaning, site: Site) => string | undefined;

export interface Files {
  readonly writes: Map<string, string>;
  readonly removals: string[];
}

/** One upgrade under way: the new declarative files, and the old files that stay or go. */
export class Move {
  readonly notes: string[] = [];
  /** The old files that the flake led to. */
  readonly reached = new Set<OldFile>();
  /** For a file that cannot ask for an argument: the part of it that one of the flake's own outputs can supply. */
  readonly standIns = new Map([
    ["shell", { key: "outputs", output: [] as string[] }],
    ["project", { key: "raw", output: ["cabalProject"] }],
  ]);
  /** Text that CI files and scripts may no longer hold, and what to say about it. */
  readonly retired: Retired[] = [];
  /** Lines of the files in skeletons/compat, and what this project has in their place. */
  readonly compatLines = new Map<string, string>();
  /** List items and interpolations that an option now stands for, each with the text to take out. */
  readonly omitted = new Map<Expr, Range>();
  private readonly drafts = new Map<string, Draft>();
  private readonly carried = new Map<string, Carried>();
  private readonly others = new Map<string, Importable & { readonly text?: string }>();
  private readonly waiting = new Set<Carried>();
  private readonly moved = new Map<OldFile, Range[]>();
  private readonly homes = new Map<OldFile, Draft>();

  constructor(
    readonly old: OldProject,
    readonly pins: Pins,
    private readonly translateOwn: Translate,
    /** The folder of the declarative files. */
    readonly folder: string,
  ) {
    this.compatLines.set("root = ../..;", `root = ${posix.relative(posix.join("/", folder, "compat"), "/")};`);
  }

  /** A component's file. Asking for it is what makes it. */
  draft(component: string): Draft {
    const offered = () => {
      const all = registry.find(({ name }) => name === component)?.arguments ?? [];
      const lacks = [
        ...(this.has("haskell-project") ? [] : ["project", "compiler"]),
        ...(this.has("shell") ? [] : ["shell"]),
      ];
      return all.filter((name) => !lacks.includes(name));
    };
    const draft = this.drafts.get(component) ?? new Draft(this, this.pathOf(component), offered);
    this.drafts.set(component, draft);
    return draft;
  }

  has(component: string): boolean {
    return this.drafts.has(component);
  }

  pathOf(component: string): string {
    return posix.join(this.folder, `${component}.nix`);
  }

  folderOf(path: string): string {
    return posix.dirname(path);
  }

  /** Names the draft that takes what is left of a file. The first to be named holds. */
  setHome(file: OldFile, draft: Draft): void {
    if (!this.homes.has(file)) this.homes.set(file, draft);
  }

  /** Whether any code that the flake reached, comments aside, matches. */
  mentions(pattern: RegExp): boolean {
    return [...this.reached].some(({ text }) => pattern.test(text.replace(/^\s*#.*/gm, "")));
  }

  translate(meaning: Meaning, site: Site): string {
    const text = this.translateOwn(meaning, site) ?? translateCommon(meaning, site);
    return text ?? site.todo(`nothing stands for \`${meaning.path.at(-1) ?? meaning.root}\` here; write its value`);
  }

  /** Where `iogx.inputs.NAME` stands in a path whose start is not known to be the inputs, and the name it has now. */
  borrowedIn(steps: readonly string[]): { from: number; to: number; name: string } | undefined {
    const [first, second, name] = steps;
    if (first !== this.pins.iogx || second !== "inputs" || !name) return undefined;
    return { from: 0, to: 2, name: this.pins.borrow(name) };
  }

  /** A file that iogx called with these arguments, and that is now imported. */
  carry(path: string, given: Arguments | undefined): Importable {
    const file = this.old.load(path);
    if (!file) return this.remembered(path, () => ({ path, needs: new Set(), isMissing: true }));
    let carried = this.carried.get(path);
    if (!carried || (given && !carried.given)) {
      // A second reading of the file has none of the meanings that were given to the first.
      const read = this.old.terms.isSelfContained ? new OldProject(this.old.disk, this.old.terms).load(path) : file;
      carried ??= new Carried(this, read ?? file, this.freePath(path), given);
      carried.given = given;
      this.carried.set(path, carried);
      this.waiting.add(carried);
    }
    return carried;
  }

  /** Notes that new code names a path, and gives the place where that will be. */
  mention(path: string): string {
    const file = path === "." ? undefined : this.old.fileAt(path);
    const now = file && file.path !== "flake.nix" && this.carry(file.path, undefined).path;
    return now && file.path === path ? now : path;
  }

  /** A file of skeletons/compat, which does for free-form code what a function of iogx did. */
  compat(name: string): Importable {
    const path = posix.join(this.folder, "compat", `${name}.nix`);
    return this.remembered(path, () => {
      const text = readFileSync(installedPath("skeletons", "compat", `${name}.nix`), "utf8");
      const root = parseNix({ path, text }).file?.root;
      const formals = root?.kind === "function" ? (root.formals?.entries ?? []) : [];
      for (const [, other = ""] of text.matchAll(/import \.\/([\w-]+)\.nix/g)) this.compat(other);
      return { path, text, needs: new Set(formals.map(({ name }) => name.name).filter(isArgumentName)) };
    });
  }

  /** Text for a draft that reaches into such a file. */
  useCompat(draft: Draft, name: string, ...path: readonly string[]): string {
    return select(draft.use(this.compat(name)), path);
  }

  usesCompat(name: RegExp): boolean {
    return [...this.others.values()].some(({ path, text }) => text && name.test(posix.basename(path, ".nix")));
  }

  noteMoved({ file, start, end }: Place): void {
    this.moved.set(file, [...(this.moved.get(file) ?? []), { start, end }]);
  }

  /** Rewrites every file that the drafts lead to. What that asks of the inputs is known afterwards. */
  settle(): void {
    for (const file of this.old.partlyOpened) this.carry(file.path, this.old.entered.get(file));
    for (const file of this.old.opened) {
      if (this.old.partlyOpened.has(file)) continue;
      const commented = keepUnusedBindings(this.old, file, this.moved.get(file) ?? [], this.homeOf(file));
      for (const range of commented) this.noteMoved({ file, ...range });
    }
    // A file in the way of a component's is moved aside, even if nothing reads it.
    for (const { name } of registry) {
      const file = this.old.load(this.pathOf(name));
      if (file && !this.old.opened.has(file)) this.carry(file.path, undefined);
    }
    for (const carried of this.waiting) {
      this.waiting.delete(carried);
      carried.rewrite();
    }
    const all = [...this.drafts.values(), ...this.carried.values()];
    while (all.filter((destination) => destination.inheritNeeds()).length > 0);
  }

  /** Gives the comments of the files that go a new place. Nothing may be lifted afterwards. */
  placeComments(): void {
    const items = [...this.drafts.values()].flatMap((draft) => draft.placed);
    for (const file of this.old.opened) keepComments(file, this.moved.get(file) ?? [], items, this.homeOf(file));
  }

  files(): Files {
    const writes = new Map<string, string>();
    const gone = new Set([...this.old.opened].map(({ path }) => path).filter((path) => !this.carried.has(path)));
    for (const [path, carried] of this.carried) {
      const text = carried.print();
      if (carried.path !== path) gone.add(path);
      if (carried.path !== path || text !== carried.file.text) writes.set(carried.path, text);
    }
    for (const { path, text } of this.others.values()) {
      if (text === undefined) continue;
      writes.set(
        path,
        [...this.compatLines].reduce((all, [line, now]) => all.replace(line, () => now), text),
      );
    }
    for (const draft of this.drafts.values()) writes.set(draft.path, draft.print());
    return { writes, removals: [...gone].filter((path) => path !== "flake.nix" && !writes.has(path)) };
  }

  private homeOf(file: OldFile): Draft {
    const drafts = [...this.drafts.values()];
    return this.homes.get(file) ?? drafts.find(({ sources }) => sources.has(file)) ?? this.draft("config");
  }

  private remembered(path: string, make: () => Importable & { text?: string }): Importable {
    const file = this.others.get(path) ?? make();
    this.others.set(path, file);
    return file;
  }

  /** iog-flake would read a file that has a component's name as that component's settings. */
  private freePath(path: string): string {
    if (!registry.some(({ name }) => this.pathOf(name) === path)) return path;
    const taken = new Set(this.old.disk.list(this.folder).map((name) => name.replace(/\.nix$/, "")));
    const now = posix.join(this.folder, `${unusedName([`own-${posix.basename(path, ".nix")}`], taken)}.nix`);
    this.notes.push(`${path} is now ${now}, because iog-flake reads a file of that name as settings.`);
    return now;
  }
}

import type { Binding, Expr } from "../../nix/ast.ts";
import type { Definition } from "../../nix/names.ts";
import { asOneTerm, type NixData, nixKey, printNix } from "../../nix/print.ts";
import { indentationAt, startsLine } from "../../nix/syntax/characters.ts";
import { TODO } from "../migration.ts";
import { type Code, type OldFile, type Place, placeOf } from "../old/code.ts";
import type { Entry, Field } from "../old/fields.ts";
import { usesArgumentsOf } from "../old/references.ts";
import { type ArgumentName, Destination, type Importable, isArgumentName, unusedName } from "./destination.ts";
import { type Item, item, printBindings, printSet } from "./items.ts";
import { asComment, dedent, indent, printFormals, tidy } from "./layout.ts";
import type { Move } from "./move.ts";
import { type RewriteOptions, rewrite } from "./rewrite.ts";

type Path = readonly string[];

interface LiftOptions extends RewriteOptions {
  /** Changes the text of the value. */
  readonly wrap?: (text: string) => string;
}

/** An argument of an old function that the module system does not pass: its value, and the arguments which that uses. */
export type Supplied = Readonly<Record<string, { readonly text: string; readonly uses: readonly string[] }>>;

/** A new declarative file. Code that is lifted into it brings along the `let` bindings that it uses. */
export class Draft extends Destination {
  readonly items: Item[] = [];
  readonly bindings: Item[] = [];
  /** Comments for the top of the file, and for the end of its set. */
  readonly heading: string[] = [];
  readonly closing: string[] = [];
  /** Sets that are merged over the items, the later winning. */
  readonly layers: Item[] = [];
  /** Text that follows the whole value, such as `// { … }`. */
  suffix = "";
  /** For the functions that `module` makes. */
  supplied: Supplied = {};
  private readonly underlaid: Item[] = [];
  private readonly sharers: Item[] = [];
  protected readonly adopted = new Map<Expr, Map<string, string>>();
  private readonly modules: ModuleDraft[] = [];

  constructor(
    protected readonly move: Move,
    path: string,
    /** The arguments that such a file can ask for. */
    private readonly offered: () => readonly string[],
  ) {
    super(path);
  }

  /** Old code as text for this file, at the left margin. */
  text(code: Code, options?: RewriteOptions): string {
    return dedent(rewrite(this.move, code, this, options), indentationAt(code.file.text, code.expr.start).length);
  }

  /** The text that old code would get, with no effect on this file. */
  peekText(code: Code): string {
    return new Draft(this.move, this.path, this.offered).text(code);
  }

  /** A field's value as one expression, even if it is written with dotted keys. */
  valueText(field: Field): string {
    if (field.value) return this.text(field.value);
    return printSet(field.entries.map((entry) => this.itemOf([], entry)));
  }

  /** Adds a binding to the file's `let`. */
  bind(name: string, text: string, from?: { readonly place: Place }): void {
    this.bindings.push(item([name], text, from?.place));
  }

  /** Sets an option to Nix text. `from` is the old field that it stands for, whose comments it takes. */
  set(path: Path, text: string, from?: { readonly place: Place }, comment?: string): void {
    this.items.push(item(path.map(nixKey), text, from?.place, comment));
  }

  /** Sets an option to plain data. */
  write(path: Path, data: NixData, from?: { readonly place: Place }, comment?: string): void {
    this.set(path, printNix(data), from, comment);
  }

  /** Moves a field as it is written. */
  lift(path: Path, field: Field | undefined, options: LiftOptions = {}): void {
    const entries = field?.entries.filter(({ binding }) => !options.omit?.has(binding)) ?? [];
    for (const entry of entries) this.items.push(this.itemOf(path.map(nixKey), entry, options));
  }

  /** Keeps a field that has no new place as a comment, and so lists it under `manual`. */
  todo(field: Field, message: string): void {
    this.keepAsComment(field, `${TODO}: ${message}`);
  }

  /** Keeps a field that had no effect. */
  keepAsComment(field: Field, heading: string): void {
    const written = field.entries.map(({ place: { file, start, end } }) => {
      this.move.noteMoved({ file, start, end });
      return dedent(file.text.slice(start, end), indentationAt(file.text, start).length);
    });
    this.closing.push(asComment([heading, ...new Set(written)].join("\n")));
  }

  /** As `todo`, for any text. */
  leave(text: string, message: string): void {
    this.closing.push(asComment(`${TODO}: ${message}\n${text}`));
  }

  /** Merges a set over all that came before it. */
  layer(text: string, from: Code): void {
    this.layers.push(item([], asOneTerm(text), placeOf(from)));
  }

  /** Sets an option that the items and the layers are merged over. */
  underlay(path: Path, text: string, comment?: string): void {
    this.underlaid.push(item(path.map(nixKey), text, undefined, comment));
  }

  /** Gives the comments of more old fields to the option that was set last. */
  alsoFrom(fields: readonly Field[]): void {
    const last = this.items.at(-1);
    if (last) this.sharers.push(...fields.map(({ place }) => ({ ...last, place, beside: last.above })));
  }

  has(...path: Path): boolean {
    return this.items.some(({ keys }) => path.every((step, index) => keys[index] === nixKey(step)));
  }

  /** An option whose value is a function like `fn`, for code that uses that function's arguments. */
  module(path: Path, fn: Code): Draft {
    const known = this.modules.find((one) => one.key === path.join("."));
    if (known) return known;
    const made = new ModuleDraft(this.move, this, fn, path.join("."));
    this.modules.push(made);
    this.items.push(item(path.map(nixKey), () => made.printValue()));
    return made;
  }

  /** Everything here that stands for a piece of old text. */
  get placed(): Item[] {
    return [
      ...this.bindings,
      ...this.items,
      ...this.sharers,
      ...this.layers,
      ...this.modules.flatMap((module) => module.placed),
    ];
  }

  adopt(file: OldFile, definition: Definition): string | undefined {
    if (definition.kind !== "binding" && definition.kind !== "argument") return undefined;
    const { owner, name } = definition;
    const names = this.adopted.get(owner) ?? new Map<string, string>();
    this.adopted.set(owner, names);
    if (names.has(name)) return names.get(name);
    const value = this.move.old.valueOf(file, definition);
    if (definition.kind === "argument" && !value) return undefined;
    const behind = value && "expr" in value ? this.move.old.meaningOf(value, true) : undefined;
    if (name === "lib" && behind?.path.at(-1) === "lib" && /pkgs$/.test(behind.path.at(-2) ?? behind.root)) {
      return this.need("lib");
    }
    // An argument that was handed on under its own name needs no second binding.
    const handedOn = definition.kind === "argument" && value && "expr" in value && !behind ? value : undefined;
    if (handedOn?.expr.kind === "variable" && handedOn.expr.name === name && handedOn.file !== file) {
      const outer = this.adopt(handedOn.file, handedOn.file.names.lookUp(name, handedOn.expr));
      if (outer) return outer;
    }
    const taken = new Set(this.adoptedNames());
    const isFree = !taken.has(name) && !isArgumentName(name);
    const now = isFree ? name : unusedName([`${name}'`], new Set([...taken, ...this.takenNames()]));
    names.set(name, now);
    if (definition.kind === "binding") {
      for (const binding of definition.bindings) this.bindings.push(this.itemOf([now], entryOf(file, binding, value)));
    } else if (value && "expr" in value) this.bindings.push(item([now], this.text(value)));
    return now;
  }

  adoptedNames(): string[] {
    const own = [...this.adopted.values()].flatMap((names) => [...names.values()]);
    return [
      ...own,
      ...this.modules.flatMap((module) => [...module.adopted.values()].flatMap((names) => [...names.values()])),
    ];
  }

  print(): string {
    const layers = this.layers.map((layer) => printBindings([layer]));
    const hasOwnSet = this.items.length + this.closing.length > 0 || layers.length === 0;
    const under = this.underlaid.length > 0 ? [printSet(this.underlaid)] : [];
    const sets = [...under, ...(hasOwnSet ? [printSet(this.items, this.closing)] : []), ...layers];
    const merged =
      sets.length > 1 && `${this.need("lib")}.foldl' lib.recursiveUpdate { } [\n${indent(sets.join("\n"))}\n]`;
    const [bindings = "", value] = this.resolved(
      `${printBindings(this.bindings)}\0${merged || sets[0]}${this.suffix}`,
    ).split("\0");
    const lacking = this.neededNames
      .filter((name) => !this.offered().includes(name))
      .map((name) => this.substitute(name));
    const lets = [[...lacking, ...this.hoistedBindings].join("\n"), bindings].filter(Boolean).join("\n\n");
    const formals = this.neededNames.filter((name) => this.offered().includes(name));
    const parts = [
      ...this.heading,
      formals.length > 0 && printFormals(formals),
      lets && `let\n${indent(lets)}\nin`,
      value,
    ];
    return tidy(parts.filter(Boolean).join("\n"));
  }

  private substitute(name: ArgumentName): string {
    const standIn = this.offered().includes("inputs'") ? this.move.standIns.get(name) : undefined;
    if (standIn) return `${name}.${standIn.key} = ${[this.need("inputs'"), "self", ...standIn.output].join(".")};`;
    const problem = `this file cannot ask for \`${name}\`, which code that it uses needs; move that code, or pass it another value`;
    return `# ${TODO}: ${problem}\n${name} = throw "${this.path}: see ${TODO}";`;
  }

  private itemOf(keys: readonly string[], { below, value, place }: Entry, options: LiftOptions = {}): Item {
    const { file, expr } = value;
    const more = below.map((key) =>
      key.kind === "static" ? nixKey(key.name) : `\${${this.text({ file, expr: key.expr })}}`,
    );
    const text = (options.wrap ?? String)(this.text(value, options));
    const isBelow = !file.names.isInherited(expr) && startsLine(file.text, expr.start) && !/^([{[]|'')/.test(text);
    return { ...item([...keys, ...more], text, place), isBelow };
  }
}

function entryOf(file: OldFile, binding: Binding, value: object | undefined): Entry {
  const place = { file, start: binding.start, end: binding.end };
  if (binding.kind === "inherit") return { place, binding, below: [], value: value as Code };
  return { place, binding, below: binding.path.slice(1), value: { file, expr: binding.value } };
}

/** A function inside a draft, such as a haskell.nix module. Its `pkgs` is not the file's, so its code must stay in it. */
class ModuleDraft extends Draft {
  private readonly used = new Set<string>();

  constructor(
    move: Move,
    private readonly outer: Draft,
    private readonly fn: Code,
    readonly key: string,
  ) {
    super(move, outer.path, () => []);
    outer.sources.add(fn.file);
  }

  override need(name: ArgumentName, hidden?: ReadonlySet<string>): string {
    return this.outer.need(name, hidden);
  }

  override use(target: Importable, hidden?: ReadonlySet<string>, besides?: readonly string[]): string {
    return this.outer.use(target, hidden, besides);
  }

  override keeps(definition: Definition): boolean {
    return definition.kind === "argument" && definition.owner === this.fn.expr && !this.move.old.passedTo(definition);
  }

  override adoptedNames(): string[] {
    return this.outer.adoptedNames();
  }

  override adopt(file: OldFile, definition: Definition): string | undefined {
    if (this.keeps(definition)) {
      this.used.add(definition.name);
      return definition.name;
    }
    const value = this.move.old.valueOf(file, definition);
    const parts =
      definition.kind === "binding" ? definition.bindings.map((one) => entryOf(file, one, value).value) : [value];
    const isInner = parts.some((part) => part && "expr" in part && usesArgumentsOf(this.move.old, part, this.fn.expr));
    return isInner ? super.adopt(file, definition) : this.outer.adopt(file, definition);
  }

  printValue(): string {
    const { expr } = this.fn;
    const whole =
      expr.kind === "function" && expr.parameter && this.used.has(expr.parameter.name) ? expr.parameter.name : "";
    const all = expr.kind === "function" ? (expr.formals?.entries.map(({ name }) => name.name) ?? []) : [];
    // The module system passes `pkgs` only to a function that names it.
    const named = all.filter((name) => whole || this.used.has(name));
    const { supplied } = this.outer;
    const formals = printFormals([...new Set(named.flatMap((name) => supplied[name]?.uses ?? name)), "..."]);
    const bindings = [
      ...named.flatMap((name) => (supplied[name] ? item([name], supplied[name].text) : [])),
      ...this.bindings,
    ];
    const lets = bindings.length > 0 ? `let\n${indent(printBindings(bindings))}\nin\n` : "";
    return `${whole && `${whole}@`}${formals}\n${lets}${printSet(this.items, this.closing)}`;
  }
}

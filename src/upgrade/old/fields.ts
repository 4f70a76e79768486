/** The attributes of a set, however they are written: nested, with dots, or with `inherit`. */
import type { AttrKey, Binding } from "../../nix/ast.ts";
import type { Code, Place } from "./code.ts";
import type { OldProject } from "./project.ts";

/** One binding's share of a field: `field.<below> = value;`. */
export interface Entry {
  readonly place: Place;
  readonly binding: Binding;
  readonly below: readonly AttrKey[];
  readonly value: Code;
}

export class Field {
  constructor(
    private readonly old: OldProject,
    readonly name: string,
    readonly entries: readonly [Entry, ...Entry[]],
  ) {}

  get place(): Place {
    return this.entries[0].place;
  }

  /** Its expression, unless it is written in pieces with dotted keys. */
  get value(): Code | undefined {
    const [only, another] = this.entries;
    return another || only.below.length > 0 ? undefined : only.value;
  }

  /** Its expression behind any names that the same file gives it. */
  get literal(): Code | undefined {
    return this.value && this.old.peek(this.value);
  }

  /** Its own attributes, when all their names can be read off the text. */
  get members(): Fields | undefined {
    const entries: [string, Entry][] = [];
    for (const entry of this.entries) {
      const [key, ...below] = entry.below;
      const inner = key ? undefined : entriesOfSet(this.old.peek(entry.value));
      if (key?.kind === "static") entries.push([key.name, { ...entry, below }]);
      else if (inner) entries.push(...inner);
      else return undefined;
    }
    return new Fields(this.old, entries);
  }
}

/** Each field is taken once, so that what nobody took can be reported. */
export class Fields {
  private readonly fields = new Map<string, Field>();

  constructor(old: OldProject, entries: readonly (readonly [string, Entry])[]) {
    for (const [name, entry] of entries) {
      const earlier = this.fields.get(name)?.entries;
      this.fields.set(name, new Field(old, name, earlier ? [...earlier, entry] : [entry]));
    }
  }

  get(name: string): Field | undefined {
    return this.fields.get(name);
  }

  take(name: string): Field | undefined {
    const field = this.fields.get(name);
    this.fields.delete(name);
    return field;
  }

  /** Those not taken yet, in the order of the text. */
  get rest(): Field[] {
    return [...this.fields.values()];
  }
}

/** Undefined unless the code is a set literal with no computed key at its top. */
export function fieldsOfSet(old: OldProject, code: Code): Fields | undefined {
  const entries = entriesOfSet(code);
  return entries && new Fields(old, entries);
}

/** The fields of the set that some code comes to, in whichever file, and through `//`. With `moves`, its text is going to move. */
export function openFields(old: OldProject, code: Code, moves = true): Fields | undefined {
  const collect = (part: Code, find: (code: Code) => Code): [string, Entry][] | undefined => {
    const { file, expr } = find(part);
    if (expr.kind !== "binary" || expr.operator !== "//") return entriesOfSet({ file, expr });
    const [left, right] = [expr.left, expr.right].map((side) => collect({ file, expr: side }, find));
    const overlap = left?.some(([name]) => right?.some(([other]) => other === name));
    return left && right && !overlap ? [...left, ...right] : undefined;
  };
  const found = collect(code, (part) => old.resolve(part));
  const entries = found && moves ? collect(code, (part) => old.open(part)) : found;
  return entries && new Fields(old, entries);
}

function entriesOfSet({ file, expr }: Code): [string, Entry][] | undefined {
  if (expr.kind !== "set") return undefined;
  const entries: [string, Entry][] = [];
  for (const binding of expr.bindings) {
    const place = { file, start: binding.start, end: binding.end };
    if (binding.kind === "inherit") {
      for (const name of binding.names) {
        const value = { file, expr: file.names.inherited(expr, binding.from, name) };
        entries.push([name.name, { place, binding, below: [], value }]);
      }
      continue;
    }
    const [key, ...below] = binding.path;
    if (key?.kind !== "static") return undefined;
    entries.push([key.name, { place, binding, below, value: { file, expr: binding.value } }]);
  }
  return entries;
}

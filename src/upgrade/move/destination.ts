import { posix } from "node:path";
import { type Definition, namesDefinedBy } from "../../nix/names.ts";
import { asOneTerm, nixPath } from "../../nix/print.ts";
import { tokens } from "../../nix/syntax/tokens.ts";
import type { OldFile } from "../old/code.ts";
import { walkCode, wholeOf } from "../old/references.ts";

/** What iog-flake gives to the user's files, in the order in which a file names them. */
export const argumentNames = ["inputs", "inputs'", "pkgs", "lib", "system", "project", "compiler", "shell"] as const;
export type ArgumentName = (typeof argumentNames)[number];

export function isArgumentName(name: string): name is ArgumentName {
  return (argumentNames as readonly string[]).includes(name);
}

/** A Nix file that is imported and given the arguments that it needs. */
export interface Importable {
  readonly path: string;
  /** Complete only once every file has been rewritten. */
  readonly needs: ReadonlySet<ArgumentName>;
  readonly isMissing?: boolean;
}

interface Use {
  readonly target: Importable;
  /** The arguments that mean something else at the place of use. */
  readonly hidden: ReadonlySet<string>;
  /** For the arguments alone, in a call that stays: those that it passes already. */
  readonly besides?: readonly string[];
}

const PLACEHOLDER = /__use_(\d+)__/g;

/** A file that old code is written into. It gathers the arguments and the imports that the code needs. */
export abstract class Destination {
  readonly needs = new Set<ArgumentName>();
  /** The files that its code comes from. */
  readonly sources = new Set<OldFile>();
  private readonly uses: Use[] = [];
  private readonly hoisted = new Map<string, string>();

  constructor(readonly path: string) {}

  /** The name here of something that was defined outside the code being moved. */
  abstract adopt(file: OldFile, definition: Definition): string | undefined;

  /** Whether an argument that is defined outside the code being moved is in scope here too. */
  keeps(_definition: Definition): boolean {
    return false;
  }

  /** Asks for an argument, and gives a name that reaches it. */
  need(name: ArgumentName, hidden?: ReadonlySet<string>): string {
    this.needs.add(name);
    return hidden?.has(name) ? this.hoist(`outer${name[0]?.toUpperCase()}${name.slice(1)}`, name) : name;
  }

  /** A placeholder for a file's value. What it must be given is known only at the end. */
  use(target: Importable, hidden: ReadonlySet<string> = new Set(), besides?: readonly string[]): string {
    return `__use_${this.uses.push({ target, hidden, ...(besides && { besides }) }) - 1}__`;
  }

  /** Takes on the needs of the files that it imports. True when that added any. */
  inheritNeeds(): boolean {
    const before = this.needs.size;
    for (const { target, besides } of this.uses) {
      for (const name of target.needs) if (!besides?.includes(name)) this.needs.add(name);
    }
    return this.needs.size > before;
  }

  pathTo(path: string): string {
    return asOneTerm(nixPath(posix.relative(posix.dirname(this.path), path)).text);
  }

  protected get neededNames(): ArgumentName[] {
    return argumentNames.filter((name) => this.needs.has(name));
  }

  /** The bindings that `resolved` and `need` want at the top of the file. */
  protected get hoistedBindings(): string[] {
    return Array.from(this.hoisted, ([value, name]) => `${name} = ${value};`);
  }

  /** Fills in the placeholders of a whole file. A file that is used once, as a whole, is imported on the spot. */
  protected resolved(text: string): string {
    const useOf = (index: string | undefined) => this.uses[Number(index)] as Use;
    const present = Array.from(text.matchAll(PLACEHOLDER), ([, index]) => useOf(index));
    return text.replace(PLACEHOLDER, (placeholder, index: string, offset: number) => {
      const { target, hidden, besides } = useOf(index);
      const names = argumentNames.filter((name) => target.needs.has(name) && !besides?.includes(name));
      const open = names.filter((name) => !besides || !hidden.has(name));
      const inherited = open.length > 0 ? [`inherit ${open.join(" ")};`] : [];
      if (besides) {
        const renamed = names.filter((name) => hidden.has(name)).map((name) => `${name} = ${this.need(name, hidden)};`);
        return [...inherited, ...renamed].join(" ");
      }
      const call = `import ${this.pathTo(target.path)} { ${inherited.map((line) => `${line} `).join("")}}`;
      const isWholeValue = /=\s*$/.test(text.slice(0, offset)) && /^\s*;/.test(text.slice(offset + placeholder.length));
      const isOnlyUse = present.filter((use) => use.target === target).length === 1;
      // `check` takes a missing file for an error only where Nix is sure to open it.
      const fits = isWholeValue && isOnlyUse && !target.isMissing && !names.some((name) => hidden.has(name));
      return fits ? call : this.hoist(nameFor(target.path), call);
    });
  }

  /** The names that a new binding at the top of the file may not have. */
  protected takenNames(): Set<string> {
    return new Set([...argumentNames, ...this.hoisted.values(), ...Array.from(this.sources, variablesOf).flat()]);
  }

  private hoist(wanted: string, value: string): string {
    const taken = this.hoisted.has(value) ? undefined : this.takenNames();
    if (taken) this.hoisted.set(value, unusedName([wanted, `${wanted}'`], taken));
    return this.hoisted.get(value) as string;
  }
}

export function unusedName(wanted: readonly string[], taken: ReadonlySet<string>): string {
  let name = wanted.find((one) => !taken.has(one));
  for (let count = 2; name === undefined || taken.has(name); count++) name = `${wanted[0]}${count}`;
  return name;
}

function nameFor(path: string): string {
  const stem = posix.basename(path, ".nix");
  const name = (stem === "default" ? posix.basename(posix.dirname(path)) : stem).replace(/[^\w'-]+/g, "-");
  const [first, second] = tokens(name);
  return first?.kind === "name" && !second ? name : `file-${name}`;
}

/** The names that a file uses, but not after a dot or as the key of a plain set. */
function variablesOf(file: OldFile): string[] {
  const found: string[] = [];
  walkCode(wholeOf(file), ({ expr }) => {
    if (expr.kind === "variable") found.push(expr.name);
    if (expr.kind === "let" || (expr.kind === "set" && expr.recursive))
      found.push(...expr.bindings.flatMap(namesDefinedBy));
    if (expr.kind !== "function") return;
    found.push(expr.parameter?.name ?? "", ...(expr.formals?.entries.map(({ name }) => name.name) ?? []));
  });
  return found;
}

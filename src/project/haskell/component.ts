import type { Span } from "../../diagnostics/source.ts";
import { evaluateCondition } from "./condition.ts";
import type { Component, ComponentDetails, ComponentKind, Facts, HaskellPackage, HaskellProject } from "./model.ts";

const ID_KINDS: Readonly<Record<ComponentKind, string>> = {
  library: "lib",
  sublibrary: "lib",
  "foreign-library": "flib",
  executable: "exe",
  "test-suite": "test",
  benchmark: "bench",
};

/** haskell.nix's name for a component, such as `hello:exe:greet`. */
export function componentId(pkg: HaskellPackage, component: Component): string {
  return `${pkg.name.value}:${ID_KINDS[component.kind]}:${component.name}`;
}

/** Any `buildable: False` that applies wins. Flags come from `facts` alone: see `flagValues`. */
export function isBuildable(component: Component, facts: Facts): boolean | undefined {
  if (component.details.buildable.length === 0) return true;
  const refusals = component.details.buildable.filter((setting) => !setting.value);
  const applies = refusals.map((refusal) => evaluateCondition(refusal.conditions, facts));
  if (applies.includes(true)) return false;
  return applies.includes(undefined) ? undefined : true;
}

/**
 * A package's flags: their defaults, then what the project file sets. A flag is left out when the facts do not decide
 * it. The solver may still flip one that is neither manual nor set.
 */
export function flagValues(project: HaskellProject, pkg: HaskellPackage, facts: Facts): Record<string, boolean> {
  const values = new Map<string, boolean | undefined>(pkg.flags.map((flag) => [flag.value, flag.default]));
  const settings = project.stack?.flags ?? project.cabal.flags;
  // The narrower setting wins, wherever it stands in the file.
  for (const target of ["*", undefined, pkg.name.value]) {
    for (const setting of settings) {
      if (setting.package !== target || !values.has(setting.value)) continue;
      const applies = evaluateCondition(setting.conditions, facts);
      if (applies === false || values.get(setting.value) === setting.enabled) continue;
      values.set(setting.value, applies ? setting.enabled : undefined);
    }
  }
  return Object.fromEntries(Array.from(values).filter((entry): entry is [string, boolean] => entry[1] !== undefined));
}

export type DetailsDraft = { -readonly [Key in keyof ComponentDetails]: ComponentDetails[Key][number][] };

/** Shared stanzas that include each other can multiply without end, so a component takes in at most this many. */
export const MAX_INCLUDES = 1000;

/** What many components share is read once for each, so those of one package take in at most this many characters. */
const MAX_INTAKE = 2_000_000;

/** Whether there is room for one more piece of a package's text. */
export type Intake = (piece: Span) => boolean;

export function newIntake(): Intake {
  let taken = 0;
  return ({ start, end }) => {
    taken += end - start;
    return taken <= MAX_INTAKE;
  };
}

export function lazyComponent(
  kind: ComponentKind,
  name: string,
  span: Span,
  fill: (details: DetailsDraft) => void,
): Component {
  return new LazyComponent(kind, name, span, fill);
}

/** A class, since V8 makes an object with a getter of its own many times more slowly. */
class LazyComponent implements Component {
  #details: DetailsDraft | undefined;
  readonly #fill: (details: DetailsDraft) => void;

  constructor(
    readonly kind: ComponentKind,
    readonly name: string,
    readonly span: Span,
    fill: (details: DetailsDraft) => void,
  ) {
    this.#fill = fill;
  }

  get details(): ComponentDetails {
    if (!this.#details) {
      this.#details = {
        buildDepends: [],
        buildTools: [],
        pkgconfigDepends: [],
        extraLibraries: [],
        sourceDirs: [],
        mainIs: [],
        modules: [],
        autogenModules: [],
        cSources: [],
        ghcOptions: [],
        buildable: [],
        type: [],
      };
      this.#fill(this.#details);
    }
    return this.#details;
  }
}

/** `push(...items)` overflows the stack on a very long list. */
export function append<T>(list: T[], items: readonly T[]): void {
  for (const item of items) list.push(item);
}

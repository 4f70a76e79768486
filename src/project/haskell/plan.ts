export interface PlanUnit {
  readonly id: string;
  readonly name: string;
  readonly version: string;
  /** One of the project's own packages. A `source-repository-package` is not. */
  readonly local: boolean;
  /** It comes with the compiler. */
  readonly preExisting: boolean;
  /** In cabal's words: `lib`, `lib:name`, `exe:name`, `test:name`, `bench:name`, `flib:name`, `setup`. */
  readonly components: readonly string[];
  readonly flags: Readonly<Record<string, boolean>>;
}

export interface Plan {
  /** Such as `ghc-9.6.7`. */
  readonly compiler: string | undefined;
  readonly units: readonly PlanUnit[];
}

function record(value: unknown): Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null ? (value as Record<string, unknown>) : {};
}

/** Reads the plan.json that cabal writes. Undefined when the text is not one. */
export function parsePlan(text: string): Plan | undefined {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    return undefined;
  }
  const { "install-plan": units, "compiler-id": compiler } = record(json);
  if (!Array.isArray(units)) return undefined;
  return { compiler: typeof compiler === "string" ? compiler : undefined, units: units.flatMap(readUnit) };
}

function readUnit(value: unknown): PlanUnit[] {
  const unit = record(value);
  const { id, "pkg-name": name, "pkg-version": version, "component-name": component } = unit;
  if (typeof id !== "string" || typeof name !== "string" || typeof version !== "string") return [];
  const flags = Object.entries(record(unit.flags)).map(([flag, enabled]) => [flag, enabled === true]);
  return [
    {
      id,
      name,
      version,
      local: unit.style === "local" && record(unit["pkg-src"]).type !== "source-repo",
      preExisting: unit.type === "pre-existing",
      // A package with its own Setup.hs is one unit that holds all its components.
      components: typeof component === "string" ? [component] : Object.keys(record(unit.components)),
      flags: Object.fromEntries(flags),
    },
  ];
}

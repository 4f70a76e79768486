import type { Version } from "../../project/haskell/model.ts";

export interface Release {
  /** haskell.nix's name for it, such as `ghc967`. */
  readonly name: string;
  readonly version: Version;
  readonly base: Version;
  /** The day on which haskell.nix got it. Empty for those from before 2023. */
  readonly arrived: string;
}

export interface Series {
  /** The name that stands for the newest release. */
  readonly alias: string;
  readonly version: readonly [number, number];
  /** The version of `base` in the newest release. */
  readonly base: Version;
  readonly releases: readonly Release[];
}

/** The compiler of a project that names none. */
export const usualSeries = "ghc910";

/** The day of the newest haskell.nix that these tables describe. */
export const tablesAsOf = "2026-08-22";

/** From this day on, haskell.nix throws for any GHC before 9.6. */
export const retirementDay = "2025-10-17";

/** By series, and then by release: the version of `base`, and the day of arrival. */
const table: Record<string, Record<number, string>> = {
  "8.6": { 5: "4.12.0.0" },
  "8.8": { 4: "4.13.0.0" },
  "8.10": { 1: "4.14.0.0", 2: "4.14.1.0", 3: "4.14.1.0", 4: "4.14.1.0", 5: "4.14.2.0", 6: "4.14.3.0", 7: "4.14.3.0" },
  "9.0": { 1: "4.15.0.0", 2: "4.15.1.0" },
  "9.2": {
    ...{ 1: "4.16.0.0", 2: "4.16.1.0", 3: "4.16.2.0", 4: "4.16.3.0", 5: "4.16.4.0", 6: "4.16.4.0", 7: "4.16.4.0" },
    8: "4.16.4.0 2023-05-28",
  },
  "9.4": {
    ...{ 1: "4.17.0.0", 2: "4.17.0.0", 3: "4.17.0.0", 4: "4.17.0.0" },
    5: "4.17.1.0 2023-04-22",
    7: "4.17.2.0 2023-08-29",
    8: "4.17.2.1 2023-11-21",
  },
  "9.6": {
    1: "4.18.0.0 2023-03-16",
    2: "4.18.0.0 2023-05-28",
    3: "4.18.1.0 2023-10-06",
    4: "4.18.2.0 2024-01-16",
    5: "4.18.2.1 2024-05-05",
    6: "4.18.2.1 2024-07-04",
    7: "4.18.3.0 2025-04-04",
  },
  "9.8": { 1: "4.19.0.0 2023-10-11", 2: "4.19.1.0 2024-03-17", 3: "4.19.2.0 2024-11-08", 4: "4.19.2.0 2024-12-06" },
  "9.10": { 1: "4.20.0.0 2024-05-13", 2: "4.20.1.0 2025-05-09", 3: "4.20.2.0 2025-11-21" },
  "9.12": { 1: "4.21.0.0 2025-01-07", 2: "4.21.0.0 2025-03-18", 3: "4.21.1.0 2026-02-11", 4: "4.21.2.0 2026-04-09" },
  "9.14": { 1: "4.22.0.0 2026-02-11" },
};

const numbers = (text: string) => text.split(".").map(Number);

/** A command asks about one or two series, so each reads its row of the table when first asked. */
class TabledSeries implements Series {
  readonly alias: string;
  readonly version: readonly [number, number];
  private known: readonly Release[] | undefined;

  constructor(private readonly name: string) {
    this.version = numbers(name) as [number, number];
    this.alias = `ghc${this.version.join("")}`;
  }

  get releases(): readonly Release[] {
    this.known ??= Object.entries(table[this.name] ?? {}).map(([patch, row]) => {
      const [base = "", arrived = ""] = row.split(" ");
      return { name: `${this.alias}${patch}`, version: [...this.version, Number(patch)], base: numbers(base), arrived };
    });
    return this.known;
  }

  get base(): Version {
    return this.releases.at(-1)?.base ?? [];
  }
}

/** Every series that haskell.nix has had since 2023, oldest first. */
export const allSeries: readonly Series[] = Object.keys(table).map((name) => new TabledSeries(name));

/** The series that both haskell.nix and nixpkgs build today, oldest first. */
export const currentSeries: readonly Series[] = allSeries.slice(allSeries.findIndex(({ alias }) => alias === "ghc96"));

/** `ghc9103` is 9.10.3 and `ghc96` the series 9.6. Undefined for a name of another form. */
export function versionOfCompiler(name: string): Version | undefined {
  const match = /^ghc(10|[89])(1\d|\d)(\d)?(?:X|\d{8})?(?:llvm)?$/.exec(name);
  return match
    ?.slice(1)
    .filter((part) => part !== undefined)
    .map(Number);
}

export function seriesOf(name: string): Series | undefined {
  const [major, minor] = versionOfCompiler(name) ?? [];
  return allSeries.find(({ version }) => version[0] === major && version[1] === minor);
}

/** The releases that a name may stand for, oldest first: one for `ghc967`, the whole series for `ghc96`. */
export function releasesOf(name: string): readonly Release[] {
  const patch = versionOfCompiler(name)?.[2];
  return seriesOf(name)?.releases.filter(({ version }) => patch === undefined || version[2] === patch) ?? [];
}

/** The name that `9.6.7`, `GHC-9.6` or `ghc9_6` was meant to be. */
export function usualSpelling(name: string): string {
  return `ghc${name.replace(/^ghc|[\s._-]/gi, "")}`;
}

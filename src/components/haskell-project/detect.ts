import type { Disk } from "../../project/disk.ts";
import { joinPath } from "../../project/haskell/glob.ts";
import type { HaskellProject } from "../../project/haskell/model.ts";
import { findProjectFolders, readHaskellProject } from "../../project/haskell/read.ts";
import { ghcSeriesOfResolver } from "../../project/haskell/resolver.ts";
import { seriesSatisfies } from "../../project/haskell/version.ts";
import { boundsAgainst } from "./base-bounds.ts";
import { allSeries, currentSeries, type Series } from "./compilers.ts";

export interface Layout {
  /** The folder to build. */
  readonly src: string;
  /** Every folder that holds a project or a package of its own. */
  readonly folders: readonly string[];
  /** Whether those are packages side by side, which lack only a cabal.project. */
  readonly loose: boolean;
}

export function findLayout(disk: Disk): Layout {
  const folders = findProjectFolders(disk);
  const withProjectFile = folders.find((folder) => readHaskellProject(disk, folder)?.kind !== "implicit");
  const loose = folders.length > 1 && withProjectFile === undefined;
  return { src: loose ? "." : (withProjectFile ?? folders[0] ?? "."), folders, loose };
}

export function usesChap(project: HaskellProject): boolean {
  const address = /^https:\/\/(chap\.intersectmbo\.org|input-output-hk\.github\.io\/cardano-haskell-packages)\/?$/;
  return project.cabal.repositories.some(({ url }) => address.test(url?.value ?? ""));
}

/** The series of a Stack project's snapshot. */
export function snapshotSeries({ stack }: HaskellProject): Series | undefined {
  const series = ghcSeriesOfResolver((stack?.compiler ?? stack?.resolver)?.value ?? "");
  return allSeries.find(({ version }) => version.join(".") === series);
}

export function baseAllows(project: HaskellProject, { releases }: Series): boolean {
  return releases.slice(-1).every((newest) => boundsAgainst(project, newest).length === 0);
}

export interface FoundCompilers {
  readonly names: readonly string[];
  /** What named them. Undefined for the usual one. */
  readonly source?: string;
}

/** The compilers that a project names, as far as they are still built and its bounds on `base` allow them. */
export function findCompilers(disk: Disk, project: HaskellProject, usual: string): FoundCompilers {
  const allowed = currentSeries.filter((series) => baseAllows(project, series));
  const hints = compilerHints(disk, project);
  for (const [source, hinted] of hints) {
    const names = allowed.filter((series) => hinted.includes(series)).map(({ alias }) => alias);
    if (names.length > 0) return { names, source };
  }
  // A project that names only retired compilers has the best chance with the oldest one left.
  const isOld = hints.some(([, hinted]) => hinted.length > 0);
  if (!isOld && allowed.some(({ alias }) => alias === usual)) return { names: [usual] };
  const [oldest] = allowed.length > 0 ? allowed : currentSeries;
  return { names: [oldest?.alias ?? usual], source: "the oldest that fits and is still supported" };
}

/** The strongest hint comes first. */
function compilerHints(disk: Disk, project: HaskellProject): [source: string, series: Series[]][] {
  const snapshot = snapshotSeries(project);
  const chosen = project.cabal.withCompiler.findLast(({ conditions }) => conditions.length === 0)?.value ?? "";
  const freeze = disk.text(joinPath(project.folder, "cabal.project.freeze"))?.text ?? "";
  const frozenBase = /(?:any\.|[\s,:])base\s*==\s*(\d+\.\d+)/.exec(freeze)?.[1];
  return [
    ["the Stack snapshot", allSeries.filter((series) => series === snapshot)],
    ["with-compiler", allSeries.filter(({ version }) => version.join(".") === /ghc-(\d+\.\d+)/.exec(chosen)?.[1])],
    ["cabal.project.freeze", allSeries.filter(({ base }) => base.slice(0, 2).join(".") === frozenBase)],
    ["tested-with", testedSeries(project)],
  ];
}

/** The series that every package with a `tested-with` names. Failing that, those that the most of them name. */
function testedSeries({ packages }: HaskellProject): Series[] {
  const votes = (series: Series) =>
    packages.filter(({ testedWith }) =>
      testedWith.some(
        ({ value, range }) =>
          value === "ghc" &&
          range.kind !== "any" &&
          // `GHC == 9.6` is meant for the series, though Cabal would match no release with it.
          (seriesSatisfies(series.version, range) !== false ||
            (range.kind === "==" && range.version.join(".") === series.version.join("."))),
      ),
    ).length;
  const mostNamed = (among: readonly Series[]) => {
    const counts = among.map(votes);
    return among.filter((_, index) => counts[index] === Math.max(1, ...counts));
  };
  const current = mostNamed(currentSeries);
  return current.length > 0 ? current : mostNamed(allSeries);
}

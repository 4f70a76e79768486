import { error, warning } from "../../diagnostics/diagnostic.ts";
import { listed, nearest } from "../../diagnostics/nearest.ts";
import type { Disk } from "../disk.ts";
import { parseCabalFile } from "./cabal-file.ts";
import { baseName, expandBraces, folderOf, joinPath, matchGlob } from "./glob.ts";
import { parseHpackFile } from "./hpack.ts";
import type { Condition, Guarded, HaskellPackage, PackageEntry } from "./model.ts";
import { type Reading, readText } from "./reading.ts";

const HPACK_FILE = "package.yaml";

/** A folder's .cabal files, or else its package.yaml. */
export function packageFilesIn(disk: Disk, folder: string): string[] {
  const names = disk.list(folder);
  const files = (wanted: (name: string) => boolean) =>
    names
      .filter(wanted)
      .map((name) => joinPath(folder, name))
      .filter((path) => disk.kind(path) !== "folder");
  const cabalFiles = files((name) => name.endsWith(".cabal") && !name.startsWith("."));
  return cabalFiles.length > 0 ? cabalFiles : files((name) => name === HPACK_FILE);
}

export function isUrl(location: string): boolean {
  return location.includes("://") && /^[a-z][a-z0-9+.-]*:\/\//i.test(location);
}

/** Places that are no part of the project's tree. */
export function isElsewhere(location: string): boolean {
  if (location.startsWith("/") || location.startsWith("~/")) return true;
  return location.includes(":") && (isUrl(location) || /^(file:|[a-z]:[\\/])/i.test(location));
}

/** Finds the package files that an entry of `packages` stands for, and reports an entry that leads nowhere. */
export function resolveEntry(
  reading: Reading,
  tool: "cabal" | "stack",
  folder: string,
  entry: Guarded,
  optional: boolean,
): PackageEntry {
  const { disk } = reading;
  const found = (matches: readonly string[]) => ({ ...entry, optional, matches });
  if (isElsewhere(entry.value)) {
    reading.complete = false;
    return found([]);
  }
  // Cabal takes a backslash for a slash on every system.
  const location = entry.value.replaceAll("\\", "/");
  const isGlob = tool === "cabal" && (location.includes("*") || location.includes("{"));
  const paths = isGlob ? matchGlob(disk, folder, location) : [joinPath(folder, location)];
  const matches: string[] = [];
  let crowded: readonly string[] | undefined;
  let archives = false;
  for (const path of paths) {
    const kind = disk.kind(path);
    if (kind === "folder") {
      const files = packageFilesIn(disk, path);
      if (files.length > 1) crowded ??= files;
      else matches.push(...files);
    } else if (kind === "file") {
      if (path.endsWith(".tar.gz")) archives = true;
      else if (path.endsWith(".cabal") && tool === "cabal") matches.push(path);
    }
  }
  if (tool === "cabal" && location.endsWith(".cabal")) {
    // The .cabal file may be one that hpack has yet to write.
    for (const path of matchGlob(disk, folder, `${folderOf(location)}/${HPACK_FILE}`)) {
      if (packageFilesIn(disk, folderOf(path))[0] === path) matches.push(path);
    }
  }
  if (archives) reading.complete = false;
  if (matches.length > 0 || archives || optional) return found(matches);

  reading.complete = false;
  // Cabal looks at an entry only when the tests around it hold.
  const report = entry.conditions.length > 0 ? warning : error;
  if (crowded) {
    reading.diagnostics.push({
      ...severalCabalFiles(crowded, entry),
      ...(report === warning && { severity: "warning" }),
    });
  } else if (isGlob && !expandBraces(location)) {
    reading.diagnostics.push(report("cabal/too-deep", entry.span, "this glob has too many choices", "split it up"));
  } else {
    const [message, help] = whyNoPackage(disk, entry.value, isGlob ? undefined : paths[0]);
    reading.diagnostics.push(report(tool === "cabal" ? "cabal/no-match" : "stack/no-match", entry.span, message, help));
  }
  return found([]);
}

export function severalCabalFiles(files: readonly string[], place: Pick<Guarded, "span">) {
  return error(
    "cabal/several-cabal-files",
    place.span,
    `one folder holds ${listed(files.map(baseName))}, but a package has exactly one .cabal file`,
    "remove the one that is left over, or give each package a folder of its own",
  );
}

function whyNoPackage(disk: Disk, written: string, path: string | undefined): [message: string, help: string] {
  const general = "correct the path, or remove the entry";
  if (path === undefined) return [`\`${written}\` matches no package`, general];
  if (written.startsWith("--")) {
    return ["cabal takes a comment after a value for more packages", "move the comment to a line of its own"];
  }
  const kind = disk.kind(path);
  if (kind === "file") return [`\`${written}\` is not a package`, "name the folder that holds the package"];
  if (kind === "folder") {
    const help = disk.list(path).length === 0 ? "if it is a git submodule, run `git submodule update --init`" : general;
    return [`\`${written}\` holds no .cabal file and no package.yaml`, help];
  }
  const closest = nearest(baseName(path), disk.list(folderOf(path)));
  return [`\`${written}\` does not exist`, closest ? `the closest name there is \`${closest}\`` : general];
}

/** Reads each matched file once, in the order of the entries. */
export function loadPackages(
  reading: Reading,
  entries: readonly Pick<PackageEntry, "matches" | "conditions">[],
  tool: "cabal" | "stack",
): HaskellPackage[] {
  const listings = new Map<string, (readonly Condition[])[]>();
  for (const { matches, conditions } of entries) {
    for (const path of matches) {
      if (!listings.get(path)?.push(conditions)) listings.set(path, [conditions]);
    }
  }
  const packages = Array.from(listings).flatMap(([path, ways]) => loadPackage(reading, path, anyOf(ways)) ?? []);
  reportSharedNames(reading, packages, tool);
  return packages;
}

function anyOf(ways: readonly (readonly Condition[])[]): readonly Condition[] {
  if (ways.some((way) => way.length === 0)) return [];
  if (ways.length === 1) return ways[0] ?? [];
  return [{ kind: "or", operands: ways.map((operands) => ({ kind: "and", operands })) }];
}

function loadPackage(reading: Reading, path: string, conditions: readonly Condition[]): HaskellPackage | undefined {
  const file = readText(reading, path);
  if (!file) return undefined;
  const folder = folderOf(path);
  const isCabal = path.endsWith(".cabal");
  const before = reading.diagnostics.length;
  const description = isCabal ? parseCabalFile(file, reading.diagnostics) : parseHpackFile(reading, file);
  const broken = reading.diagnostics
    .slice(before)
    .some(({ code }) => code === "cabal/syntax" || code === "cabal/too-deep");
  if (!description || broken) reading.complete = false;
  if (!description) return undefined;
  const hpackFile = reading.disk.list(folder).includes(HPACK_FILE) ? joinPath(folder, HPACK_FILE) : undefined;
  return Object.assign(description, { folder, cabalFile: isCabal ? path : undefined, hpackFile, conditions });
}

function reportSharedNames(reading: Reading, packages: readonly HaskellPackage[], tool: "cabal" | "stack"): void {
  const byName = new Map<string, HaskellPackage>();
  // Packages under `if` may well be meant to replace each other.
  for (const pkg of packages.filter(({ conditions }) => conditions.length === 0)) {
    const first = byName.get(pkg.name.value);
    if (!first) {
      byName.set(pkg.name.value, pkg);
      continue;
    }
    // Stack refuses this. Cabal goes on with one of the two.
    const report = tool === "stack" ? error : warning;
    const message = `\`${first.name.span.source.path}\` already declares a package named \`${pkg.name.value}\``;
    const help = "rename one of them, or list only one in the project";
    reading.diagnostics.push(report("cabal/duplicate-package", pkg.name.span, message, help));
  }
}

/** Reads what skeletons/components/beam-project/locks.nix reads. */
import type { Source, Span } from "../../diagnostics/source.ts";

export interface LockedDependency {
  readonly name: string;
  readonly span: Span;
  /** Why Nix cannot fetch it from the lock alone, to follow its name. */
  readonly obstacle: string | undefined;
}

type Judge = (name: string, source: string, strings: readonly string[]) => string | undefined;

export function readBeamLock(lock: Source): LockedDependency[] {
  if (lock.path.endsWith("mix.lock")) return entries(lock, /"([^"\n]+)" *[:=]>?\s*\{\s*:([a-z_]+),/g, judgeMix);
  const [, checksums = ""] = lock.text.split("pkg_hash_ext");
  const summed = new Set(Array.from(checksums.matchAll(/<<"([^"]+)">>,\s*<<"[0-9A-F]{64}">>/g), (match) => match[1]));
  return entries(lock, /\{<<"([^"]+)">>,\s*\{([a-z_0-9]+),/g, (name, source) => {
    if (source === "pkg") return summed.has(name) ? undefined : "has no checksum";
    return source === "git" || source === "git_subdir" ? undefined : `comes from ${source}`;
  });
}

function judgeMix(_name: string, source: string, strings: readonly string[]): string | undefined {
  if (source !== "hex") return source === "git" ? undefined : `comes from ${source}`;
  if (strings.length < 4 || !/^[0-9a-f]{64}$/.test(strings.at(-1) ?? "")) return "has no checksum";
  return strings.at(-2) === "hexpm" ? undefined : `is in the repository ${strings.at(-2)}`;
}

function entries(lock: Source, start: RegExp, judge: Judge): LockedDependency[] {
  const starts = [...lock.text.matchAll(start)];
  return starts.map((match, index) => {
    const [whole, name = "", source = ""] = match;
    const rest = lock.text.slice(match.index + whole.length, starts[index + 1]?.index);
    const strings = Array.from(rest.matchAll(/"([^"]*)"/g), ([, text = ""]) => text);
    const at = match.index + whole.indexOf('"') + 1;
    return { name, span: { source: lock, start: at, end: at + name.length }, obstacle: judge(name, source, strings) };
  });
}

import { MAX_NESTING } from "./fields.ts";
import type { Version, VersionRange } from "./model.ts";
import { parsedOnce } from "./parsed-once.ts";

export const parseVersion = parsedOnce((text): Version | undefined => {
  const parts = text.trim().split(".");
  return parts.every((part) => /^\d+$/.test(part)) ? parts.map(Number) : undefined;
});

/** Negative when `a` is older. As in Cabal, 1.0 is older than 1.0.0. */
export function compareVersions(a: Version, b: Version): number {
  for (let index = 0; index < Math.min(a.length, b.length); index++) {
    const difference = (a[index] ?? 0) - (b[index] ?? 0);
    if (difference !== 0) return difference;
  }
  return a.length - b.length;
}

/** No text at all allows any version. Undefined when the text is not a range. */
export const parseVersionRange = parsedOnce(readRange);

function readRange(text: string): VersionRange | undefined {
  const tokens = text.match(/\^>=|[<>=]=|&&|\|\||-any|-none|\d[\w.*-]*|\S/g);
  if (!tokens) return { kind: "any" };
  let at = 0;

  const take = (token: string): boolean => {
    if (tokens[at] !== token) return false;
    at++;
    return true;
  };

  const joined = (kind: "and" | "or", separator: string, operand: () => VersionRange | undefined) => {
    const ranges: VersionRange[] = [];
    do {
      const range = operand();
      if (!range) return undefined;
      ranges.push(range);
    } while (take(separator));
    return ranges.length === 1 ? ranges[0] : { kind, ranges };
  };

  const bound = (kind: "==" | ">" | ">=" | "<" | "<=" | "^>="): VersionRange | undefined => {
    const token = tokens[at++] ?? "";
    const wildcard = kind === "==" && token.endsWith(".*");
    // Cabal drops a tag such as the `-beta` of `1.0-beta`.
    const version = parseVersion(wildcard ? token.slice(0, -2) : (token.split("-")[0] ?? ""));
    return version && { kind: wildcard ? "wildcard" : kind, version };
  };

  const simple = (depth: number): VersionRange | undefined => {
    const token = tokens[at++];
    switch (token) {
      case "-any":
        return { kind: "any" };
      case "-none":
        return { kind: "none" };
      case "(": {
        const range = depth < MAX_NESTING ? union(depth + 1) : undefined;
        return take(")") ? range : undefined;
      }
      case "==":
      case "^>=": {
        if (!take("{")) return bound(token);
        const range = joined("or", ",", () => bound(token));
        return take("}") ? range : undefined;
      }
      case ">":
      case ">=":
      case "<":
      case "<=":
        return bound(token);
      default:
        return undefined;
    }
  };

  const union = (depth: number): VersionRange | undefined =>
    joined("or", "||", () => joined("and", "&&", () => simple(depth)));

  const range = union(0);
  return at === tokens.length ? range : undefined;
}

export function satisfies(version: Version, range: VersionRange): boolean {
  switch (range.kind) {
    case "any":
      return true;
    case "none":
      return false;
    case "and":
      return range.ranges.every((part) => satisfies(version, part));
    case "or":
      return range.ranges.some((part) => satisfies(version, part));
    case "wildcard":
      return range.version.every((part, index) => version[index] === part);
    case "^>=": {
      const [first = 0, second = 0] = range.version;
      return compareVersions(version, range.version) >= 0 && compareVersions(version, [first, second + 1]) < 0;
    }
    case "==":
      return compareVersions(version, range.version) === 0;
    case ">":
      return compareVersions(version, range.version) > 0;
    case ">=":
      return compareVersions(version, range.version) >= 0;
    case "<":
      return compareVersions(version, range.version) < 0;
    case "<=":
      return compareVersions(version, range.version) <= 0;
  }
}

/** No GHC series has come near this many releases. */
const MOST_RELEASES = 20;

/** For a series such as 9.6: true when all its releases are in the range, false when none is, else undefined. */
export function seriesSatisfies(series: Version, range: VersionRange): boolean | undefined {
  const first = satisfies([...series, 1], range);
  for (let release = 2; release <= MOST_RELEASES; release++) {
    if (satisfies([...series, release], range) !== first) return undefined;
  }
  return first;
}

import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.ts";
import type { Setting } from "../../options/setting.ts";
import type { ComposedShell } from "./parts.ts";
import { type Language, languages } from "./release-names.ts";

/** The rules for `python` and `perl`. */
export function checkReleases({ parts }: ComposedShell): Diagnostic[] {
  const used = languages.filter(({ option }) => parts.some(({ contents }) => contents.get(option).given));
  return used.flatMap((language) => {
    const releases = parts.flatMap(({ contents }) => language.releasesOf(contents));
    const names = parts.flatMap(({ contents }) => contents.get(language.option).get("packages").items());
    return [
      ...releases.flatMap(([name, release]) => checkHash(name, release, language)),
      ...[...names, ...releases.flatMap(([, release]) => needsOf(release))].flatMap((name) =>
        checkName(name, language),
      ),
      ...checkCycles(releases, language),
    ];
  });
}

function needsOf(release: Setting): Setting[] {
  return ["dependencies", "buildSystem", "buildDependencies"].flatMap((list) => release.get(list).items());
}

function checkHash(name: string, release: Setting, { index }: Language): Diagnostic[] {
  const hash = release.get("hash");
  if (hash.value !== "") return [];
  const version = release.get("version").value;
  const help = `run \`iog-flake add ${index} ${name}${version ? `@${version}` : ""}\` to fill it in`;
  return [warning("shell/empty-hash", hash.span, `\`${name}\` has no hash yet, so it will not build`, help)];
}

function checkName({ value, span }: Setting, { option, index }: Language): Diagnostic[] {
  const pinned = typeof value === "string" ? /^([\w.:-]+)\s*(?:\[.*\])?\s*([<>=~!@]+)\s*([\w.]+)/.exec(value) : null;
  if (!pinned) return [];
  const [, name, operator, version] = pinned;
  const spec = operator === "==" || operator === "@" ? `${name}@${version}` : `${name}@VERSION`;
  const message = `\`${value}\` has a version, but nixpkgs has just one of each ${option} package`;
  const help = `write \`"${name}"\`, or run \`iog-flake add ${index} ${spec}\` for an exact release`;
  return [error("shell/versioned-name", span, message, help)];
}

/** Nix cannot build releases that need each other, and says only "infinite recursion". */
function checkCycles(releases: readonly [string, Setting][], { normalise }: Language): Diagnostic[] {
  const byName = new Map(releases.map(([name, release]) => [normalise(name), release]));
  const done = new Set<string>();
  const found: Diagnostic[] = [];

  function visit(name: string, before: readonly string[]): void {
    const release = byName.get(normalise(name));
    if (!release || done.has(normalise(name))) return;
    const trail = [...before, name];
    for (const { value, span, certain } of needsOf(release)) {
      if (typeof value !== "string" || !certain) continue;
      const start = trail.findIndex((step) => normalise(step) === normalise(value));
      if (start < 0) visit(value, trail);
      else {
        const message = `these releases need each other: ${[...trail.slice(start), value].join(" -> ")}`;
        found.push(error("shell/release-cycle", span, message, "remove this one: the shell holds them all anyway"));
      }
    }
    done.add(normalise(name));
  }

  for (const [name] of releases) visit(name, []);
  return found;
}

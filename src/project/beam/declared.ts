import type { BeamProject } from "./read.ts";

/** A dependency that the manifest seems to declare. Manifests are programs, so this can miss one or be wrong. */
export interface DeclaredDependency {
  readonly name: string;
  readonly offset: number;
  /** False for what the build tool leaves out of its lock: rebar3's plugins and profiles, and all of erlang.mk's. */
  readonly lockable: boolean;
}

export function declaredDependencies({ buildTool, manifest }: BeamProject): DeclaredDependency[] {
  const text = manifest?.text ?? "";
  const found = (pattern: RegExp, lockable: boolean) =>
    Array.from(text.matchAll(pattern), (match) => {
      const name = match[1] ?? "";
      return { name, offset: match.index + match[0].lastIndexOf(name), lockable };
    });
  if (buildTool === "mix") {
    return found(/\{:([a-z]\w*)(?=,\s*(?:"[~<>= ]*\d+\.\d[^"]*"(?![^}]*(?:path|in_umbrella):)|git:|github:))/g, true);
  }
  if (buildTool === "erlang.mk") return found(/^(?:BUILD_|REL_|TEST_)?DEPS[ \t]*[:+?]?=[ \t]*([a-z]\w*)/gm, false);
  return [
    ...found(/^\{deps,\s*\[\s*\{?\s*([a-z]\w*)/gm, true),
    ...found(/^\{plugins,\s*\[\s*\{?\s*([a-z]\w*)/gm, false),
    ...found(/\{(?:test|prod),\s*\[\s*\{deps,\s*\[\s*\{?\s*([a-z]\w*)/g, false),
  ];
}

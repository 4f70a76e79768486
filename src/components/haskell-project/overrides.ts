import { type Diagnostic, warning } from "../../diagnostics/diagnostic.ts";
import { suggestion } from "../../diagnostics/nearest.ts";
import type { Setting } from "../../options/setting.ts";
import { ownersOf, rawModulesOf } from "./raw-modules.ts";
import type { ProjectSettings } from "./schema.ts";

/** One `packages.<name>`, of the project, a variant or a haskell.nix module. */
export interface Override {
  readonly name: string;
  readonly settings: Setting;
}

export function overridesOf(settings: ProjectSettings): Override[] {
  return ownersOf(settings)
    .flatMap((owner) => [owner as Setting, ...rawModulesOf(owner)])
    .flatMap((holder) => holder.get("packages").entries())
    .map(([name, settings]) => ({ name, settings }));
}

/** `declared` is in lower case, as Cabal compares flags. */
export function checkFlagNames({ name, settings }: Override, declared: readonly string[]): Diagnostic[] {
  return settings
    .get("flags")
    .entries()
    .filter(([flag]) => !declared.includes(flag.toLowerCase()))
    .map(([flag, { key }]) =>
      warning(
        "haskell-project/unknown-flag",
        key,
        `\`${name}\` has no flag \`${flag}\``,
        suggestion(flag, declared, "flag"),
      ),
    );
}

import { config } from "../../components/config/index.ts";
import { warning } from "../../diagnostics/diagnostic.ts";
import type { Setting } from "../../options/setting.ts";
import type { Located } from "../../project/haskell/model.ts";
import { literalText, spanIn } from "../subject/flake.ts";
import type { Rule, Subject } from "../subject/subject.ts";

/** The key still has the name of the old cache. */
const IOG_KEY = "hydra.iohk.io:f/Ea+s+dFdN+3Y/G+FDgSq+a5NEWhJGzdjvKNGv0/EQ=";

export const caches: Rule = (subject) => {
  const hasKey =
    listedUnder(subject, "public-keys", "publicKey").some(({ value }) => value.includes(IOG_KEY)) ||
    (subject.workspace.adopted && subject.inputs.has("haskell-nix"));
  return listedUnder(subject, "substituters", "url").flatMap(({ value, span }) => {
    if (value.includes("//hydra.iohk.io")) {
      const help = "use https://cache.iog.io, which has the same key";
      return warning("flake/retired-cache", span, "hydra.iohk.io is no longer a cache, and Nix will wait for it", help);
    }
    if (!value.includes("//cache.iog.io") || hasKey) return [];
    const message = "the key of cache.iog.io is not listed, so Nix will use nothing from it";
    return warning("flake/cache-key", span, message, `add the public key "${IOG_KEY}"`);
  });
};

/** The texts of the Nix settings whose names end in `suffix`, and of that `field` of config.nix's `caches`. */
function listedUnder({ workspace, flake }: Subject, suffix: string, field: "url" | "publicKey"): Located[] {
  const written = [...(flake?.top.members?.get("nixConfig")?.members ?? [])].flatMap(([name, { key, expr }]) => {
    const items = !name.endsWith(suffix) || !expr ? [] : expr.kind === "list" ? expr.items : [expr];
    return items.map((item) => ({ value: literalText(item) ?? "", span: spanIn(key.source, item) }));
  });
  const settings = workspace.settingsOf(config);
  const chosen: Setting[] = [
    ...(settings?.get("caches").items() ?? []).map((cache) => cache.get(field)),
    ...(settings?.get("nixConfig").entries() ?? []).flatMap(([name, one]) =>
      name.endsWith(suffix) ? [one, ...one.items()] : [],
    ),
  ];
  return [...written, ...chosen.flatMap(({ value, span }) => (typeof value === "string" ? { value, span } : []))];
}

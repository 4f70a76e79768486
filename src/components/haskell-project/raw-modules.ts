import type { Span } from "../../diagnostics/source.ts";
import { createEvaluator } from "../../nix/evaluate.ts";
import type { Lazy, Value } from "../../nix/value.ts";
import { possibilities } from "../../options/match.ts";
import { Setting } from "../../options/setting.ts";
import type { ProjectSettings, VariantSettings } from "./schema.ts";

const MAX_DEPTH = 8;

/** What a module is called with. Its `pkgs` may be a cross target's, so of that only `lib` is known. */
function moduleArguments(span: Span): Value {
  const evaluator = createEvaluator({
    load: () => "broken",
    readText: () => undefined,
    exists: () => true,
    report() {},
  });
  const lib = evaluator.standardArguments(undefined, span).get("lib");
  const holding = (entries: [string, Lazy | undefined][]): Value => {
    const known = entries.flatMap(([name, value]) =>
      value ? [[name, { value, certain: true, key: span }] as const] : [],
    );
    return { kind: "set", attributes: new Map(known), open: true, span };
  };
  return holding([
    ["lib", lib],
    ["pkgs", () => holding([["lib", lib]])],
  ]);
}

/**
 * What haskell.nix modules define, as far as that is known: a function is called with arguments that are mostly
 * unknown, and `imports` and `config` are opened. A module in a file of its own is undecided.
 */
export function definitionsIn(module: Setting, depth = 0): Setting[] {
  return module.branches().flatMap((branch) => {
    const value = branch.raw;
    if (!value) return [];
    const unknown: Value = { kind: "unknown", span: value.span };
    const anew = (result: Value) =>
      new Setting({ type: { kind: "any" } }, possibilities(result), branch.key, branch.certain);
    if (depth > MAX_DEPTH) return [anew(unknown)];
    if (value.kind === "function") {
      const result = value.call(() => moduleArguments(value.span), value.span);
      return definitionsIn(anew(result), depth + 1);
    }
    if (value.kind !== "set") return [anew(unknown)];
    const body = anew(value);
    const imported = value.attributes.has("imports") ? definitionsInEach(body.get("imports"), depth + 1) : [];
    return [value.attributes.has("config") ? body.get("config") : body, ...imported];
  });
}

function definitionsInEach(list: Setting, depth = 0): Setting[] {
  const known = list.items().flatMap((module) => definitionsIn(module, depth));
  const open = list.branches().some(({ raw }) => raw?.kind !== "list" || raw.open);
  return open
    ? [...known, new Setting({ type: { kind: "any" } }, [{ kind: "unknown", span: list.span }], list.key)]
    : known;
}

/** The project and its variants, each of which has `packages`, `cabalProjectLocal`, `modules` and `extraArgs`. */
export function ownersOf(settings: ProjectSettings): (ProjectSettings | VariantSettings)[] {
  const variants = settings.get("variants").entries();
  return [settings, ...variants.map(([, variant]) => variant)];
}

/** The texts that reach Cabal's solver besides the project file. */
export function solverTextsOf(owner: ProjectSettings | VariantSettings): Setting[] {
  return [owner as Setting, ...rawArgumentsOf(owner)].flatMap((holder) =>
    ["cabalProjectLocal", "cabalProject", "configureArgs"].map((name) => holder.get(name)),
  );
}

/** The haskell.nix arguments in the `extraArgs` of the project or of a variant. */
export function rawArgumentsOf(owner: ProjectSettings | VariantSettings): Setting[] {
  return definitionsIn((owner as Setting).get("extraArgs"));
}

/** The package-set modules of the project or of a variant, in `modules` and in `extraArgs.modules`. */
export function rawModulesOf(owner: ProjectSettings | VariantSettings): Setting[] {
  const lists = [owner as Setting, ...rawArgumentsOf(owner)].map((holder) => holder.get("modules"));
  return lists.flatMap((list) => definitionsInEach(list));
}

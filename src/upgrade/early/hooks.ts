/** v2's pre-commit-check.nix and v3's formatters.nix: `enable` and `extraOptions` for each of a fixed set of hooks. */
import { asOneTerm } from "../../nix/print.ts";
import type { Move } from "../move/move.ts";
import { type Fields, openFields } from "../old/fields.ts";
import { hooksInUse, moveHook, type OldHook, oldHooks } from "../settings/hooks.ts";
import type { Source } from "./sections.ts";

const hooks: Readonly<Record<string, OldHook>> = {
  ...oldHooks,
  prettier: { ...(oldHooks.prettier as OldHook), files: "\\.(js|css|html)$" },
  hindent: { command: "hindent", files: "\\.l?hs$" },
};

/** Gives the hooks that are on, or may be. */
export function moveHooks(move: Move, source: Source | undefined): string[] {
  const fields = source && openFields(move.old, source.body);
  if (!source || fields?.rest.length === 0) return [];
  const draft = move.draft("pre-commit");
  move.setHome(source.body.file, draft);
  if (!fields || fields.rest.some(({ members }) => !members)) {
    draft.set(["hooks"], `${move.useCompat(draft, "shell-parts", "hooks")} ${asOneTerm(draft.text(source.body))}`);
    return Object.keys(hooks).filter((name) => source.text.includes(name));
  }
  const inUse = hooksInUse(fields);
  for (const hook of fields.rest) {
    const name = hook.name === "png-optimization" ? "optipng" : hook.name;
    const builtIn = Object.hasOwn(hooks, name) ? hooks[name] : undefined;
    moveHook(move, hook, hook.members as Fields, { name, builtIn, hasTool: false, readsInclude: false });
  }
  return inUse;
}

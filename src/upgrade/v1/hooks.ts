/** v1 had its hooks on by default, and merged `preCommitCheckHooks` over them, in git-hooks.nix's own terms. */
import { asOneTerm, type NixData, printNix } from "../../nix/print.ts";
import type { Move } from "../move/move.ts";
import type { Field } from "../old/fields.ts";

const usual: Readonly<Record<string, Readonly<Record<string, NixData>>>> = {
  "cabal-fmt": { enable: true },
  "stylish-haskell": { enable: true },
  shellcheck: { enable: true },
  prettier: { enable: true, types_or: ["javascript", "css", "html"] },
  "nixpkgs-fmt": { enable: true, excludes: [".*/spago-packages.nix$", ".*/packages.nix$"] },
  "png-optimization": { enable: true, entry: "optipng", package: "optipng", files: "\\.png$" },
};

export function moveDefaultHooks(move: Move, field: Field | undefined): void {
  const draft = move.draft("pre-commit");
  const own = field?.members;
  if (field && (!own || own.rest.some(({ members }) => !members))) {
    const lib = draft.need("lib");
    const merged = `${lib}.recursiveUpdate usualHooks ${asOneTerm(draft.valueText(field))}`;
    draft.bind("usualHooks", printNix(usual));
    draft.set(["hooks"], `${lib}.mapAttrs (_: hook: { enable = false; } // hook) (\n  ${merged}\n)`, field);
    return;
  }
  for (const name of new Set([...Object.keys(usual), ...(own?.rest.map((hook) => hook.name) ?? [])])) {
    const written = own?.get(name)?.members;
    for (const [key, value] of Object.entries(usual[name] ?? { enable: false })) {
      if (!written?.get(key)) draft.write(["hooks", name, key], value);
    }
    for (const one of written?.rest ?? []) draft.lift(["hooks", name, one.name], one);
  }
}

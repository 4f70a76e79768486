/** The parts of iogx's `pkgs` that no component brings. Each is written out only if the user's code may need it. */

import { asOneTerm } from "../../nix/print.ts";
import { indent } from "../move/layout.ts";
import type { Move } from "../move/move.ts";
import type { Field } from "../old/fields.ts";
import { isEmpty } from "./shell.ts";

const FROM_OVERLAYS =
  /\.haskell-nix\b(?!\.(url|follows|inputs))|\b(libsodium-vrf|secp256k1|libblst|cardanoLib|setGitRev\w*|haskellBuildUtils)\b/;

export interface OldNixpkgs {
  readonly config: Field | undefined;
  readonly overlays: Field | undefined;
  /** iogx's own last overlays, as Nix text. */
  readonly added?: readonly string[];
  /** Whether code that the upgrade wrote needs haskell.nix. */
  readonly needsHaskellNix?: boolean;
}

/** Call it once it is settled whether there is a Haskell project. */
export function moveNixpkgs(move: Move, old: OldNixpkgs): void {
  const draft = move.draft("config");
  const [config, overlays] = [old.config, old.overlays].map((field) => (field && !isEmpty(field) ? field : undefined));
  const input = (name: string) => `${draft.need("inputs")}.${move.pins.borrow(name)}`;
  const bringsOwn = !move.has("haskell-project") && (old.needsHaskellNix || move.mentions(FROM_OVERLAYS));
  const [haskell, iohk] = bringsOwn ? [input("haskell-nix"), `${input("iohk-nix")}.overlays`] : [];
  const usual = [
    `${iohk}.crypto`,
    `${iohk}.cardano-lib`,
    `${haskell}.overlay`,
    `${iohk}.haskell-nix-crypto`,
    `${iohk}.haskell-nix-extra`,
  ];
  const first = [...(bringsOwn ? usual : []), ...(old.added ?? [])];

  const joined = (key: string, ours: string | undefined, operator: string, field: Field | undefined) => {
    if (!ours) draft.lift(["nixpkgs", key], field);
    else if (!field) draft.set(["nixpkgs", key], ours);
    else draft.set(["nixpkgs", key], `${ours}\n${operator} ${asOneTerm(draft.valueText(field))}`, field);
  };
  joined("config", haskell && `${haskell}.config`, "//", config);
  joined("overlays", first.length > 0 ? `[\n${indent(first.join("\n"))}\n]` : undefined, "++", overlays);
}

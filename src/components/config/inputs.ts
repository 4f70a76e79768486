import type { Setting } from "../../options/setting.ts";
import type { Input } from "../component.ts";
import type { Config } from "./index.ts";

type Inputs = Readonly<Record<string, Input>>;

/** What config.nix may say of an input: its address alone, or Nix's own attributes. */
type Written = string | (Omit<Input, "inputs"> & { readonly type?: string; readonly inputs?: Record<string, Written> });

/** nixpkgs 26.11 refuses this system, so it stays on 26.05. */
export const intelMacInput = "nixpkgs-x86_64-darwin";

/** The flake's inputs: nixpkgs, what the components declare, and then what config.nix adds or overrides. */
export function flakeInputs(declared: readonly Inputs[], settings: Setting<Config>): Inputs {
  const written = (settings.get("inputs").value ?? {}) as Record<string, Written>;
  const inputs: Record<string, Input> = Object.assign(
    { nixpkgs: { url: "github:NixOS/nixpkgs/nixpkgs-unstable" } },
    ...declared,
  );
  const systems = settings.get("systems").items();
  // Whoever chooses their own nixpkgs chooses it for every system.
  if (systems.some((system) => system.value === "x86_64-darwin") && !hasSource(written.nixpkgs)) {
    inputs[intelMacInput] = inputs["haskell-nix"]
      ? { follows: "haskell-nix/nixpkgs-2605" }
      : { url: "github:NixOS/nixpkgs/nixpkgs-26.05-darwin" };
  } else delete inputs[intelMacInput];
  return overridden(inputs, written);
}

function hasSource(written: Written | undefined): boolean {
  return typeof written === "string" || (written?.url ?? written?.follows ?? written?.type) !== undefined;
}

function overridden(inputs: Inputs, written: Readonly<Record<string, Written>>): Inputs {
  const result = { ...inputs };
  for (const [name, one] of Object.entries(written)) {
    const { inputs: nested = {}, ...attributes } = typeof one === "string" ? { url: one } : one;
    const { url, follows, inputs: ours = {}, ...rest } = inputs[name] ?? {};
    // An input that follows another has nothing of its own.
    const isAlias = "follows" in attributes;
    const kept = hasSource(one) ? rest : { ...(url && { url }), ...(follows && { follows }), ...rest };
    const merged = overridden(isAlias ? {} : ours, nested);
    result[name] = {
      ...attributes,
      ...(!isAlias && kept),
      ...attributes,
      ...(Object.keys(merged).length > 0 && { inputs: merged }),
    };
  }
  return result;
}

import { resolveInput } from "../../../project/lock-graph.ts";
import type { Workspace } from "../../workspace.ts";

/** Which haskell.nix a flake gets. `newest` is whatever Nix fetches when it first locks. */
export type Pin = { readonly kind: "newest" | "unknown" } | { readonly kind: "locked"; readonly day: string };

const defaultBranch = ["github:input-output-hk/haskell.nix", "github:input-output-hk/haskell.nix/master"];

export function pinOf({ inputs, lock }: Workspace): Pin {
  const { url, follows } = inputs["haskell-nix"] ?? {};
  const locked = lock && resolveInput(lock, (follows ?? "haskell-nix").split("/"))?.node.locked;
  if (!locked) return { kind: defaultBranch.includes(url ?? "") ? "newest" : "unknown" };
  // Nix locks again when flake.nix names another commit.
  const wanted = /\b[0-9a-f]{40}\b/.exec(url ?? "")?.[0];
  const date = new Date(Number(locked.lastModified) * 1000);
  if ((wanted && wanted !== locked.rev) || !(date.getTime() > 0)) return { kind: "unknown" };
  return { kind: "locked", day: date.toISOString().slice(0, 10) };
}

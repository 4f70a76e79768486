/** Inputs as flake.nix spells them, and as flake.lock records them. */

import type { LockAttributes, LockEdge, LockGraph, LockNode } from "../../project/lock.ts";
import { constantOf, stringOf } from "../old/code.ts";
import type { Field } from "../old/fields.ts";

/** One input: `url` or `type` with its attributes, or `follows`; `flake`; and overrides of its own `inputs`. */
export interface Declared {
  readonly [attribute: string]: string | number | boolean | Readonly<Record<string, Declared>> | undefined;
  readonly follows?: string;
  readonly inputs?: Readonly<Record<string, Declared>>;
}

export type DeclaredInputs = Readonly<Record<string, Declared>>;

/** Nix wants inputs written out, so anything else is passed over. */
export function readInputs(field: Field | undefined): DeclaredInputs {
  const read = (input: Field): Declared =>
    Object.fromEntries(
      (input.members?.rest ?? []).flatMap((one) => {
        const value = one.name === "inputs" ? readInputs(one) : (stringOf(one.value) ?? constantOf(one.value));
        return value === undefined || value === null ? [] : [[one.name, value]];
      }),
    );
  return Object.fromEntries((field?.members?.rest ?? []).map((input) => [input.name, read(input)]));
}

/** How to declare an input so that Nix takes a lock's node for it. */
export function sourceOf(original: LockAttributes = {}): Declared {
  const { type, owner, repo, ref, rev, ...others } = original;
  const isPlain =
    type === "github" && Object.keys(others).length === 0 && !(ref && rev) && /^[\w./-]*$/.test(`${ref ?? ""}`);
  return isPlain ? { url: `github:${owner}/${repo}${rev ? `/${rev}` : ref ? `?ref=${ref}` : ""}` } : original;
}

/**
 * Nix of 2023 recorded an overridden input under the address that its parent gave it. Gives the lock with the address
 * on GitHub that the user wrote instead, so that an update goes where they meant.
 */
export function withOverrides(lock: LockGraph, name: string | undefined, input: Declared | undefined): LockGraph {
  const owner = lock.nodes[lock.root]?.inputs?.[name ?? ""];
  const nodes = { ...lock.nodes };
  for (const [inner, { url }] of Object.entries(input?.inputs ?? {})) {
    const key = typeof owner === "string" ? lock.nodes[owner]?.inputs?.[inner] : undefined;
    const [, user, repo, at] = /^github:([\w.-]+)\/([\w.-]+)(?:(?:\/|\?ref=)([\w./-]+))?$/.exec(`${url}`) ?? [];
    if (typeof key !== "string" || !user || !repo) continue;
    const place = at ? { [/^[0-9a-f]{40}$/.test(at) ? "rev" : "ref"]: at } : {};
    nodes[key] = { ...nodes[key], original: { owner: user, repo, ...place, type: "github" } };
  }
  return { ...lock, nodes };
}

/** A stand-in for a missing lock: the graph that these declarations would give, as far as they tell. */
export function graphOf(inputs: DeclaredInputs): LockGraph {
  const nodes: Record<string, LockNode> = {};
  const edges = (declared: DeclaredInputs, prefix: string): Record<string, LockEdge> =>
    Object.fromEntries(
      Object.entries(declared).map(([name, { follows, inputs = {}, flake, ...original }]) => {
        if (follows !== undefined) return [name, stepsOf(follows)];
        const key = `${prefix}/${name}`;
        nodes[key] = {
          inputs: edges(inputs, key),
          original: original as LockAttributes,
          ...(flake === false && { flake }),
        };
        return [name, key];
      }),
    );
  nodes.root = { inputs: edges(inputs, "") };
  return { nodes, root: "root", version: 7 };
}

export function stepsOf(follows: string): string[] {
  return follows === "" ? [] : follows.split("/");
}

export function isSameInput(a: Declared | undefined, b: Declared | undefined): boolean {
  const sorted = (_: string, value: unknown) =>
    typeof value === "object" && value
      ? Object.fromEntries(Object.entries(value).sort(([x], [y]) => x.localeCompare(y)))
      : value;
  return JSON.stringify(a, sorted) === JSON.stringify(b, sorted);
}

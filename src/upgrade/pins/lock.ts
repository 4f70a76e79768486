import { type LockEdge, type LockGraph, type LockNode, reachableNodes } from "../../project/lock.ts";
import { type DeclaredInputs, stepsOf } from "./declared.ts";
import type { Pins } from "./pins.ts";

/**
 * The lock for a flake that declares `inputs`, made from the old one's nodes alone. Nix keeps a node when its
 * `original` is what the flake declares, and wants each `follows` as a path from the root.
 */
export function relock(pins: Pins, inputs: DeclaredInputs): LockGraph {
  const { graph } = pins;
  const nodes: Record<string, LockNode> = {};
  const oldEdges = graph.nodes[graph.root]?.inputs ?? {};

  /** Copies a node that moves from the path `from` to `to`, and gives its key. */
  function copy(key: string, from: readonly string[], to: readonly string[], overrides: DeclaredInputs): string {
    const node = graph.nodes[key] ?? {};
    const edges = Object.entries(node.inputs ?? {}).map(([name, edge]): [string, LockEdge] => {
      const override = Object.hasOwn(overrides, name) ? overrides[name] : undefined;
      if (override?.follows !== undefined) return [name, stepsOf(override.follows)];
      if (typeof edge === "string") return [name, copy(edge, from, to, override?.inputs ?? {})];
      const isInside = from.every((step, index) => edge[index] === step);
      return [name, isInside ? [...to, ...edge.slice(from.length)] : pins.rerouted(edge)];
    });
    nodes[key] = { ...node, ...(node.inputs && { inputs: Object.fromEntries(edges) }) };
    return key;
  }

  const rootEdges = Object.entries(inputs).flatMap(([name, input]): [string, LockEdge][] => {
    if (input.follows !== undefined) return [[name, stepsOf(input.follows)]];
    const before = [...pins.kept].find(([, now]) => now === name)?.[0];
    const key = before === undefined ? pins.keyOf(name) : oldEdges[before];
    const from = before === undefined ? pins.direct(pins.promoted.get(name) ?? []) : [before];
    return typeof key === "string" ? [[name, copy(key, from, [name], input.inputs ?? {})]] : [];
  });
  nodes[graph.root] = { inputs: Object.fromEntries(rootEdges) };
  const used = reachableNodes({ ...graph, nodes });
  return {
    root: graph.root,
    version: graph.version,
    nodes: Object.fromEntries(Object.entries(nodes).filter(([key]) => used.has(key))),
  };
}

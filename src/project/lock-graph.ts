/** A flake reference, as attributes: `type`, `owner`, `repo`, `rev`, `narHash`, `lastModified` and so on. */
export type LockAttributes = Readonly<Record<string, string | number | boolean>>;

/** The key of a node, or, for `follows`, a path of input names from the root. */
export type LockEdge = string | readonly string[];

export interface LockNode {
  readonly inputs?: Readonly<Record<string, LockEdge>>;
  /** Every node has `locked` and `original`, except the root. */
  readonly locked?: LockAttributes;
  readonly original?: LockAttributes;
  readonly flake?: boolean;
  /** For a relative `path:` input, the input path of the flake that it is relative to. */
  readonly parent?: readonly string[];
}

/** What a flake.lock holds. */
export interface LockGraph {
  readonly nodes: Readonly<Record<string, LockNode>>;
  readonly root: string;
  readonly version: number;
}

export interface ResolvedInput {
  readonly key: string;
  readonly node: LockNode;
}

export type Resolution = ResolvedInput | "missing" | "cycle";

/** The node at a path of input names, such as `["haskell-nix", "hackage"]`, through any `follows` on the way. */
export function resolveInput(lock: LockGraph, path: readonly string[]): ResolvedInput | undefined {
  const resolution = followPath(lock, path, new Map());
  return typeof resolution === "string" ? undefined : resolution;
}

/** The keys of the nodes in use, the root first. `follows` adds none: it only leads to what some input names. */
export function reachableNodes(lock: LockGraph): Set<string> {
  const reached = new Set([lock.root]);
  for (const key of reached) {
    for (const edge of Object.values(own(lock.nodes, key)?.inputs ?? {})) {
      if (typeof edge === "string" && own(lock.nodes, edge)) reached.add(edge);
    }
  }
  return reached;
}

/**
 * Walks a path from the root. `known` remembers where each `follows` led, which keeps the work linear; the stack is
 * explicit so that a long chain cannot overflow the real one.
 */
export function followPath(
  lock: LockGraph,
  path: readonly string[],
  known: Map<readonly string[], Resolution>,
): Resolution {
  const waiting: { path: readonly string[]; step: number }[] = [];
  let walk = { path, step: 0 };
  let at = nodeAt(lock, lock.root);
  for (;;) {
    const name = walk.path[walk.step++];
    if (name === undefined || typeof at === "string") {
      known.set(walk.path, at);
      const outer = waiting.pop();
      if (!outer) return at;
      walk = outer;
      continue;
    }
    const edge = own(at.node.inputs, name);
    if (edge === undefined) at = "missing";
    else if (typeof edge === "string") at = nodeAt(lock, edge);
    else if (known.has(edge)) at = known.get(edge) ?? "missing";
    else {
      // Meeting this `follows` again before its walk has ended is a cycle.
      known.set(edge, "cycle");
      waiting.push(walk);
      walk = { path: edge, step: 0 };
      at = nodeAt(lock, lock.root);
    }
  }
}

function nodeAt(lock: LockGraph, key: string): Resolution {
  const node = own(lock.nodes, key);
  return node ? { key, node } : "missing";
}

/** An input may well be called `constructor`. */
function own<T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}

/** A lock file as Nix lays it out: keys in byte order, two spaces of indentation, a final line end. */
export function printLock({ nodes, root, version }: LockGraph): string {
  return `${printValue({ nodes, root, version }, "")}\n`;
}

/** `JSON.stringify` will not do: it puts keys that look like numbers first, whatever their order. */
function printValue(value: unknown, indent: string): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const inner = `${indent}  `;
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  const items = Array.isArray(value)
    ? value.map((item) => printValue(item, inner))
    : Object.entries(value)
        .filter(([, item]) => item !== undefined)
        .sort(([a], [b]) => Buffer.compare(Buffer.from(a), Buffer.from(b)))
        .map(([key, item]) => `${JSON.stringify(key)}: ${printValue(item, inner)}`);
  if (items.length === 0) return `${open}${close}`;
  return `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;
}

import type { LockEdge, LockGraph, LockNode } from "../../project/lock.ts";
import { unusedName } from "../move/destination.ts";
import { type Declared, type DeclaredInputs, graphOf, sourceOf, stepsOf, withOverrides } from "./declared.ts";

/** A way through the old inputs, such as `iogx`, `haskell-nix`. */
type InputPath = readonly string[];

/** iogx's inputs at the end of v4, for a flake that has no lock. */
const iogxInputs = (iogx: string): DeclaredInputs => ({
  "haskell-nix": { url: "github:input-output-hk/haskell.nix", inputs: { hackage: { follows: `${iogx}/hackage` } } },
  nixpkgs: { follows: `${iogx}/haskell-nix/nixpkgs` },
  "nixpkgs-stable": { url: "github:NixOS/nixpkgs/b81af66deb21f73a70c67e5ea189568af53b1e8c" },
  hackage: { url: "github:input-output-hk/hackage.nix", flake: false },
  CHaP: { url: "github:IntersectMBO/cardano-haskell-packages?ref=repo", flake: false },
  "iohk-nix": { url: "github:input-output-hk/iohk-nix", inputs: { nixpkgs: { follows: `${iogx}/nixpkgs` } } },
  "sphinxcontrib-haddock": { url: "github:michaelpj/sphinxcontrib-haddock", flake: false },
  "pre-commit-hooks-nix": { url: "github:cachix/pre-commit-hooks.nix" },
  "easy-purescript-nix": { url: "github:justinwoo/easy-purescript-nix" },
  "flake-utils": { url: "github:numtide/flake-utils" },
  nix2container: { url: "github:nlewo/nix2container" },
  "flake-compat": { url: "github:edolstra/flake-compat" },
});

/** iog-flake's names for inputs that iogx called something else. */
const ourNames: Readonly<Record<string, string>> = { "pre-commit-hooks-nix": "git-hooks" };

/** The components read these by name, so an input of the user's that is something else has to give way. */
const readByName = ["haskell-nix", "iohk-nix", "git-hooks"];

/** The inputs of the new flake, each at the revision that it had. */
export class Pins {
  /** The old graph. Without a lock it has no revisions. */
  readonly graph: LockGraph;
  readonly isLocked: boolean;
  /** The user's own inputs that stay, and their new names. */
  readonly kept = new Map<string, string>();
  /** New root inputs, and where each was. */
  readonly promoted = new Map<string, InputPath>();
  /** The user's inputs that take iogx itself as an input. It has to stay for them. */
  readonly needingIogx: readonly string[];
  /** Other places of an input that a component needs, for a flake that declared it under another name. */
  readonly alternatives = new Map<string, readonly InputPath[]>();
  private readonly detached = new Set<string>();

  constructor(
    readonly declared: DeclaredInputs,
    lock: LockGraph | undefined,
    /** The name of the input that is iogx. */
    readonly iogx: string | undefined,
  ) {
    this.isLocked = lock !== undefined && (!iogx || lock.nodes[lock.root]?.inputs?.[iogx] !== undefined);
    this.graph =
      lock && this.isLocked ? withOverrides(lock, iogx, declared[iogx ?? ""]) : graphOf(withIogxInputs(declared, iogx));
    const followsIogx = (input: Declared): boolean =>
      input.follows === iogx || Object.values(input.inputs ?? {}).some(followsIogx);
    this.needingIogx = iogx ? Object.keys(declared).filter((name) => followsIogx(declared[name] ?? {})) : [];
    const rootNames = Object.keys({ ...this.graph.nodes[this.graph.root]?.inputs, ...declared });
    for (const name of rootNames.filter((one) => Object.hasOwn(declared, one))) {
      if (name !== iogx || this.needingIogx.length > 0) this.kept.set(name, name);
    }
    for (const name of iogx ? readByName : []) {
      const theirs = this.sourceFor(name);
      if (!this.kept.has(name) || !theirs || this.isSame([name], theirs)) continue;
      this.kept.set(name, unusedName([`own-${name}`], new Set(rootNames)));
    }
    // `CHaP.follows = "iogx/CHaP"` now becomes the input itself.
    for (const name of [...this.kept.keys()]) {
      const steps = stepsOf(declared[name]?.follows ?? "");
      if (steps.length !== 2 || steps[0] !== iogx || this.kept.has(iogx as string)) continue;
      this.promoted.set(this.nameOf(name), steps);
      this.kept.delete(name);
    }
  }

  /** The name that one of the user's inputs has now. */
  nameOf(input: string): string {
    return this.kept.get(input) ?? input;
  }

  isPlainSource(input: string): boolean {
    return this.nodeAt([input])?.flake === false;
  }

  /** When iogx's pin was made, in seconds; the far future without a lock. */
  get iogxDate(): number {
    return Number((this.iogx && this.nodeAt([this.iogx])?.locked?.lastModified) || Number.POSITIVE_INFINITY);
  }

  /** Where the old flake had what a component calls `name`. */
  sourceFor(name: string): InputPath | undefined {
    const spellings = [name, ...Object.keys(ourNames).filter((other) => ourNames[other] === name)];
    const candidates = this.iogx ? spellings.map((one) => [this.iogx as string, one]) : [];
    return [...candidates, ...(this.alternatives.get(name) ?? []), [name]].find(
      (path) => this.edgeAt(path) !== undefined,
    );
  }

  /** The root input that now stands for one of iogx's own. */
  borrow(name: string): string {
    return this.provide(ourNames[name] ?? name, [this.iogx ?? "", name]);
  }

  /** A root input for an old path: the one called `wanted` if that is the same or is free, and else a new one. */
  provide(wanted: string, path: InputPath): string {
    const taken = new Set([...this.kept.values(), ...this.promoted.keys()]);
    const same = [wanted, ...this.promoted.keys()].find(
      (name) => taken.has(name) && this.isSame(this.pathOf(name), path),
    );
    if (same && (same === wanted || taken.has(wanted))) return same;
    const name = unusedName([wanted, `pinned-${wanted}`], taken);
    this.promoted.set(name, path);
    return name;
  }

  /** Makes an input of an input a root input, which its old owner can then follow. */
  detach(wanted: string, path: InputPath): string {
    const isThere = this.promoted.has(wanted) && this.isSame(this.pathOf(wanted), path);
    const name = isThere ? wanted : unusedName([wanted], new Set([...this.kept.values(), ...this.promoted.keys()]));
    this.promoted.set(name, path);
    this.detached.add(name);
    return name;
  }

  /** Where the old flake had one of the new root inputs. */
  pathOf(name: string): InputPath {
    return this.promoted.get(name) ?? [[...this.kept].find(([, now]) => now === name)?.[0] ?? name];
  }

  /** Whether a new root input has a source of its own, and does not follow another. */
  ownsNode(name: string): boolean {
    return this.promoted.has(name)
      ? this.keyOf(name) !== undefined
      : typeof this.edgeAt(this.pathOf(name)) === "string";
  }

  isSame(a: InputPath, b: InputPath): boolean {
    return this.direct(a).join("/") === this.direct(b).join("/");
  }

  nodeAt(path: InputPath): LockNode | undefined {
    const edge = this.edgeAt(this.direct(path));
    return typeof edge === "string" ? this.graph.nodes[edge] : undefined;
  }

  /** What a path of the old flake is in the new one. It promotes whatever the path reached through iogx. */
  rerouted(path: InputPath): string[] {
    const [first, second, ...rest] = path;
    if (first === undefined) return [];
    if (first !== this.iogx || this.kept.has(first) || second === undefined)
      return [this.nameOf(first), ...path.slice(1)];
    return [this.borrow(second), ...rest];
  }

  /** The key of the node that a promoted input owns. Undefined when it follows another input. */
  keyOf(name: string): string | undefined {
    const path = this.direct(this.promoted.get(name) ?? []);
    const edge = this.edgeAt(path);
    return typeof edge === "string" && !this.ownerOf(name, path) ? edge : undefined;
  }

  /** How config.nix declares a promoted input. */
  declarationOf(name: string): Declared {
    const path = this.direct(this.promoted.get(name) ?? []);
    const node = this.nodeAt(path);
    const owner = this.ownerOf(name, path);
    if (owner || !node) return { follows: (owner ?? this.rerouted(path)).join("/") };
    return {
      ...sourceOf(node.original),
      ...(node.flake === false && { flake: false }),
      ...this.overridesIn(node, path, path),
    };
  }

  /** Another root input that holds this path, and the way from it. */
  private ownerOf(name: string, path: InputPath): string[] | undefined {
    if (this.detached.has(name)) return undefined;
    if (this.kept.has(path[0] ?? "")) return this.rerouted(path);
    for (const [other, otherPath] of this.promoted) {
      const start = this.direct(otherPath);
      const holds = other !== name && start.every((step, index) => path[index] === step);
      const names = [...this.promoted.keys()];
      if (holds && (start.length < path.length || names.indexOf(other) < names.indexOf(name)))
        return [other, ...path.slice(start.length)];
    }
    return undefined;
  }

  /** A `follows` that leads out of an input was written by iogx or by the user, and has to be written again. */
  private overridesIn(node: LockNode, at: InputPath, top: InputPath): Declared {
    const overrides = Object.entries(node.inputs ?? {}).flatMap(([name, edge]): [string, Declared][] => {
      if (typeof edge !== "string") {
        return top.every((step, index) => edge[index] === step)
          ? []
          : [[name, { follows: this.rerouted(edge).join("/") }]];
      }
      const inner = this.overridesIn(this.graph.nodes[edge] ?? {}, [...at, name], top);
      const written = [...at, name].reduce<Declared | undefined>((input, step) => input?.inputs?.[step], {
        inputs: this.declared,
      });
      const source =
        written?.url !== undefined || written?.type !== undefined ? sourceOf(this.graph.nodes[edge]?.original) : {};
      return Object.keys({ ...source, ...inner }).length > 0 ? [[name, { ...source, ...inner }]] : [];
    });
    return overrides.length > 0 ? { inputs: Object.fromEntries(overrides) } : {};
  }

  private edgeAt(path: InputPath): LockEdge | undefined {
    const parent = path.length > 1 ? this.nodeAt(path.slice(0, -1)) : this.graph.nodes[this.graph.root];
    const name = path.at(-1) ?? "";
    return parent?.inputs && Object.hasOwn(parent.inputs, name) ? parent.inputs[name] : undefined;
  }

  /** The same input by a path with no `follows` on it, as far as the graph knows. */
  direct(path: InputPath): InputPath {
    let rest = [...path];
    let done: string[] = [];
    let node = this.graph.nodes[this.graph.root];
    // The limit ends a circle of `follows`, which only a flake with no lock can have.
    for (let turns = 0; rest.length > 0 && turns < 256; turns++) {
      const name = rest.shift() as string;
      const edge = node?.inputs && Object.hasOwn(node.inputs, name) ? node.inputs[name] : undefined;
      if (typeof edge === "object") [rest, done, node] = [[...edge, ...rest], [], this.graph.nodes[this.graph.root]];
      else [done, node] = [[...done, name], edge === undefined ? undefined : this.graph.nodes[edge]];
    }
    return done;
  }
}

function withIogxInputs(declared: DeclaredInputs, iogx: string | undefined): DeclaredInputs {
  if (!iogx) return declared;
  const overrides = Object.entries(declared[iogx]?.inputs ?? {});
  const inputs: Record<string, Declared> = { ...iogxInputs(iogx) };
  for (const [name, override] of overrides) {
    const { follows: _, ...usual } = inputs[name] ?? {};
    inputs[name] = override.follows === undefined ? { ...usual, ...override } : override;
  }
  return { ...declared, [iogx]: { ...declared[iogx], inputs } };
}

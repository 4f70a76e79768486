import type { FlakeLock, LockAttributes, LockNode } from "../../project/lock.ts";
import type { Declared } from "./flake.ts";

/** Where a path of input names leads. */
export interface Pin {
  /** The path with no `follows` left in it, which is the one that `nix flake update` takes. */
  readonly path: readonly string[];
  readonly declared: Declared | undefined;
  /** Undefined when the lock lacks it or holds another source, so that Nix will lock it anew. */
  readonly node: LockNode | undefined;
}

/** `owner` is the flake itself, or an input that is locked, and it has no input `name`. */
export interface Gap {
  readonly owner: Pin;
  readonly name: string;
}

const MAX_FOLLOWS = 32;

/** The inputs that flake.nix declares, together with what flake.lock has for them. */
export class Pins {
  /** Undefined when the flake has none, or several. */
  readonly haskellNix: Pin | undefined;
  /** The nixpkgs that the project is built with, going by its usual name. */
  readonly nixpkgs: Pin | undefined;

  constructor(
    private readonly inputs: ReadonlyMap<string, Declared>,
    private readonly lock: FlakeLock | undefined,
    /** The input that is iogx, which builds with its own inputs and not with the flake's. */
    iogx?: string,
  ) {
    const [only, another] = iogx ? [this.at([iogx, "haskell-nix"])] : this.from("haskell.nix");
    this.haskellNix = another ? undefined : only;
    this.nixpkgs = this.at(iogx ? [iogx, "nixpkgs"] : ["nixpkgs"]);
  }

  /** The flake's own inputs that come from a repository of this name. */
  from(repository: string): Pin[] {
    return [...this.inputs].flatMap(([name, { url }]) =>
      url !== undefined && isFrom(url, repository) ? (this.at([name]) ?? []) : [],
    );
  }

  at(path: readonly string[]): Pin | undefined {
    const found = this.follow(path);
    return found && "path" in found ? found : undefined;
  }

  /** Whether haskell.nix is known to be from before a day. One that is not locked yet will be the newest. */
  haskellNixIsBefore(day: string): boolean {
    return (timeOf(this.haskellNix) ?? Number.POSITIVE_INFINITY) < Date.parse(day);
  }

  /** Undefined for a circle. */
  follow(path: readonly string[], depth = 0): Pin | Gap | undefined {
    if (depth > MAX_FOLLOWS) return undefined;
    let pin: Pin = { path: [], declared: undefined, node: this.lock?.nodes[this.lock.root] };
    for (const name of path) {
      const next = this.step(pin, name, depth);
      if (!next || "owner" in next) return next;
      pin = next;
    }
    return pin;
  }

  private step(owner: Pin, name: string, depth: number): Pin | Gap | undefined {
    const isRoot = owner.path.length === 0;
    const declared = (isRoot ? this.inputs : owner.declared?.inputs)?.get(name);
    const edges = owner.node?.inputs ?? {};
    const edge = Object.hasOwn(edges, name) ? edges[name] : undefined;
    if (edge === undefined && (isRoot ? !declared : owner.node)) return { owner, name };
    if (declared?.follows !== undefined) return this.follow(followsPath(declared.follows), depth + 1);
    // A `follows` that leaves its input can only have come from flake.nix, which no longer has it.
    const isOwnFollows = typeof edge === "object" && !isRoot && edge[0] === owner.path[0] && !declared?.url;
    if (isOwnFollows) return this.follow(edge, depth + 1);
    const node = typeof edge === "string" ? this.lock?.nodes[edge] : undefined;
    const isCurrent = !node || declared?.url === undefined || isSource(declared.url, node.original ?? {});
    return { path: [...owner.path, name], declared, node: isCurrent ? node : undefined };
  }
}

export function followsPath(follows: string): string[] {
  return follows.split("/").filter(Boolean);
}

/** The time of the locked commit, in milliseconds. */
export function timeOf(pin: Pin | undefined): number | undefined {
  const seconds = pin?.node?.locked?.lastModified;
  // Nix gives a path in the store the time 0 or 1.
  return typeof seconds === "number" && seconds > 1 ? seconds * 1000 : undefined;
}

export function isFrom(url: string, repository: string): boolean {
  const steps = url.toLowerCase().replaceAll("?", "/").replaceAll("#", "/").split("/");
  return steps.includes(repository) || steps.includes(`${repository}.git`);
}

/** The branch, tag and commit that an address names, as far as it does. */
export function revisionsIn(url: string): string[] {
  if (url === "") return [];
  const inPath = /^(?:github|gitlab|sourcehut):[^/]+\/[^/?]+\/([^?#]+)/.exec(url)?.[1];
  const inQuery = Array.from(url.matchAll(/[?&](?:ref|rev)=([^&#]+)/g), (match) => match[1] ?? "");
  return inPath ? [inPath, ...inQuery] : inQuery;
}

function isSource(url: string, { type, owner, repo, ref, rev, path }: LockAttributes): boolean {
  // Nix reads a folder of the flake itself anew each time.
  if (String(path).startsWith(".")) return false;
  const repository = /^github:([^/]+\/[^/?#]+)/.exec(url)?.[1];
  if (repository === undefined && type !== "git") return type !== "github";
  if (repository !== undefined && repository.toLowerCase() !== `${owner}/${repo}`.toLowerCase()) return false;
  return revisionsIn(url).sort().join() === [ref ?? [], rev ?? []].flat().sort().join();
}

/** What brings an input up to date. */
export function howToUpdate({ path, declared, node }: Pin): string {
  const name = path.join("/");
  if (node?.original?.rev === undefined) return `run \`nix flake update ${name}\``;
  return declared?.url
    ? `name a newer commit in the address of the input \`${name}\``
    : `update \`${path[0]}\`, which holds \`${name}\` at one commit`;
}

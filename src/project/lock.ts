import { type Diagnostic, error, hasErrors, warning } from "../diagnostics/diagnostic.ts";
import { type Span, wholeFile } from "../diagnostics/source.ts";
import type { Disk, TextFile } from "./disk.ts";
import { conflictMarker, isRecord, type Outline, outlineAt, outlineJson, parseJson } from "./json-outline.ts";
import { followPath, type LockGraph, type LockNode, type Resolution } from "./lock-graph.ts";
import { checkEncoding } from "./saved-form.ts";

export type { LockAttributes, LockEdge, LockGraph, LockNode, ResolvedInput } from "./lock-graph.ts";
export { printLock, reachableNodes, resolveInput } from "./lock-graph.ts";

/** A flake.lock that Nix can use. `nodes` holds only those in use, since Nix reads no others. */
export interface FlakeLock extends LockGraph {
  readonly file: TextFile;
  /** Where a node's key is written, or a key inside it: `spanOf("root", "inputs", "nixpkgs")`. */
  spanOf(node: string, ...keys: readonly string[]): Span;
}

export interface LockResult {
  /** Undefined when there is no lock file, or it is damaged. */
  readonly lock: FlakeLock | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

type Locate = (...keys: readonly string[]) => Span;

const RESTORE = "restore it from git, or delete it and run `nix flake lock`, which pins every input anew";

export function readLock(disk: Disk, path = "flake.lock"): LockResult {
  const result = disk.read(path);
  if (result.kind === "missing") return { lock: undefined, diagnostics: [] };
  if (result.kind === "unreadable") return { lock: undefined, diagnostics: [result.problem] };
  const { lock, diagnostics } = parseLock(result.file);
  return { lock, diagnostics: [...encodingProblems(result.file), ...diagnostics] };
}

function parseLock(file: TextFile): LockResult {
  const json = parseJson(file.text);
  if (json === undefined) return damaged(syntaxProblem(file));

  // Places cost a second pass over the text, and a sound lock needs none.
  let outline: Outline | undefined;
  const locate: Locate = (...keys) => {
    outline ??= outlineJson(file).outline;
    const { key, value } = outlineAt(outline, keys);
    return key ?? { ...value, end: value.start + 1 };
  };

  if (!isRecord(json)) return damaged(badShape(locate(), "the lock file is not a JSON object"));
  const { version, root, nodes } = json;
  if (typeof version !== "number" || version < 5 || version > 7) {
    return damaged(versionProblem(version, locate("version")));
  }
  if (!isRecord(nodes)) return damaged(badShape(locate("nodes"), "`nodes` is missing or not an object"));
  if (typeof root !== "string") return damaged(badShape(locate("root"), "`root` is missing or not a string"));
  if (!Object.hasOwn(nodes, root)) {
    return damaged(error("lock/missing-node", locate("root"), `the root node \`${root}\` is missing`, RESTORE));
  }

  const { used, problems } = usedNodes(nodes, root, locate);
  if (problems.length > 0) return { lock: undefined, diagnostics: problems };
  const lock: FlakeLock = { nodes: used, root, version, file, spanOf: (...keys) => locate("nodes", ...keys) };
  const diagnostics = followsProblems(lock);
  return { lock: hasErrors(diagnostics) ? undefined : lock, diagnostics };
}

function damaged(problem: Diagnostic): LockResult {
  return { lock: undefined, diagnostics: [problem] };
}

function badShape(span: Span, message: string): Diagnostic {
  return error("lock/bad-shape", span, message, RESTORE);
}

/** Nix's JSON reader skips a UTF-8 byte-order mark, and refuses every other encoding. */
function encodingProblems(file: TextFile): Diagnostic[] {
  return checkEncoding(file, "Nix", ["utf-8-bom"]).map((problem) => ({ ...problem, code: "lock/encoding" }));
}

function syntaxProblem(file: TextFile): Diagnostic {
  const marker = conflictMarker(file);
  if (marker) {
    const help = `take one side with \`git checkout --ours ${file.path}\` (or \`--theirs\`), then run \`nix flake lock\``;
    return error("lock/merge-conflict", marker, "the lock file has an unresolved merge conflict", help);
  }
  const { fault } = outlineJson(file);
  const message = `the lock file is not valid JSON${fault ? `: ${fault.message}` : ""}`;
  return error("lock/invalid-json", fault?.span ?? wholeFile(file.path), message, RESTORE);
}

function versionProblem(version: unknown, span: Span): Diagnostic {
  if (typeof version !== "number") return badShape(span, "`version` is missing or not a number");
  const message = `the lock file has version ${version}, and only versions 5 to 7 are known`;
  const help = version > 7 ? `a newer Nix may have written it; otherwise ${RESTORE}` : RESTORE;
  return error("lock/unsupported-version", span, message, help);
}

/** Checks the nodes that the root leads to, as Nix does in libflake/lockfile.cc. */
function usedNodes(nodes: Record<string, unknown>, root: string, locate: Locate) {
  const used: Record<string, LockNode> = Object.create(null);
  const problems: Diagnostic[] = [];
  const queue = new Set([root]);
  for (const key of queue) {
    const fault = nodeFault(nodes[key], key === root);
    if (fault) {
      problems.push(badShape(locate("nodes", key, ...fault.keys), `node \`${key}\` ${fault.predicate}`));
      continue;
    }
    const node = nodes[key] as LockNode;
    used[key] = node;
    for (const name in node.inputs) {
      const edge = node.inputs[name];
      if (typeof edge !== "string") continue;
      if (edge !== root && Object.hasOwn(nodes, edge)) {
        queue.add(edge);
        continue;
      }
      const span = locate("nodes", key, "inputs", name);
      problems.push(
        edge === root
          ? badShape(span, `input \`${name}\` leads back to the root node`)
          : error("lock/missing-node", span, `input \`${name}\` names the node \`${edge}\`, which is missing`, RESTORE),
      );
    }
  }
  return { used, problems };
}

function nodeFault(node: unknown, isRoot: boolean): { keys: string[]; predicate: string } | undefined {
  if (!isRecord(node)) return { keys: [], predicate: "is not an object" };
  const inputs = node.inputs ?? {};
  if (!isRecord(inputs)) return { keys: ["inputs"], predicate: "has `inputs` that are not an object" };
  for (const name in inputs) {
    const edge = inputs[name];
    if (typeof edge === "string" || (Array.isArray(edge) && edge.every((step) => typeof step === "string"))) continue;
    return { keys: ["inputs", name], predicate: `has an input \`${name}\` that is neither a name nor a list of names` };
  }
  if (isRoot) return undefined;
  if (node.flake !== undefined && typeof node.flake !== "boolean") {
    return { keys: ["flake"], predicate: "has a `flake` that is neither `true` nor `false`" };
  }
  for (const field of ["locked", "original"]) {
    const reference = node[field];
    if (!isRecord(reference) || typeof reference.type !== "string" || reference.type === "") {
      return { keys: [field], predicate: `lacks \`${field}\`, or its \`type\`` };
    }
    for (const name in reference) {
      const wanted = missedType(name, reference[name]);
      if (wanted) return { keys: [field, name], predicate: `has a \`${name}\` that is not ${wanted}` };
    }
  }
  return undefined;
}

/** What an attribute of a flake reference should have been, when it is something else. */
function missedType(name: string, value: unknown): string | undefined {
  if (name === "lastModified" || name === "revCount") return Number.isInteger(value) ? undefined : "a whole number";
  if (name === "rev" || name === "ref" || name === "narHash") return typeof value === "string" ? undefined : "a string";
  return typeof value === "object" ? "a string, a number or a boolean" : undefined;
}

function followsProblems(lock: FlakeLock): Diagnostic[] {
  const known = new Map<readonly string[], Resolution>();
  const problems: Diagnostic[] = [];
  for (const key in lock.nodes) {
    const inputs = lock.nodes[key]?.inputs;
    for (const name in inputs) {
      const edge = inputs[name];
      // A `follows` that an earlier walk went through shares that walk's fault, which is reported once.
      if (typeof edge !== "object" || known.has(edge)) continue;
      const resolution = followPath(lock, edge, known);
      if (typeof resolution !== "string") continue;
      const span = lock.spanOf(key, "inputs", name);
      const subject = `input \`${name}\` follows \`${edge.join("/")}\``;
      const help = "mend that `follows` if flake.nix has it, then run `nix flake lock`";
      problems.push(
        resolution === "cycle"
          ? error("lock/follows-cycle", span, `${subject}, which goes round in a circle`, help)
          : // Nix locks again when flake.nix has since changed the `follows`, so this one may do no harm.
            warning("lock/dangling-follows", span, `${subject}, which leads to no input`, help),
      );
    }
  }
  return problems;
}

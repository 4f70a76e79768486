import { posix } from "node:path";
import type { Span } from "../diagnostics/source.ts";
import type { Expr, NixFile } from "../nix/ast.ts";
import { Names, namesDefinedBy, type Origin, staticSteps } from "../nix/names.ts";
import { parseNix } from "../nix/parse.ts";
import { walk, withoutParens } from "../nix/syntax/walk.ts";
import type { Disk } from "./disk.ts";

export type Generation = "iogx-v1" | "iogx-v2" | "iogx-v3" | "iogx-v4" | "iogx-v5";

export interface Detected {
  readonly generation: Generation;
  readonly flake: NixFile;
  /** The whole call of `mkFlake`; in v5, the import of outputs.nix. */
  readonly call: Expr;
  readonly arguments: readonly Expr[];
  /** The name of the input that is iogx; none in v5, which is a copied template. */
  readonly input: string | undefined;
  /** What gave it away. */
  readonly span: Span;
}

/** Which generation of iogx the flake at the disk's root uses. File names mean something else in each, so the call decides. */
export function detectGeneration(disk: Disk): Detected | undefined {
  const source = disk.text("flake.nix");
  if (!source || !/mkFlake|outputs\.nix/.test(source.text)) return undefined;
  const flake = parseNix(source).file;
  if (!flake) return undefined;
  const names = new Names(flake);
  const calls = callsIn(flake.root);
  const found = (generation: Generation, { call, callee, given }: Call, input?: string): Detected => {
    const span = { source, start: callee.start, end: callee.end };
    return { generation, flake, call, arguments: given, input, span };
  };
  const inputs = ["iogx", ...inputsFrom(flake, /[:/]iogx(\.git)?([/?#]|$)/)];
  for (const call of calls) {
    const path = pathFromInputs(names, call.callee);
    const [input = "", ...rest] = path ?? [];
    if (!inputs.includes(input)) continue;
    if (rest.join(".") === "mkFlake") return found("iogx-v1", call, input);
    if (rest.join(".") === "lib.mkFlake") return found(libraryGeneration(names, call.given, disk), call, input);
  }
  const template = calls.find((call) => importsTemplate(names, call));
  return template && inputsFrom(flake, /haskell\.nix/).length > 0 ? found("iogx-v5", template) : undefined;
}

/** The folders below the root, to a depth of four, that hold an iogx flake. */
export function iogxSubfolders(disk: Disk, at: (folder: string) => Disk, folder = ".", depth = 4): string[] {
  return disk.list(folder).flatMap((name) => {
    const path = posix.join(folder, name);
    if (/^(\.|node_modules$|dist-newstyle$)/.test(name) || disk.kind(path) !== "folder" || disk.link(path)) return [];
    const here = disk.kind(`${path}/flake.nix`) && detectGeneration(at(path)) ? [path] : [];
    return depth > 1 ? [...here, ...iogxSubfolders(disk, at, path, depth - 1)] : here;
  });
}

/** "iogx v4", for messages. */
export function generationName(generation: Generation): string {
  return generation.replace("-", " ");
}

interface Call {
  readonly call: Expr;
  readonly callee: Expr;
  readonly given: readonly Expr[];
}

function callsIn(root: Expr): Call[] {
  const calls: Call[] = [];
  walk(root, (call, parent) => {
    if (call.kind !== "apply" || (parent?.kind === "apply" && parent.callee === call)) return;
    const given: Expr[] = [];
    let callee: Expr = call;
    for (; callee.kind === "apply"; callee = withoutParens(callee.callee)) given.unshift(callee.argument);
    calls.push({ call, callee, given });
  });
  return calls;
}

/** The inputs whose address matches. */
function inputsFrom(flake: NixFile, address: RegExp): string[] {
  const matching: string[] = [];
  const visit = (expr: Expr, path: readonly string[]): void => {
    if (expr.kind === "set") {
      for (const binding of expr.bindings) {
        if (binding.kind === "assign") visit(binding.value, [...path, ...staticSteps(binding.path)]);
      }
    } else if (expr.kind === "string" && path[0] === "inputs" && path[1] && path.length === 3) {
      const text = expr.parts.map((part) => (part.kind === "text" ? part.text : "")).join("");
      if ((path[2] === "url" && address.test(text)) || (path[2] === "repo" && address.test(`/${text}`))) {
        matching.push(path[1]);
      }
    }
  };
  visit(withoutParens(flake.root), []);
  return matching;
}

/** `iogx.lib` for `inputs.iogx.lib`, however the flake's function names its inputs. */
function pathFromInputs(names: Names, expr: Expr): readonly string[] | undefined {
  const fromOrigin = (origin: Origin | undefined): readonly string[] | undefined => {
    if (origin?.base.kind === "argument") {
      const { name, owner } = origin.base;
      return owner.parameter?.name === name ? origin.path : [name, ...origin.path];
    }
    const scope = origin?.base.kind === "with" && origin.base.scopes[0];
    const outer = scope && pathFromInputs(names, scope.scope);
    return outer ? [...outer, origin.base.name, ...origin.path] : undefined;
  };
  return fromOrigin(names.originOf(expr));
}

/** The keys of a set, through names, `let` and `//`. Undefined for anything that is not written as a set. */
function keysOf(names: Names, expr: Expr): string[] | undefined {
  const value = names.valueOf(expr);
  if (value.kind === "set") return value.bindings.flatMap(namesDefinedBy);
  if (value.kind !== "binary" || value.operator !== "//") return undefined;
  return [value.left, value.right].flatMap((side) => keysOf(names, side) ?? []);
}

function libraryGeneration(names: Names, given: readonly Expr[], disk: Disk): Generation {
  const keys = given.map((argument) => keysOf(names, argument)).find(Boolean);
  if (keys?.includes("outputs")) return "iogx-v4";
  if (keys?.includes("repoRoot") || (keys && given.length > 1)) return "iogx-v3";
  if (given.length > 1 || disk.kind("nix/iogx-config.nix")) return "iogx-v2";
  // The draft layout passes the inputs alone. Only the files can tell about any other argument that is not written out.
  if (given[0] && pathFromInputs(names, given[0])?.length === 0) return "iogx-v2";
  return disk.kind("nix/outputs.nix") ? "iogx-v4" : "iogx-v3";
}

function importsTemplate(names: Names, { callee, given: [path, argument] }: Call): boolean {
  if (callee.kind !== "variable" || callee.name !== "import" || path?.kind !== "path" || !argument) return false;
  const keys = keysOf(names, argument) ?? [];
  const written = names.file.source.text.slice(path.start, path.end);
  return posix.basename(written) === "outputs.nix" && keys.includes("inputs") && keys.includes("system");
}

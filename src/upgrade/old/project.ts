import { posix } from "node:path";
import type { Source } from "../../diagnostics/source.ts";
import type { Expr, ExprOf, Name } from "../../nix/ast.ts";
import { type Definition, Names, staticSteps } from "../../nix/names.ts";
import { parseNix } from "../../nix/parse.ts";
import { withoutParens } from "../../nix/syntax/walk.ts";
import type { Disk } from "../../project/disk.ts";
import { type Code, callOf, type Meaning, type OldFile, pathOf } from "./code.ts";
import { fieldsOfSet } from "./fields.ts";

export type Arguments = Readonly<Record<string, Meaning>>;

/** A folder that iogx offered as an attribute set, as with `repoRoot.nix.shell`. */
export interface Tree {
  readonly folder: string;
  /** What its Nix files were called with. */
  readonly arguments: Arguments;
}

/** What the names of one generation stand for. */
export interface Terms {
  /** By the root of their meanings. */
  readonly trees: Readonly<Record<string, Tree>>;
  /** Whole sets of arguments, as in `args: args.pkgs`, by the root of their meanings. */
  readonly argumentSets: Readonly<Record<string, Arguments>>;
  /** Whether it has no counterpart. A `let` that only gives it a name is dropped, and each use is translated. */
  isVirtual(meaning: Meaning): boolean;
  /** Whether `with <meaning>;` is known to supply this name. */
  supplies(meaning: Meaning, name: string): boolean;
  /** Whether the user's files call one another with no library between them. Those that stay need no translation. */
  readonly isSelfContained?: boolean;
  /** Another spelling of the same thing. */
  normalise?(meaning: Meaning): Meaning;
}

/** What a path into a tree comes to, and the steps that are left over. */
export interface TreeEntry {
  readonly kind: "folder" | "nix" | "text" | "missing";
  readonly path: string;
  readonly rest: readonly string[];
}

/** No real chain of names and files is this long, and a circular one has to end. */
const FURTHEST = 48;

/** The files of an iogx project, and what their names refer to. */
export class OldProject {
  /** The files that `open` has gone into. Their text moves elsewhere. */
  readonly opened = new Set<OldFile>();
  /** Those of them that hold more than what moves. They stay. */
  readonly partlyOpened = new Set<OldFile>();
  /** What each file was called with. */
  readonly entered = new Map<OldFile, Arguments>();
  /** The files that were asked for and are not Nix. */
  readonly broken: Source[] = [];
  private readonly files = new Map<string, OldFile | undefined>();
  private readonly passed = new Map<Expr, Map<string, Meaning | Code>>();
  private readonly claimed = new Map<Expr, Meaning>();
  private readonly callers = new Map<Expr, Expr>();
  private isOpening = false;

  constructor(
    readonly disk: Disk,
    readonly terms: Terms,
  ) {}

  /** Undefined when the file is missing or is not Nix. */
  load(path: string): OldFile | undefined {
    if (!this.files.has(path)) {
      const text = this.disk.text(path)?.text.replace(/\r\n?/g, "\n");
      const syntax = text === undefined ? undefined : parseNix({ path, text }).file;
      if (text !== undefined && !syntax) this.broken.push({ path, text });
      this.files.set(path, syntax && { path, text: syntax.source.text, syntax, names: new Names(syntax) });
    }
    return this.files.get(path);
  }

  /** Says what a function's arguments are: a set of `Terms.argumentSets`, or any other meaning for `x: …`. */
  give({ expr }: Code, argument: Meaning): void {
    if (expr.kind !== "function") return;
    if (expr.parameter) this.pass(expr, expr.parameter.name, argument);
    for (const { name } of expr.formals?.entries ?? []) {
      const set = this.terms.argumentSets[argument.root];
      if (!set || Object.hasOwn(set, name.name)) this.pass(expr, name.name, this.extend(argument, [name.name]));
    }
  }

  /** Says what one argument of a function is. The first to say so holds. */
  pass(fn: Expr, name: string, value: Meaning | Code): void {
    const known = this.passed.get(fn) ?? new Map<string, Meaning | Code>();
    if (!known.has(name)) this.passed.set(fn, known.set(name, value));
  }

  passedTo({ owner, name }: Extract<Definition, { kind: "argument" }>): Meaning | Code | undefined {
    return this.passed.get(owner)?.get(name);
  }

  /** Says that an expression, such as a call of `mkHaskellProject`, is replaced by something of iog-flake's. */
  claim({ expr }: Code, meaning: Meaning): void {
    this.claimed.set(expr, meaning);
  }

  /** The answer to a question, were the claim made. */
  supposing<Answer>(code: Code, meaning: Meaning, ask: () => Answer): Answer {
    this.claim(code, meaning);
    const answer = ask();
    this.claimed.delete(code.expr);
    return answer;
  }

  /** Says that a part of a file is going to move. The file stays if that part is not its whole result. */
  keepUnlessWhole({ file, expr }: Code): void {
    const top = resultOf(file.syntax.root);
    const result = this.peek({ file, expr: top.kind === "function" ? top.body : top });
    if (result.expr !== expr && !this.opened.has(file)) this.partlyOpened.add(file);
  }

  /** What iogx thing an expression names. A `let` is seen through if it names something virtual, or with `always`. */
  meaningOf(code: Code, always = false, depth = 0): Meaning | undefined {
    const { file } = code;
    const expr = withoutParens(code.expr);
    if (this.claimed.has(expr) || depth > FURTHEST) return this.claimed.get(expr);
    if (expr.kind === "select") {
      const subject = this.meaningOf({ file, expr: expr.subject }, always, depth + 1);
      const steps = staticSteps(expr.path);
      if (!subject || expr.fallback || steps.length < expr.path.length) return undefined;
      return this.extend(subject, steps, depth);
    }
    if (expr.kind !== "variable") return undefined;
    const definition = file.names.lookUp(expr.name, expr);
    if (definition.kind === "with") {
      const scopes = definition.scopes.map(({ scope }) => this.meaningOf({ file, expr: scope }, true, depth + 1));
      const scope = scopes.find((one) => one && this.supplies(one, expr.name));
      return scope && this.extend(scope, [expr.name], depth);
    }
    const value = this.valueOf(file, definition);
    if (!value || "root" in value) return value;
    const found = this.meaningOf(value, always, depth + 1);
    return found && (always || this.isVirtual(found)) ? found : undefined;
  }

  extend(start: Meaning, steps: readonly string[], depth = 0): Meaning {
    const [first = "", ...others] = [...start.path, ...steps];
    const set = this.terms.argumentSets[start.root];
    if (set?.[first] && Object.hasOwn(set, first)) return this.extend(set[first], others, depth);
    const joined = { root: start.root, path: [...start.path, ...steps] };
    const entry = this.entryOf(joined);
    const body = entry?.kind === "nix" ? this.bodyOf(joined, entry) : undefined;
    const behind = body && this.meaningOf({ file: body.file, expr: resultOf(body.expr) }, false, depth + 1);
    if (entry && behind && [...this.claimed.values()].some(({ root }) => root === behind.root)) {
      return this.extend(behind, entry.rest, depth + 1);
    }
    return this.terms.normalise?.(joined) ?? joined;
  }

  private supplies(scope: Meaning, name: string): boolean {
    if (this.entryOf(scope)?.kind !== "folder") return this.terms.supplies(scope, name);
    return this.entryOf({ root: scope.root, path: [...scope.path, name] })?.kind !== "missing";
  }

  /** Whether each name that `with <code>;` supplies is translated by itself, so that the `with` can go. */
  isSpentScope(code: Code): boolean {
    const scope = this.meaningOf(code, true);
    return !!scope && (this.entryOf(scope)?.kind === "folder" || [scope.root, ...scope.path].join(".") === "lib.iogx");
  }

  isVirtual(meaning: Meaning): boolean {
    const entry = this.entryOf(meaning);
    return entry ? entry.kind === "folder" : this.terms.isVirtual(meaning);
  }

  /** Undefined for a meaning that is not in a tree. */
  entryOf({ root, path: steps }: Meaning): TreeEntry | undefined {
    let folder = this.terms.trees[root]?.folder;
    if (folder === undefined) return undefined;
    for (const [index, step] of steps.entries()) {
      const path = posix.join(folder, step);
      const rest = steps.slice(index + 1);
      // Of `a` and `a.nix`, the folder came first and so won.
      if (this.disk.kind(path) === "folder") folder = path;
      else if (this.disk.kind(`${path}.nix`)) return { kind: "nix", path: `${path}.nix`, rest };
      else if (this.disk.kind(path)) return { kind: "text", path, rest };
      else return { kind: "missing", path: `${path}.nix`, rest };
    }
    return { kind: "folder", path: folder, rest: [] };
  }

  /** The function that a file is, with its arguments given as its tree would give them. */
  enter(path: string, given: Arguments): Code<ExprOf<"function">> | undefined {
    const file = this.load(path);
    const expr = file && resultOf(file.syntax.root);
    if (!file || expr?.kind !== "function") return undefined;
    if (!this.entered.has(file)) this.entered.set(file, given);
    const root = Object.keys(this.terms.argumentSets).find((name) => this.terms.argumentSets[name] === given);
    if (root) this.give({ file, expr }, { root, path: [] });
    return { file, expr };
  }

  /** What an expression comes to, through the names of its own file. */
  peek(code: Code): Code {
    return this.follow(code, undefined, 0);
  }

  /** The same through imports, trees and calls as well. */
  resolve(code: Code): Code {
    return this.follow(code, new Set(), 0);
  }

  /** As `resolve`, for a caller that is going to move what it finds. */
  open(code: Code): Code {
    this.isOpening = true;
    const found = this.follow(code, this.opened.add(code.file), 0);
    this.isOpening = false;
    return found;
  }

  /** What a name stands for, where that is one expression or one meaning. */
  valueOf(file: OldFile, definition: Definition): Meaning | Code | undefined {
    if (definition.kind === "argument") return this.passedTo(definition);
    const [binding, another] = definition.kind === "binding" ? definition.bindings : [];
    if (definition.kind !== "binding" || !binding || another) return undefined;
    if (binding.kind === "assign") return binding.path.length === 1 ? { file, expr: binding.value } : undefined;
    const name = binding.names.find(({ name }) => name === definition.name) as Name;
    return { file, expr: file.names.inherited(definition.owner, binding.from, name) };
  }

  private bodyOf({ root }: Meaning, { path }: TreeEntry): Code | undefined {
    const fn = this.enter(path, this.terms.trees[root]?.arguments ?? {});
    return fn && { file: fn.file, expr: fn.expr.body };
  }

  private follow(start: Code, entered: Set<OldFile> | undefined, depth: number): Code {
    const code = { file: start.file, expr: resultOf(start.expr) };
    const files = entered && new Set<OldFile>();
    const next = depth < FURTHEST ? this.step(code, files, depth + 1) : undefined;
    if (!next) return code;
    for (const file of files ?? []) entered?.add(file);
    entered?.add(next.file);
    return this.follow(next, entered, depth + 1);
  }

  private step(code: Code, entered: Set<OldFile> | undefined, depth: number): Code | undefined {
    const { file, expr } = code;
    if (expr.kind === "variable") {
      const value = this.valueOf(file, file.names.lookUp(expr.name, expr));
      const named = entered && !value ? this.meaningOf(code) : undefined;
      const entry = named && this.entryOf(named);
      if (named && entry?.kind === "nix") return this.bodyOf(named, entry);
      return value && "expr" in value ? value : undefined;
    }
    if (expr.kind === "apply") return entered && this.stepIntoCall({ file, expr }, entered, depth);
    if (expr.kind !== "select" || expr.fallback || staticSteps(expr.path).length < expr.path.length) return undefined;
    let steps: readonly string[] = staticSteps(expr.path);
    const subject = entered && this.meaningOf({ file, expr: expr.subject });
    const entry = subject && this.entryOf({ root: subject.root, path: [...subject.path, ...steps] });
    let value: Code | undefined = { file, expr: expr.subject };
    if (subject && entry?.kind === "nix") [value, steps] = [this.bodyOf(subject, entry), entry.rest];
    for (const step of steps) {
      if (value) entered?.add(value.file);
      const set: Code | undefined = value && this.follow(value, entered, depth);
      const fields = set && fieldsOfSet(this, set);
      if (set && fields && fields.rest.length > 1 && set.file !== file && this.isOpening)
        this.partlyOpened.add(set.file);
      value = fields?.get(step)?.value;
    }
    return value;
  }

  private stepIntoCall(code: Code<ExprOf<"apply">>, entered: Set<OldFile>, depth: number): Code | undefined {
    const { file, expr } = code;
    const argument = { file, expr: expr.argument };
    const imported = this.importedBy(code);
    if (imported) return { file: imported, expr: imported.syntax.root };
    const fn = this.follow({ file, expr: expr.callee }, entered, depth);
    // A function that its file calls twice has no single meaning for its arguments.
    if (fn.expr.kind !== "function" || (this.callers.get(fn.expr) ?? expr) !== expr) return undefined;
    const whole = this.meaningOf(argument);
    const fields = fieldsOfSet(this, this.peek(argument));
    if (fn.expr.formals && !whole && !fields) return undefined;
    this.callers.set(fn.expr, expr);
    if (whole) this.give(fn, whole);
    else if (fn.expr.parameter) this.pass(fn.expr, fn.expr.parameter.name, argument);
    for (const { name, fallback } of fn.expr.formals?.entries ?? []) {
      const value = fields?.get(name.name)?.value ?? (fallback && { file: fn.file, expr: fallback });
      const known = value && this.meaningOf(value);
      if (value) this.pass(fn.expr, name.name, known?.path.length === 0 ? known : value);
    }
    return { file: fn.file, expr: fn.expr.body };
  }

  /** The file of `import ./file.nix`. */
  importedBy(code: Code): OldFile | undefined {
    const { callee, given } = callOf(code);
    const path = callee.expr.kind === "variable" && callee.expr.name === "import" ? pathOf(given[0]) : undefined;
    return path !== undefined && given.length === 1 ? this.fileAt(path) : undefined;
  }

  /** The Nix file that importing a path would read. */
  fileAt(path: string): OldFile | undefined {
    if (this.disk.kind(path) === "folder") return this.load(posix.join(path, "default.nix"));
    return path.endsWith(".nix") ? this.load(path) : undefined;
  }
}

/** What an expression comes to, past parentheses and the head of any `let` or `with`. */
export function resultOf(expr: Expr): Expr {
  const inner = withoutParens(expr);
  return inner.kind === "let" || inner.kind === "with" ? resultOf(inner.body) : inner;
}

import type { TextEdit } from "../../diagnostics/diagnostic.ts";
import type { ExprOf } from "../../nix/ast.ts";
import { insert, replace } from "../../nix/edit-layout.ts";
import { namesDefinedBy } from "../../nix/names.ts";
import { indentationAt, startsLine } from "../../nix/syntax/characters.ts";
import { contains, type OldFile } from "../old/code.ts";
import type { Arguments } from "../old/project.ts";
import { enterHandover, wholeOf } from "../old/references.ts";
import { Destination, isArgumentName } from "./destination.ts";
import { indent, printFormals } from "./layout.ts";
import type { Move } from "./move.ts";
import { rewrite } from "./rewrite.ts";

const FORMALS = "__formals__";
const BINDINGS = "__bindings__";

/** A file of the user's own that stays, with its references to iogx translated and its arguments brought up to date. */
export class Carried extends Destination {
  private body = "";
  private fn: ExprOf<"function"> | undefined;
  private hasOwnLet = false;
  private readonly fallbacks = new Map<number, string>();

  constructor(
    private readonly move: Move,
    readonly file: OldFile,
    path: string,
    /** What iogx called it with. Undefined for a file that is called by the user's code alone. */
    public given: Arguments | undefined,
  ) {
    super(path);
  }

  adopt(): undefined {
    return undefined;
  }

  rewrite(): void {
    const { file, given, move } = this;
    if (given) enterHandover(move.old, { file, given });
    this.fn = given && move.old.enter(file.path, given)?.expr;
    const { root } = file.syntax;
    const text = rewrite(move, wholeOf(file), this, { edits: this.fn ? this.placeholders(this.fn) : [] });
    this.body = file.text.slice(0, root.start) + text + file.text.slice(root.end);
    // A fallback is evaluated among the arguments, so it may use them.
    for (const { fallback } of this.fn?.formals?.entries ?? []) {
      if (fallback) this.fallbacks.set(fallback.start, rewrite(move, { file, expr: fallback }, this));
    }
  }

  print(): string {
    const text = this.resolved(this.body);
    if (!this.fn) return text;
    const lines = this.hoistedBindings;
    const { body } = this.fn;
    const margin = indentationAt(this.file.text, body.kind === "let" ? (body.bindings[0] ?? body).start : body.start);
    const bindings = this.hasOwnLet
      ? lines.map((line) => `\n${margin}${line}`).join("")
      : lines.length === 0
        ? ""
        : `let\n${indent(lines.join("\n"))}\nin\n`;
    return text.replace(FORMALS, () => this.header(this.fn as ExprOf<"function">)).replace(BINDINGS, () => bindings);
  }

  private headerRange({ start, parameter, formals }: ExprOf<"function">) {
    const end = Math.max(parameter?.end ?? 0, formals?.end ?? 0);
    return { start, end: end + (/^\s*:/.exec(this.file.text.slice(end))?.[0].length ?? 0) };
  }

  private placeholders(fn: ExprOf<"function">): TextEdit[] {
    const { syntax, text } = this.file;
    const { body } = fn;
    const [first] = body.kind === "let" ? body.bindings : [];
    // New bindings join the file's own `let`, unless that hides an argument or may turn out empty.
    this.hasOwnLet =
      body.kind === "let" &&
      first !== undefined &&
      startsLine(text, first.start) &&
      !body.bindings.flatMap(namesDefinedBy).some(isArgumentName) &&
      body.bindings.some(
        (one) => one.kind === "assign" && !this.move.old.meaningOf({ file: this.file, expr: one.value }),
      );
    const at = this.hasOwnLet ? body.start + "let".length : body.start;
    return [replace(syntax, this.headerRange(fn), FORMALS), insert(syntax, at, BINDINGS)];
  }

  private header(fn: ExprOf<"function">): string {
    const { text, syntax } = this.file;
    const range = this.headerRange(fn);
    const entries = fn.formals?.entries ?? [];
    const own = entries.filter(({ name }) => !Object.hasOwn(this.given ?? {}, name.name));
    const needed = this.neededNames.filter((name) => !own.some((formal) => formal.name.name === name));
    const before = entries.map(({ name }) => name.name);
    const isSame = needed.length + own.length === before.length && needed.every((name) => before.includes(name));
    if (isSame && (!fn.parameter || !fn.formals)) return text.slice(range.start, range.end);
    const kept = own.map(({ name, fallback }) =>
      fallback ? `${name.name} ? ${this.resolved(this.fallbacks.get(fallback.start) ?? "")}` : name.name,
    );
    const formals = [...needed, ...kept, ...(fn.formals?.ellipsis && own.length > 0 ? ["..."] : [])];
    const comments = syntax.comments.filter((comment) => contains(range, comment));
    const lead = comments.map(({ start, end }) => `${text.slice(start, end)}\n`).join("");
    return lead + (formals.length > 0 ? printFormals(formals) : "_:");
  }
}

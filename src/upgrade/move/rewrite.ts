/** Gives the text of old code for its new place: the user's own, with each reference to iogx translated. */
import type { TextEdit } from "../../diagnostics/diagnostic.ts";
import type { Binding, Expr, ExprOf, Range } from "../../nix/ast.ts";
import { applyEdits, removal, replace } from "../../nix/edit-layout.ts";
import { type Binder, namesDefinedBy, staticSteps } from "../../nix/names.ts";
import { asOneTerm, nixKey } from "../../nix/print.ts";
import { indentationAt, startsLine } from "../../nix/syntax/characters.ts";
import { children } from "../../nix/syntax/walk.ts";
import { type Code, contains, type Meaning, type OldFile, pathOf } from "../old/code.ts";
import { handoverIn } from "../old/references.ts";
import { templateComments } from "../old/template-comments.ts";
import { argumentNames, type Destination } from "./destination.ts";
import type { Move } from "./move.ts";
import { Site } from "./site.ts";

export interface RewriteOptions {
  /** Bindings to leave out. */
  readonly omit?: ReadonlySet<Binding>;
  /** More edits, inside the code. */
  readonly edits?: readonly TextEdit[];
}

/** The lines after the first keep the indentation that they had. */
export function rewrite(move: Move, code: Code, destination: Destination, options: RewriteOptions = {}): string {
  return new Rewriter(move, code, destination, options).text();
}

type Inherit = Extract<Binding, { kind: "inherit" }>;

class Rewriter {
  private readonly file: OldFile;
  private readonly edits: TextEdit[] = [];
  /** Each `with` around the code that may supply one of its names. */
  private readonly scopes = new Set<ExprOf<"with">>();

  constructor(
    private readonly move: Move,
    private readonly root: Code,
    private readonly destination: Destination,
    private readonly options: RewriteOptions,
  ) {
    this.file = root.file;
    destination.sources.add(root.file);
  }

  text(): string {
    const { expr } = this.root;
    const isInherited = this.file.names.isInherited(expr);
    if (!isInherited) {
      this.edits.push(...(this.options.edits ?? []));
      this.visit(expr);
      this.move.noteMoved({ file: this.file, start: expr.start, end: expr.end });
      for (const comment of templateComments(this.file)) {
        const edit = contains(expr, comment) && removal(this.file.syntax, comment);
        if (edit && !this.edits.some(({ span }) => span.start < edit.span.end && edit.span.start < span.end)) {
          this.edits.push(edit);
        }
      }
    }
    const text = isInherited ? this.inheritedText(expr) : this.edited(expr, this.edits);
    const scopes = [...this.scopes]
      .filter(({ scope }) => !this.move.old.isSpentScope(this.code(scope)))
      .sort((a, b) => a.start - b.start);
    const heads = scopes.map(({ scope }) => `with ${rewrite(this.move, this.code(scope), this.destination)}; `);
    return heads.join("") + text;
  }

  private code(expr: Expr): Code {
    return { file: this.file, expr };
  }

  private edited({ start, end }: Range, edits: readonly TextEdit[]): string {
    const whole = applyEdits(this.file.text, edits);
    return whole.slice(start, whole.length - (this.file.text.length - end));
  }

  /** The text of a part, with its edits made and not left in the list. */
  private textOf(expr: Expr): string {
    const from = this.edits.length;
    this.visit(expr);
    return this.edited(expr, this.edits.splice(from));
  }

  private replace(range: Range, text: string): void {
    if (text !== this.file.text.slice(range.start, range.end)) this.edits.push(replace(this.file.syntax, range, text));
  }

  private visit(expr: Expr): void {
    if (this.options.edits?.some(({ span }) => contains(span, expr))) return;
    const meaning = expr.kind === "parens" ? undefined : this.move.old.meaningOf(this.code(expr));
    const omitted = this.move.omitted.get(expr);
    if (omitted) this.remove(omitted);
    else if (meaning) this.replace(expr, this.fitted(expr, this.translate(meaning, expr)));
    else if (expr.kind === "variable") this.replace(expr, this.variableText(expr));
    else if (expr.kind === "select") this.visitSelect(expr);
    else if (expr.kind === "with" && this.move.old.isSpentScope(this.code(expr.scope))) this.visitBare(expr);
    else if (expr.kind === "path") this.visitPath(expr);
    else if (expr.kind === "set" || expr.kind === "let" || expr.kind === "legacyLet") this.visitBinder(expr);
    else if (expr.kind !== "apply" || !this.visitHandover(expr)) for (const child of children(expr)) this.visit(child);
  }

  private visitBare({ start, body }: ExprOf<"with">): void {
    const head = { start, end: body.start };
    this.replace(
      head,
      this.commentsIn(head)
        .map((comment) => `${comment}\n`)
        .join(""),
    );
    this.visit(body);
  }

  private fitted(expr: Expr, text: string): string {
    const parent = this.file.names.parentOf(expr);
    const standsAlone = ["set", "let", "parens", "function", "string", undefined].includes(parent?.kind);
    return standsAlone || expr === this.root.expr ? text : asOneTerm(text);
  }

  private translate(meaning: Meaning, expr: Expr): string {
    return this.move.translate(meaning, new Site(this.move, this.destination, this.code(expr), this.hiddenAt(expr)));
  }

  /** The arguments of iog-flake whose names will mean something else at a place. */
  private hiddenAt(expr: Expr): Set<string> {
    const { old } = this.move;
    const holder = this.file.names.isInherited(expr) ? this.file.names.parentOf(expr) : undefined;
    const hides = (name: string) => {
      // In a `rec` set, `inherit project;` cannot become `project = project.raw;`.
      if (
        name === "project" &&
        holder?.kind === "set" &&
        holder.recursive &&
        holder.bindings.flatMap(namesDefinedBy).includes(name)
      )
        return true;
      const definition = this.file.names.lookUp(name, expr);
      if (definition.kind !== "binding" && definition.kind !== "argument") return false;
      if (!contains(this.root.expr, definition.owner)) return this.destination.keeps(definition);
      const value = old.valueOf(this.file, definition);
      if (definition.kind === "argument") return !value || "expr" in value;
      return !(
        definition.owner.kind === "let" &&
        value &&
        "expr" in value &&
        old.meaningOf(value) &&
        this.isDropped(value)
      );
    };
    return new Set(argumentNames.filter(hides));
  }

  private isDropped(value: Code): boolean {
    const meaning = this.move.old.meaningOf(value);
    return meaning !== undefined && this.move.old.isVirtual(meaning);
  }

  private variableText(expr: ExprOf<"variable">): string {
    const definition = this.file.names.lookUp(expr.name, expr);
    if (definition.kind === "global") return expr.name;
    if (definition.kind === "with") {
      for (const scope of definition.scopes) if (!contains(this.root.expr, scope)) this.scopes.add(scope);
      return expr.name;
    }
    if (contains(this.root.expr, definition.owner)) return expr.name;
    const site = new Site(this.move, this.destination, this.code(expr), new Set());
    const adopted = this.destination.adopt(this.file, definition);
    return adopted ?? site.todo(`\`${expr.name}\` was an argument of a function in ${this.file.path}; write its value`);
  }

  /** Translates the part of `a.b.${c} or d` that comes before the computed key or the fallback. */
  private visitSelect(expr: ExprOf<"select">): void {
    const steps = staticSteps(expr.path);
    const subject = this.move.old.meaningOf(this.code(expr.subject));
    if (!subject) {
      const borrowed = this.move.borrowedIn(steps);
      const [first, last] = borrowed ? [expr.path[borrowed.from], expr.path[borrowed.to]] : [];
      if (borrowed && first && last) this.replace({ start: first.start, end: last.end }, nixKey(borrowed.name));
      for (const child of children(expr)) this.visit(child);
      return;
    }
    const text = asOneTerm(this.translate(this.move.old.extend(subject, steps), expr));
    const lostItsPath = steps.length === expr.path.length && !/\.[\w'-]+$|"$/.test(text);
    const end = lostItsPath ? expr.end : (expr.path[steps.length - 1] ?? expr.subject).end;
    this.replace({ start: expr.start, end }, text);
    for (const child of children(expr)) if (child.start >= end) this.visit(child);
  }

  private visitPath(expr: ExprOf<"path">): void {
    const path = pathOf(this.code(expr));
    const [first] = expr.parts;
    const hasMoved = this.move.folderOf(this.file.path) !== this.move.folderOf(this.destination.path);
    if (path !== undefined) {
      const now = this.move.mention(path);
      if (hasMoved || now !== path) this.replace(expr, this.destination.pathTo(now));
    } else if (hasMoved && first?.kind === "text" && !/^[~/]/.test(first.text)) {
      const folder = this.destination.pathTo(this.move.folderOf(this.file.path)).replace(/\/\.$/, "");
      this.replace(first, `${folder}/${first.text.replace(/^\.\//, "")}`);
    }
    for (const child of children(expr)) this.visit(child);
  }

  /** In `import ./a.nix { inherit inputs; b = 1; }`, iogx's arguments give way to those that the file needs now. */
  private visitHandover(expr: ExprOf<"apply">): boolean {
    const handover = handoverIn(this.move.old, this.code(expr));
    if (!handover) return false;
    const target = this.move.carry(handover.file.path, handover.given);
    const hidden = this.hiddenAt(expr);
    const { argument } = expr;
    this.visit(expr.callee);
    if (argument.kind !== "set") {
      this.replace(argument, `{ ${this.destination.use(target, hidden, [])} }`);
      return true;
    }
    const isGiven = (name: string) => Object.hasOwn(handover.given, name);
    const others = argument.bindings.flatMap((binding) =>
      binding.kind === "assign" ? staticSteps(binding.path).slice(0, 1) : binding.names.map(({ name }) => name),
    );
    let lead = [
      this.destination.use(
        target,
        hidden,
        others.filter((name) => !isGiven(name)),
      ),
    ];
    for (const binding of argument.bindings) {
      if (binding.kind === "assign") this.visit(binding.value);
      else if (!binding.names.some(({ name }) => isGiven(name))) this.visitInherit(argument, binding);
      else {
        const kept = { ...binding, names: binding.names.filter(({ name }) => !isGiven(name)) };
        this.replaceBinding(binding, [...lead, ...this.inheritLines(argument, kept)]);
        lead = [];
      }
    }
    return true;
  }

  private visitBinder(expr: Binder): void {
    let left = expr.bindings.length;
    const from = this.edits.length;
    for (const binding of expr.bindings) {
      const isAlias = expr.kind === "let" && binding.kind === "assign" && binding.path.length === 1;
      if (this.options.omit?.has(binding) || (isAlias && this.isDropped(this.code(binding.value)))) {
        this.replaceBinding(binding, []);
        left--;
      } else if (binding.kind === "inherit") this.visitInherit(expr, binding);
      else {
        for (const key of binding.path) if (key.kind === "dynamic") this.visit(key.expr);
        this.visit(binding.value);
      }
    }
    if (expr.kind !== "let") return;
    const head = { start: expr.start, end: expr.body.start };
    if (left === 0 && this.commentsIn(head).length === 0)
      this.edits.splice(from, Infinity, replace(this.file.syntax, head, ""));
    this.visit(expr.body);
  }

  private visitInherit(owner: Binder, binding: Inherit): void {
    if (binding.from && !this.move.old.meaningOf(this.code(binding.from))) {
      this.visit(binding.from);
      return;
    }
    const lines = this.inheritLines(owner, binding);
    const written = this.file.text.slice(binding.start, binding.end);
    const bare = (text: string) => text.replace(/#.*|\s+/g, "");
    if (bare(lines.join("")) !== bare(written)) this.replaceBinding(binding, lines);
  }

  private inheritLines(owner: Binder, { from, names }: Inherit): string[] {
    const groups = new Map<string, string[]>();
    const assignments: string[] = [];
    for (const name of names) {
      const value = this.file.names.inherited(owner, from, name);
      if (owner.kind === "let" && this.isDropped(this.code(value))) continue;
      const text = this.inheritedText(value);
      const key = nixKey(name.name);
      const subject = text.endsWith(`.${key}`) && asOneTerm(text) === text ? text.slice(0, -key.length - 1) : undefined;
      const head = text === key ? "inherit" : subject && `inherit (${subject})`;
      if (head) groups.set(head, [...(groups.get(head) ?? []), key]);
      else assignments.push(`${key} = ${text};`);
    }
    return [...Array.from(groups, ([head, keys]) => `${head} ${keys.join(" ")};`), ...assignments];
  }

  private inheritedText(expr: Expr): string {
    const meaning = this.move.old.meaningOf(this.code(expr));
    if (meaning) return this.translate(meaning, expr);
    if (expr.kind === "variable") return this.variableText(expr);
    if (expr.kind !== "select") return "";
    const subject = contains(this.root.expr, expr.subject)
      ? this.textOf(expr.subject)
      : rewrite(this.move, this.code(expr.subject), this.destination);
    return `${asOneTerm(subject)}.${staticSteps(expr.path).map(nixKey).join(".")}`;
  }

  private commentsIn(range: Range): string[] {
    return this.file.syntax.comments
      .filter((comment) => contains(range, comment) && !templateComments(this.file).has(comment))
      .map(({ start, end }) => this.file.text.slice(start, end));
  }

  private replaceBinding(binding: Binding, lines: readonly string[]): void {
    const margin = `\n${indentationAt(this.file.text, binding.start)}`;
    const comments = this.commentsIn(binding).map((comment) => comment + margin);
    const gap = startsLine(this.file.text, binding.start) ? margin : " ";
    if (lines.length + comments.length > 0) this.replace(binding, comments.join("") + lines.join(gap));
    else this.remove(binding);
  }

  private remove(range: Range): void {
    // Neighbours on one line would both claim the space between them.
    const { span } = removal(this.file.syntax, range);
    const isFree = this.edits.every((edit) => edit.span.end <= span.start || span.end <= edit.span.start);
    this.replace(isFree ? span : range, "");
  }
}

/** Finds what each name and string of a file stands for. Unlike the parser, it guesses its way past any mistake. */
import type { Range } from "../nix/ast.ts";
import { indentationAt, startsLine } from "../nix/syntax/characters.ts";
import { type Piece, piecesAround } from "./pieces.ts";

/** The step from a list to its items. */
export const ITEM = Symbol("item");
export type Step = string | typeof ITEM;

interface Place {
  /** From the top of the file's value. For a key, this leads to the set that holds it. */
  readonly path: readonly Step[];
  /** Shared by what Nix merges into one set or list. The two branches of an `if` have one each. */
  readonly group: number;
}

export interface Word extends Range, Place {
  /** A `prefix` is a key with a dot after it. */
  readonly role: "key" | "prefix" | "value" | "argument";
  /** Without quotes. */
  readonly text: string;
  readonly quoted: boolean;
}

export interface Outline {
  readonly words: readonly Word[];
  readonly atCursor: Word | undefined;
}

/** Functions of `lib` that pass an argument on: which arguments, and how those relate to the result. */
const passing = new Map<string, { readonly from: number; readonly as?: "item" | "parts" }>([
  ...["mkIf", "mkOverride", "mkOrder", "optionalAttrs", "optionals"].map((name) => [name, { from: 2 }] as const),
  ...["mkForce", "mkDefault", "mkBefore", "mkAfter", "recursiveUpdate"].map((name) => [name, { from: 1 }] as const),
  ...["mkMerge", "mergeAttrsList", "concatLists"].map((name) => [name, { from: 1, as: "parts" }] as const),
  ["optional", { from: 2, as: "item" }],
  ["singleton", { from: 1, as: "item" }],
]);

const MAX_DEPTH = 200;
const KEYS = ["name", "string", "unclosedString"];
const OPENERS = ["{", "${", "[", "("];
const CLOSERS = ["}", "]", ")"];
const TERMS = [...KEYS, ...OPENERS, "int", "float", "path", "searchPath", "uri"];
const ENDS = [...CLOSERS, ";", ",", "in"];

export function outlineAt(text: string, cursor: number): Outline {
  const { all, atCursor } = piecesAround(text, cursor);
  const reader = new Reader(text, all);
  reader.file();
  return { words: [...reader.words.values()], atCursor: atCursor && reader.words.get(atCursor) };
}

/** A place of `undefined` is for code whose result is no option's value, such as a condition. */
class Reader {
  readonly words = new Map<Piece, Word>();
  private at = 0;
  private depth = 0;
  private groups = 0;
  /** The indentation of the binding that is being read, if that starts its line. */
  private margin = -1;
  /** With a bracket left open, only indentation can say where it should have been closed. */
  private readonly lacksCloser: boolean;

  constructor(
    private readonly text: string,
    private readonly pieces: readonly Piece[],
  ) {
    const count = (kinds: string[]) => pieces.filter(({ kind }) => kinds.includes(kind)).length;
    this.lacksCloser = count(OPENERS) > count(CLOSERS);
  }

  file(): void {
    this.expression({ path: [], group: 0 });
  }

  private kind(ahead = 0): string {
    return this.pieces[this.at + ahead]?.kind ?? "end";
  }

  private take(kind: string): boolean {
    const isThere = this.kind() === kind;
    if (isThere) this.at++;
    return isThere;
  }

  private apart(place: Place | undefined, ...steps: Step[]): Place | undefined {
    return place && { path: [...place.path, ...steps], group: ++this.groups };
  }

  /** Takes one piece, and gives its text. */
  private word(role: Word["role"], place: Place | undefined): string {
    const piece = this.pieces[this.at++];
    if (!piece) return "";
    const { kind, start, end } = piece;
    const quoted = this.text[start] === '"';
    const text = quoted ? this.text.slice(start + 1, kind === "string" ? end - 1 : end) : this.text.slice(start, end);
    if (place && (quoted || kind === "name")) this.words.set(piece, { ...place, role, text, quoted, start, end });
    return text;
  }

  /** The indentation of the next piece, if it starts its line. */
  private indentation(): number | undefined {
    const start = this.pieces[this.at]?.start;
    return start !== undefined && startsLine(this.text, start) ? indentationAt(this.text, start).length : undefined;
  }

  private isOutdented(): boolean {
    return this.kind() === "name" && (this.indentation() ?? Number.POSITIVE_INFINITY) <= this.margin;
  }

  private startsBinding(): boolean {
    let ahead = 0;
    while (KEYS.includes(this.kind(ahead)) && this.kind(ahead + 1) === ".") ahead += 2;
    const last = this.pieces[this.at + ahead];
    return this.kind() === "inherit" || (!!last && KEYS.includes(last.kind) && this.kind(ahead + 1) === "=");
  }

  /** Reads up to whatever ends a value, or to the next binding where the `;` is missing. */
  private expression(place: Place | undefined, inBrackets = false): void {
    if (++this.depth > MAX_DEPTH) this.at = this.pieces.length;
    const isOver = () =>
      this.kind() === "end" ||
      ENDS.includes(this.kind()) ||
      this.startsBinding() ||
      ((!inBrackets || this.lacksCloser) && this.isOutdented());
    let current = place;
    let inCondition = false;
    while (!isOver()) {
      const here = inCondition ? undefined : current;
      if (this.startsFunction()) {
        // Only the file as a whole is called. Any other function is a value of its own.
        if (current?.path.length !== 0) current = undefined;
        this.functionHeader(current);
      } else if (TERMS.includes(this.kind())) {
        this.application(here, isOver);
      } else if (this.take("let")) {
        this.bindings(undefined);
        this.take("in");
      } else if (this.take("with") || this.take("assert")) {
        this.expression(undefined, inBrackets);
        this.take(";");
      } else {
        const kind = this.kind();
        this.at++;
        if (kind === "if" || kind === "then") inCondition = kind === "if";
        if (kind !== "rec") current = this.apart(current);
      }
    }
    this.depth--;
  }

  private startsFunction(): boolean {
    if (this.kind() === "name") return this.kind(1) === ":" || this.kind(1) === "@";
    if (this.kind() !== "{") return false;
    let ahead = 1;
    while (this.kind(ahead) === "name") ahead++;
    if (this.kind(ahead) === "}") return [":", "@"].includes(this.kind(ahead + 1));
    return [",", "?", "..."].includes(this.kind(ahead));
  }

  private functionHeader(place: Place | undefined): void {
    if (this.take("name") && this.take(":")) return;
    this.take("@");
    if (!this.take("{")) return;
    for (;;) {
      if (this.kind() === "name") this.word("argument", place);
      else if (this.take("?")) this.expression(undefined, true);
      else if (!this.take(",") && !this.take("...")) break;
    }
    this.take("}");
    if (this.take("@")) this.take("name");
    this.take(":");
  }

  private application(place: Place | undefined, isOver: () => boolean): void {
    const passed = passing.get(this.term(place));
    for (let position = 1; TERMS.includes(this.kind()) && !isOver(); position++) {
      if (!passed || position < passed.from) this.term(undefined);
      else if (passed.as === "parts" && this.take("[")) this.items(() => this.apart(place));
      else this.term(passed.as === "item" ? this.apart(place, ITEM) : this.apart(place));
    }
  }

  /** Gives the last name of a term such as `lib.mkIf`. */
  private term(place: Place | undefined): string {
    let name = "";
    if (this.take("{")) {
      this.bindings(place);
    } else if (this.take("[")) {
      const item = this.apart(place, ITEM);
      this.items(() => (this.kind() === "{" ? this.apart(item) : item));
    } else if (this.take("(")) {
      this.expression(place, true);
      this.take(")");
    } else if (this.take("${")) {
      this.expression(undefined, true);
      this.take("}");
    } else name = this.word("value", this.kind(1) === "." ? undefined : place);
    while (this.take(".") && KEYS.includes(this.kind()) && !this.isOutdented()) name = this.word("value", undefined);
    return name;
  }

  private items(placeOfNext: () => Place | undefined): void {
    if (++this.depth > MAX_DEPTH) this.at = this.pieces.length;
    while (this.kind() !== "end" && !ENDS.includes(this.kind())) {
      if (this.startsBinding() || (this.lacksCloser && this.isOutdented())) break;
      if (TERMS.includes(this.kind())) this.term(placeOfNext());
      else this.at++;
    }
    this.take("]");
    this.depth--;
  }

  /** Reads a set up to and with its `}`, or a `let` up to its `in`. */
  private bindings(place: Place | undefined): void {
    const outer = this.margin;
    for (let isFirst = true; !["end", "in"].includes(this.kind()) && !this.take("}"); isFirst = false) {
      this.margin = outer;
      if (this.lacksCloser && !isFirst && this.isOutdented()) break;
      this.margin = this.indentation() ?? outer;
      if (this.take("inherit")) this.inherited(place);
      else if (KEYS.includes(this.kind()) || this.kind() === "${") this.binding(place);
      else this.at++;
    }
    this.margin = outer;
  }

  private inherited(place: Place | undefined): void {
    if (this.kind() === "(") this.term(undefined);
    while (KEYS.includes(this.kind()) && !this.startsBinding() && !this.isOutdented()) this.word("key", place);
  }

  private binding(set: Place | undefined): void {
    let place = set;
    do {
      let name = "${…}";
      if (this.take("${")) {
        this.expression(undefined, true);
        this.take("}");
      } else name = this.word(this.kind(1) === "." ? "prefix" : "key", place);
      place = place && { ...place, path: [...place.path, name] };
    } while (this.take(".") && (KEYS.includes(this.kind()) || this.kind() === "${") && !this.isOutdented());
    if (this.take("=")) this.expression(place);
  }
}

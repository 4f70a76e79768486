import { type Diagnostic, error, type Fix, replaceWith } from "../../diagnostics/diagnostic.ts";
import type { Source, Span } from "../../diagnostics/source.ts";
import type { Expr, Range } from "../ast.ts";
import { lineEnd } from "./characters.ts";
import { MAX_NESTING, MAX_SYNTAX_ERRORS, MAX_TOKENS } from "./limits.ts";
import { Scanner, skipTrivia } from "./scanner.ts";

/** Thrown at a mistake after which the parser cannot tell what was meant. It is no `Error`: it needs no stack. */
export class Stuck {
  readonly diagnostic: Diagnostic;
  /** Whether reading may start again at a later binding. */
  readonly resumable: boolean;

  constructor(diagnostic: Diagnostic, resumable = true) {
    this.diagnostic = diagnostic;
    this.resumable = resumable;
  }
}

export function tooDeep(span: Span): Stuck {
  const message = `this is nested or chained more than ${MAX_NESTING} levels deep`;
  return new Stuck(
    error("limit/nesting", span, message, "split it into smaller parts, and name them with `let`"),
    false,
  );
}

function tooLong(span: Span): Stuck {
  const message = `by here the file has more than ${MAX_TOKENS} names, values and signs`;
  const help = "check that this is the file you meant, and keep bulky data in a JSON file";
  return new Stuck(error("limit/tokens", span, message, help), false);
}

/** The parser's place in a file, and the mistakes that it has read past. */
export class Cursor extends Scanner {
  readonly source: Source;
  readonly mistakes: Diagnostic[] = [];
  /** Where the token before the current one ended. */
  previousEnd = 0;
  depth = 0;
  /** The application read last. In `a = f b = 1;` its argument is really the next key. */
  lastApply: Extract<Expr, { kind: "apply" }> | undefined;
  /** Indented strings that Nix builds from several pieces, and so does not take as constant keys. */
  readonly pieced = new Set<Expr>();
  /** `-- x` is valid Nix, a double negation, so it is read as a comment only once a file has failed to parse. */
  private readonly dashComments: boolean;
  private tokens = 0;

  constructor(source: Source, dashComments: boolean) {
    super(source.text);
    this.source = source;
    this.dashComments = dashComments;
  }

  /** A method, so that TypeScript does not narrow `kind` across calls that move on. */
  at(kind: Scanner["kind"]): boolean {
    return this.kind === kind;
  }

  advance(): void {
    this.resumeAt(this.end);
  }

  /** Goes on with the first token at or after `offset`. */
  resumeAt(offset: number): void {
    if (this.tokens++ > MAX_TOKENS) throw tooLong(this.span());
    this.previousEnd = offset;
    this.scan(offset);
    if (this.kind === "unknown" || this.dashComments) this.skipFalseTrivia();
  }

  /** The first character of the token after the current one. */
  peek(): number {
    return this.text.charCodeAt(skipTrivia(this.text, this.end));
  }

  span(range: Range = this): Span {
    return { source: this.source, start: range.start, end: range.end };
  }

  descend(levels = 1): void {
    this.depth += levels;
    if (this.depth > MAX_NESTING) throw tooDeep(this.span());
  }

  /** Notes a mistake whose meaning is plain, so that reading can go on. */
  report(code: string, range: Range, message: string, help: string, fix?: Fix): void {
    const mistake = error(code, this.span(range), message, help, fix);
    if (this.mistakes.length + 1 >= MAX_SYNTAX_ERRORS) throw new Stuck(mistake, false);
    this.mistakes.push(mistake);
  }

  stuck(code: string, range: Range, message: string, help: string, fix?: Fix): Stuck {
    return new Stuck(error(code, this.span(range), message, help, fix));
  }

  /** Reports a comment of another language at the current token, and returns where it ends. */
  reportForeignComment(): number {
    const marker = { start: this.start, end: this.start + 2 };
    const fix = replaceWith(this.span(marker), "#", "start the comment with `#`", false);
    const message = `\`${this.text.slice(marker.start, marker.end)}\` does not start a comment in Nix`;
    this.report("syntax/comment-style", marker, message, "start a comment with `#`", fix);
    return lineEnd(this.text, this.start);
  }

  /** Reads past what only looks like white space or a comment. */
  private skipFalseTrivia(): void {
    for (;;) {
      const ahead = this.text.slice(this.start, this.start + 3);
      if (this.kind === "unknown" && /^[\s\u0085\u00ad\u200b-\u200f\u2060]/.test(ahead)) {
        this.scan(this.reportInvisible());
      } else if (this.dashComments && this.kind === "-" && /^--(?:[\s|-]|$)/.test(ahead)) {
        this.scan(this.reportForeignComment());
      } else if (this.dashComments && /^\{-[\s|#]/.test(ahead) && this.text.includes("-}", this.start + 2)) {
        const marker = { start: this.start, end: this.start + 2 };
        const help = "put a long comment between `/*` and `*/`";
        this.report("syntax/comment-style", marker, "`{-` does not start a comment in Nix", help);
        this.scan(this.text.indexOf("-}", marker.end) + 2);
      } else {
        return;
      }
    }
  }

  private reportInvisible(): number {
    const { text, start } = this;
    const code = text.charCodeAt(start);
    let end = start + 1;
    while (text.charCodeAt(end) === code) end++;
    const span = this.span({ start, end });
    if (code === 0xfeff && start === 0) {
      const message = "the file starts with a byte-order mark, which Nix refuses";
      const fix = replaceWith(span, "", "remove the byte-order mark", true);
      this.report("syntax/invisible-character", span, message, "save it as UTF-8 without a byte-order mark", fix);
      return end;
    }
    const isBlank = code !== 0xfeff && /\s/.test(text.charAt(start));
    const what = code === 0xa0 ? "a non-breaking space" : isBlank ? "an unusual space" : "an invisible character";
    const help = isBlank ? "replace it with an ordinary space" : "remove it";
    const fix = replaceWith(span, isBlank ? " ".repeat(end - start) : "", help, true);
    this.report(
      "syntax/invisible-character",
      span,
      `this is ${what} (${codePoint(code)}), which Nix refuses`,
      help,
      fix,
    );
    return end;
  }
}

export function codePoint(code: number): string {
  return `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
}

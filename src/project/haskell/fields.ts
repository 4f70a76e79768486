import { type Diagnostic, error } from "../../diagnostics/diagnostic.ts";
import { type Source, type Span, wholeFile } from "../../diagnostics/source.ts";
import { tooLargeForFormat } from "../open-disk.ts";
import type { Entry, Field, Section } from "./model.ts";

export const MAX_NESTING = 100;

/** Each word may be a path to look for, so a longer file could take a minute and gigabytes. */
const MAX_LENGTH = 1024 * 1024;

/** The indentation of a token that is not the first on its line. */
const INLINE = -1;

// The character classes follow Cabal's lexer, which takes a no-break space for a space.
const NAME = /[^\s:"{}()[\],=<>+*&|!$%^@#?/\\~]+/y;
const REST_OF_LINE = /[^\r\n]*/y;
const UP_TO_BRACE = /[^{}\r\n]*/y;
const PLAIN_ARGUMENT = /\w[\w-]*(?:\(\w[\w-]*\))?(?=\n)/y;

/** A field with a plain name and a value that starts on its line, up to the indentation of the next line with text. */
const USUAL_FIELD = /([\w-]+): *([!-,.-z|~](?:[^\r\n]*[!-~])?|-[A-Za-z](?:[^\r\n]*[!-~])?)\n+( *)(?=[A-Za-z])/y;

export interface ParsedFields {
  readonly entries: readonly Entry[];
  /** The first fault. The entries hold what could be read around it. */
  readonly problem: Diagnostic | undefined;
}

/** Reads the layout that .cabal files and project files share. Values stay as text. */
export function parseFields(source: Source): ParsedFields {
  if (source.text.length <= MAX_LENGTH) return new Scanner(source).file();
  return { entries: [], problem: tooLargeForFormat(wholeFile(source.path), "1 MB for Cabal's files") };
}

function isBlank(code: number): boolean {
  return code === 32 || code === 9 || code === 0xa0;
}

function isLineEnd(code: number): boolean {
  return code === 10 || code === 13;
}

class Scanner {
  private readonly source: Source;
  private readonly text: string;
  /** Between entries, this is the start of the next token, and `indent` is that token's indentation. */
  private at = 0;
  private indent = 0;
  private problem: Diagnostic | undefined;

  constructor(source: Source) {
    this.source = source;
    this.text = source.text;
  }

  file(): ParsedFields {
    const control = this.text.search(/[^\t\n\r -~\u0080-\uffff]/);
    if (control >= 0) {
      const message = "cabal refuses the invisible control character here";
      this.problem = error("cabal/syntax", this.span(control, control + 1), message, "delete it");
    }
    this.nextToken(0);
    const entries = this.entries(0, 0);
    while (this.at < this.text.length) {
      this.skipFaultyLine("this `}` closes nothing", "remove it, or add the `{` that it belongs to");
      for (const entry of this.entries(0, 0)) entries.push(entry);
    }
    return { entries, problem: this.problem };
  }

  private span(start: number, end: number): Span {
    return { source: this.source, start, end };
  }

  private endOf(pattern: RegExp, from = this.at): number {
    pattern.lastIndex = from;
    return pattern.test(this.text) ? pattern.lastIndex : from;
  }

  private trimmed(start: number, end: number): number {
    let last = end;
    while (last > start && isBlank(this.text.charCodeAt(last - 1))) last--;
    return last;
  }

  private skipBlanks(): void {
    while (isBlank(this.text.charCodeAt(this.at))) this.at++;
  }

  /** Moves over white space and comments. */
  private nextToken(knownLineStart = INLINE): void {
    const { text } = this;
    let lineStart = knownLineStart;
    let at = this.at;
    for (;;) {
      const code = text.charCodeAt(at);
      if (isBlank(code)) at++;
      else if (isLineEnd(code)) lineStart = ++at;
      else if (code === 45 && text.charCodeAt(at + 1) === 45) at = this.endOf(REST_OF_LINE, at);
      else break;
    }
    this.at = at;
    this.indent = lineStart === INLINE ? INLINE : at - lineStart;
  }

  private skipFaultyLine(message: string, help: string): void {
    const end = this.endOf(REST_OF_LINE);
    this.problem ??= error("cabal/syntax", this.span(this.at, end), message, help);
    this.at = end;
    this.nextToken();
  }

  private entries(leastIndent: number, depth: number): Entry[] {
    const entries: Entry[] = [];
    // Each `elif` nests in the branch before it.
    let elifs = 0;
    while (this.at < this.text.length && this.text[this.at] !== "}") {
      if (this.indent !== INLINE && this.indent < leastIndent) break;
      const entry = (depth + elifs <= MAX_NESTING && this.usualField()) || this.entry(depth + elifs);
      if (!entry) continue;
      entries.push(entry);
      elifs = entry.name === "elif" ? elifs + 1 : 0;
    }
    return entries;
  }

  /** Most entries are a field on one line. A check ends before V8 has compiled the general code, so those go in one step. */
  private usualField(): Field | undefined {
    const { at: start, source } = this;
    USUAL_FIELD.lastIndex = start;
    const match = USUAL_FIELD.exec(this.text);
    if (!match) return undefined;
    const name = match[1] as string;
    const value = match[2] as string;
    const nextIndent = (match[3] as string).length;
    if (nextIndent > this.indent) return undefined;
    const end = this.text.indexOf("\n", start);
    this.at = USUAL_FIELD.lastIndex;
    this.indent = nextIndent;
    return {
      kind: "field",
      name: name.toLowerCase(),
      nameSpan: { source, start, end: start + name.length },
      valueSpan: { source, start: end - value.length, end },
      span: { source, start, end },
    };
  }

  private entry(depth: number): Entry | undefined {
    const { indent, text } = this;
    const nameSpan = this.span(this.at, this.endOf(NAME));
    if (nameSpan.end === nameSpan.start) {
      if (text.startsWith("<<<<<<<", this.at)) {
        this.skipFaultyLine("a merge conflict is left in this file", "keep one side, and remove the markers");
      } else {
        this.skipFaultyLine(
          "this line is neither a field nor a section",
          "to continue a field, indent the line further than the field's name; a comment starts with `--`",
        );
      }
      return undefined;
    }
    if (depth > MAX_NESTING) {
      const message = `sections are nested more than ${MAX_NESTING} deep`;
      this.problem ??= error("cabal/too-deep", nameSpan, message, "flatten them");
      this.at = text.length;
      return undefined;
    }
    const name = text.slice(nameSpan.start, nameSpan.end).toLowerCase();
    this.at = nameSpan.end;
    this.skipBlanks();
    if (text[this.at] !== ":") return this.section(name, nameSpan, indent, depth);
    this.at++;
    return this.field(name, nameSpan, indent);
  }

  private field(name: string, nameSpan: Span, indent: number): Field {
    const valueSpan = this.bracedValue() ?? this.laidOutValue(indent);
    return { kind: "field", name, nameSpan, valueSpan, span: this.span(nameSpan.start, valueSpan.end) };
  }

  private bracedValue(): Span | undefined {
    const afterColon = this.at;
    this.nextToken();
    const open = this.at;
    if (this.text[open] !== "{") {
      this.at = afterColon;
      return undefined;
    }
    this.at++;
    this.nextToken();
    const value = this.span(this.at, this.at);
    let end = this.at;
    while (this.at < this.text.length && !"{}".includes(this.text.charAt(this.at))) {
      this.at = this.endOf(UP_TO_BRACE);
      end = this.trimmed(value.start, this.at);
      this.nextToken();
    }
    // More of a word after the brace makes it a glob, as in `packages: {a,b}/*.cabal`.
    if (this.text[this.at] === "}" && /[^\s}]/.test(this.text.charAt(this.at + 1))) {
      this.at = afterColon;
      return undefined;
    }
    this.closeBrace(open);
    return { ...value, end };
  }

  private laidOutValue(indent: number): Span {
    const afterColon = this.at;
    this.skipBlanks();
    let start = this.at;
    this.at = this.endOf(indent === INLINE ? UP_TO_BRACE : REST_OF_LINE);
    let end = this.trimmed(start, this.at);
    this.nextToken();
    while (indent !== INLINE && this.indent > indent && this.at < this.text.length) {
      if (start === end) start = this.at;
      this.at = this.endOf(REST_OF_LINE);
      end = this.trimmed(start, this.at);
      this.nextToken();
    }
    return start === end ? this.span(afterColon, afterColon) : this.span(start, end);
  }

  private section(name: string, nameSpan: Span, indent: number, depth: number): Section | undefined {
    const start = this.at;
    this.skipArgument();
    if (this.text[this.at] === ":") {
      this.at = nameSpan.start;
      this.skipFaultyLine(
        "a section's header cannot hold a `:`, and a field's name cannot hold a space",
        "remove the `:` from a header; to continue a field, indent the line further than the field's name",
      );
      return undefined;
    }
    const argumentSpan = this.span(start, this.trimmed(start, this.at));
    const argument = { value: this.text.slice(start, argumentSpan.end), span: argumentSpan };
    this.nextToken();
    let children: Entry[];
    let end: number;
    if (this.text[this.at] === "{") {
      const open = this.at++;
      this.nextToken();
      children = this.entries(0, depth + 1);
      end = this.closeBrace(open);
    } else {
      children = this.entries(Math.max(indent, 0) + 1, depth + 1);
      end = children.at(-1)?.span.end ?? (argument.value ? argumentSpan.end : nameSpan.end);
    }
    return { kind: "section", name, nameSpan, argument, children, span: this.span(nameSpan.start, end) };
  }

  private skipArgument(): void {
    const { text } = this;
    let quoted = false;
    this.at = this.endOf(PLAIN_ARGUMENT);
    while (this.at < text.length && !isLineEnd(text.charCodeAt(this.at))) {
      const char = text.charAt(this.at);
      if (char === '"') quoted = !quoted;
      else if (!quoted && (":{}".includes(char) || text.startsWith("--", this.at))) return;
      // A whole name at a time, since dashes inside one start no comment.
      this.at = Math.max(this.at + 1, this.endOf(NAME));
    }
  }

  /** Gives the offset after the brace. */
  private closeBrace(open: number): number {
    if (this.text[this.at] !== "}") {
      this.problem ??= error("cabal/syntax", this.span(open, open + 1), "this `{` is never closed", "add its `}`");
      return this.at;
    }
    const end = ++this.at;
    this.nextToken();
    return end;
  }
}

import type { BinaryOperator, Comment } from "../ast.ts";
import * as char from "./characters.ts";

export type Keyword = "if" | "then" | "else" | "assert" | "with" | "let" | "in" | "rec" | "inherit" | "or";

type Bracket = "{" | "}" | "[" | "]" | "(" | ")" | "${" | '"' | "''";
type Punctuation = ";" | ":" | "," | "." | "..." | "=" | "@" | "?" | "!" | "|>" | "<|";
type Literal = "name" | "int" | "float" | "path" | "searchPath" | "uri";

/** A `path` token runs up to the path's first interpolation. `unknown` is one character that Nix has no use for. */
export type CodeToken =
  Keyword | Bracket | Punctuation | BinaryOperator | Literal | "unclosedComment" | "unknown" | "end";

const BLANKS = /[ \t\r\n]*/y;
const DIGITS = /\d*/y;
const PATH_CHARS = /[\w.+-]*/y;
const PATH_TEXT = /[\w.+/-]*/y;
const URI_CHARS = /[\w%/?:@&=+$,.!~*'-]*/y;

export function keywordOf(word: string): Keyword | undefined {
  switch (word) {
    case "if":
      return "if";
    case "then":
      return "then";
    case "else":
      return "else";
    case "assert":
      return "assert";
    case "with":
      return "with";
    case "let":
      return "let";
    case "in":
      return "in";
    case "rec":
      return "rec";
    case "inherit":
      return "inherit";
    case "or":
      return "or";
    default:
      return undefined;
  }
}

/** Where the next token starts. Comments on the way are added to `comments`. */
export function skipTrivia(text: string, from: number, comments?: Comment[]): number {
  let at = from;
  while (at < text.length) {
    const code = text.charCodeAt(at);
    if (code > char.SLASH) break;
    if (code === char.SPACE || code === char.TAB || code === char.CR) {
      at++;
    } else if (code === char.LF) {
      at = char.runEnd(BLANKS, text, at);
    } else if (code === char.HASH) {
      const end = char.lineEnd(text, at);
      comments?.push({ style: "line", start: at, end });
      at = end;
    } else if (code === char.SLASH && text.charCodeAt(at + 1) === char.STAR) {
      const close = text.indexOf("*/", at + 2);
      if (close < 0) break;
      comments?.push({ style: "block", start: at, end: close + 2 });
      at = close + 2;
    } else {
      break;
    }
  }
  return at;
}

/** The end of a stretch of path text: path characters and slashes. */
export function pathTextEnd(text: string, from: number): number {
  return char.runEnd(PATH_TEXT, text, from);
}

/**
 * Reads the tokens outside strings, by the longest-match rules of Nix's lexer.l, and never fails. It holds one
 * token at a time, so a token costs no allocation. After an opening quote, the caller reads the string itself.
 */
export class Scanner {
  readonly text: string;
  readonly comments: Comment[] = [];
  kind: CodeToken = "end";
  start = 0;
  end = 0;
  /** The text of a `name` token. */
  word = "";
  /** The run of path characters last measured. Without it, `a.b.c.d…` would take quadratic time. */
  private runStart = 0;
  private runEnd = 0;
  /** From where on that run could be a URI's scheme, which has no `_` and is followed by `:`. */
  private schemeFrom = 0;

  constructor(text: string) {
    this.text = text;
  }

  /** Reads the first token at or after `from`. */
  scan(from: number): void {
    const start = skipTrivia(this.text, from, this.comments);
    this.start = start;
    if (start >= this.text.length) {
      this.kind = this.take("end", 0);
      return;
    }
    const code = this.text.charCodeAt(start);
    if (char.isNameStart(code)) this.kind = this.scanName();
    else this.kind = this.scanSymbol(code);
  }

  private take(kind: CodeToken, length: number): CodeToken {
    this.end = this.start + length;
    return kind;
  }

  private takePath(slash: number): CodeToken {
    this.end = pathTextEnd(this.text, slash);
    return "path";
  }

  private continuesPath(slash: number): boolean {
    const { text } = this;
    if (text.charCodeAt(slash) !== char.SLASH) return false;
    return char.isPathChar(text.charCodeAt(slash + 1)) || char.opensInterpolation(text, slash + 1);
  }

  /** Measures the run of path characters that the token starts, and says whether it is the start of a path. */
  private startsPath(): boolean {
    const { text, start } = this;
    if (start >= this.runEnd || start < this.runStart) {
      this.runStart = start;
      this.runEnd = char.runEnd(PATH_CHARS, text, start);
      const isScheme = text.charCodeAt(this.runEnd) === char.COLON;
      this.schemeFrom = isScheme ? start + text.slice(start, this.runEnd).lastIndexOf("_") + 1 : this.runEnd;
    }
    return this.continuesPath(this.runEnd);
  }

  /** A name can turn out to be the start of a path or of a URI. */
  private scanName(): CodeToken {
    const { text, start } = this;
    const end = char.nameEnd(text, start);
    const next = text.charCodeAt(end);
    if (next === char.DOT || next === char.SLASH || next === char.COLON || next === char.PLUS) {
      if (this.startsPath()) return this.takePath(this.runEnd);
      if (start >= this.schemeFrom) {
        this.end = char.runEnd(URI_CHARS, text, this.runEnd);
        if (this.end > this.runEnd + 1) return "uri";
      }
    }
    this.end = end;
    this.word = text.slice(start, end);
    return (end - start <= 7 && keywordOf(this.word)) || "name";
  }

  /** So can a number, `.`, `+` and `-` be the start of a path. */
  private scanArithmetic(code: number): CodeToken {
    const { text, start } = this;
    if (this.startsPath()) return this.takePath(this.runEnd);
    const next = text.charCodeAt(start + 1);
    if (code === char.PLUS) return next === char.PLUS ? this.take("++", 2) : this.take("+", 1);
    if (code === char.MINUS) return next === char.GREATER ? this.take("->", 2) : this.take("-", 1);
    if (code === char.DOT && !char.isDigit(next)) {
      return text.startsWith("...", start) ? this.take("...", 3) : this.take(".", 1);
    }
    return this.scanNumber(code);
  }

  private digitsEnd(from: number): number {
    return char.runEnd(DIGITS, this.text, from);
  }

  /** `1.` and `.5` are floats, but `0.` and `01.5` start with an integer. */
  private scanNumber(first: number): CodeToken {
    const { text, start } = this;
    const point = this.digitsEnd(start);
    this.end = point;
    if (text.charCodeAt(point) !== char.DOT) return "int";
    if (first === char.ZERO && (point > start + 1 || !char.isDigit(text.charCodeAt(point + 1)))) return "int";
    this.end = this.digitsEnd(point + 1);
    if (text[this.end] === "e" || text[this.end] === "E") {
      const sign = text[this.end + 1];
      const exponent = this.end + (sign === "+" || sign === "-" ? 2 : 1);
      if (char.isDigit(text.charCodeAt(exponent))) this.end = this.digitsEnd(exponent);
    }
    return "float";
  }

  private scanSymbol(code: number): CodeToken {
    const { text, start } = this;
    const symbol = text[start];
    switch (symbol) {
      case ";":
      case '"':
      case "{":
      case "}":
      case "[":
      case "]":
      case ",":
      case "(":
      case ")":
      case ":":
      case "?":
      case "@":
      case "*":
        return this.take(symbol, 1);
    }
    if (char.isPathChar(code)) return this.scanArithmetic(code);
    const next = text[start + 1];
    switch (symbol) {
      case "=":
        return next === "=" ? this.take("==", 2) : this.take("=", 1);
      case "!":
        return next === "=" ? this.take("!=", 2) : this.take("!", 1);
      case ">":
        return next === "=" ? this.take(">=", 2) : this.take(">", 1);
      case "<":
        if (next === "=") return this.take("<=", 2);
        return next === "|" ? this.take("<|", 2) : this.scanSearchPath();
      case "/":
        if (next === "/") return this.take("//", 2);
        if (next === "*") return this.take("unclosedComment", text.length - start);
        return this.continuesPath(start) ? this.takePath(start) : this.take("/", 1);
    }
    if (symbol === "$" && next === "{") return this.take("${", 2);
    if (symbol === "'" && next === "'") return this.take("''", 2);
    if (symbol === "&" && next === "&") return this.take("&&", 2);
    if (symbol === "|" && next === "|") return this.take("||", 2);
    if (symbol === "|" && next === ">") return this.take("|>", 2);
    if (symbol === "~" && this.continuesPath(start + 1)) return this.takePath(start + 1);
    return this.take("unknown", (text.codePointAt(start) ?? 0) > 0xffff ? 2 : 1);
  }

  private scanSearchPath(): CodeToken {
    const { text, start } = this;
    const end = pathTextEnd(text, start + 1);
    const closed = text.charCodeAt(end) === char.GREATER;
    if (
      !closed ||
      text
        .slice(start + 1, end)
        .split("/")
        .includes("")
    )
      return this.take("<", 1);
    return this.take("searchPath", end + 1 - start);
  }
}

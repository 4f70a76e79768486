import type { BinaryOperator, Comment } from "../ast.ts";
import * as char from "./characters.ts";

export type Keyword = "if" | "then" | "else" | "assert" | "with" | "let" | "in" | "rec" | "inherit" | "or";

type Bracket = "{" | "}" | "[" | "]" | "(" | ")" | "${" | '"' | "''";
type Punctuation = ";" | ":" | "," | "." | "..." | "=" | "@" | "?" | "!" | "|>" | "<|";
type Literal = "name" | "int" | "float" | "path" | "searchPath" | "uri";

/** A `path` token runs up to the path's first interpolation. `unknown` is one character that Nix has no use for. */
export type CodeToken =
  Keyword | Bracket | Punctuation | BinaryOperator | Literal | "unclosedComment" | "unknown" | "end";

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
    if (char.isSpace(code)) {
      at++;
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
  let at = from;
  while (char.isPathChar(text.charCodeAt(at)) || text.charCodeAt(at) === char.SLASH) at++;
  return at;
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
  private lastUnderscore = -1;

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
    this.kind = char.isPathChar(code) ? this.scanWord(code) : this.scanSymbol();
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

  private measureRun(): void {
    const { text } = this;
    let at = this.start;
    this.runStart = at;
    this.lastUnderscore = -1;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (!char.isPathChar(code)) break;
      if (code === char.UNDERSCORE) this.lastUnderscore = at;
    }
    this.runEnd = at;
  }

  /** Names, numbers, `.`, `+` and `-` can all turn out to be the start of a path, and a name that of a URI. */
  private scanWord(code: number): CodeToken {
    const { text, start } = this;
    if (start >= this.runEnd || start < this.runStart) this.measureRun();
    if (this.continuesPath(this.runEnd)) return this.takePath(this.runEnd);
    if (char.isNameStart(code)) {
      const isScheme = text.charCodeAt(this.runEnd) === char.COLON && this.lastUnderscore < start;
      if (isScheme && char.isUriChar(text.charCodeAt(this.runEnd + 1))) {
        this.end = this.runEnd + 1;
        while (char.isUriChar(text.charCodeAt(this.end))) this.end++;
        return "uri";
      }
      this.end = char.nameEnd(text, start + 1);
      this.word = text.slice(start, this.end);
      return (this.word.length <= 7 && keywordOf(this.word)) || "name";
    }
    const next = text.charCodeAt(start + 1);
    if (code === char.PLUS) return next === char.PLUS ? this.take("++", 2) : this.take("+", 1);
    if (code === char.MINUS) return next === char.GREATER ? this.take("->", 2) : this.take("-", 1);
    if (code === char.DOT && !char.isDigit(next)) {
      return text.startsWith("...", start) ? this.take("...", 3) : this.take(".", 1);
    }
    return this.scanNumber(code);
  }

  private digitsEnd(from: number): number {
    let at = from;
    while (char.isDigit(this.text.charCodeAt(at))) at++;
    return at;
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

  private scanSymbol(): CodeToken {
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

import type { Range } from "../ast.ts";
import { opensInterpolation } from "./characters.ts";
import { type CodeToken, pathTextEnd, Scanner } from "./scanner.ts";
import { indentedTextAt, indentedTextStart, quotedTextEnd } from "./string-text.ts";

/** `"` and `''` open a string and `stringEnd` closes it. In between come `text`, and `${` … `}`. */
export type TokenKind = Exclude<CodeToken, "end" | "unclosedComment"> | "comment" | "text" | "stringEnd";

export interface Token extends Range {
  readonly kind: TokenKind;
}

/** The token that ends what `kind` opens, if it opens anything. */
export function closerOf(kind: TokenKind): TokenKind | undefined {
  if (kind === "{" || kind === "${") return "}";
  if (kind === '"' || kind === "''") return "stringEnd";
  if (kind === "(") return ")";
  return kind === "[" ? "]" : undefined;
}

export function isCloser(kind: TokenKind): boolean {
  return kind === "}" || kind === "]" || kind === ")" || kind === "stringEnd";
}

type Mode = "code" | '"' | "''" | "path";

function textEnd(text: string, from: number, mode: Exclude<Mode, "code">): number {
  if (mode === "path") return pathTextEnd(text, from);
  if (mode === '"') return quotedTextEnd(text, from);
  let at = from;
  for (let piece = indentedTextAt(text, at); piece; piece = indentedTextAt(text, at)) at = piece.end;
  return at;
}

/** Every token of any text, however broken, in order. Only white space lies between them. */
export function* tokens(text: string, from = 0): Generator<Token, void> {
  const scanner = new Scanner(text);
  const modes: Mode[] = [];
  let at = from;
  while (at < text.length) {
    const mode = modes.at(-1) ?? "code";
    if (mode === "code") {
      scanner.scan(at);
      for (const { start, end } of scanner.comments.splice(0)) yield { kind: "comment", start, end };
      const { kind, start, end } = scanner;
      if (kind === "end") return;
      yield { kind: kind === "unclosedComment" ? "comment" : kind, start, end };
      if (kind === "{" || kind === "${") modes.push("code");
      else if (kind === '"' || kind === "''" || kind === "path") modes.push(kind);
      else if (kind === "}") modes.pop();
      at = end;
      continue;
    }
    const end = textEnd(text, at, mode);
    if (end > at) yield { kind: mode === "path" ? "path" : "text", start: at, end };
    at = end;
    if (opensInterpolation(text, end)) {
      modes.push("code");
      at += 2;
      yield { kind: "${", start: end, end: at };
    } else {
      modes.pop();
      if (mode === "path" || end === text.length) continue;
      at += mode.length;
      yield { kind: "stringEnd", start: end, end: at };
    }
  }
}

/**
 * The string text in `code` whose value would change if its lines were indented: that of `"` strings, and that
 * of `''` strings with text or a CR on their opening line, which pins their indentation.
 */
export function* fixedText(code: string): Generator<Token, void> {
  const isFixed: boolean[] = [];
  for (const token of tokens(code)) {
    if (token.kind === "text" && isFixed.at(-1)) yield token;
    if (token.kind === '"') isFixed.push(true);
    if (token.kind === "''") isFixed.push(indentedTextStart(code, token.end) === token.end);
    if (token.kind === "stringEnd") isFixed.pop();
  }
}

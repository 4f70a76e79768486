import { type Diagnostic, error } from "../../diagnostics/diagnostic.ts";
import { positionAt, type Span } from "../../diagnostics/source.ts";
import type { Range } from "../ast.ts";
import { lineEnd } from "./characters.ts";
import { type Cursor, codePoint, type Stuck } from "./cursor.ts";
import { keywordOf } from "./scanner.ts";

const FOR_THE_SHELL = "to leave `${…}` to the shell, write `''${…}` in a `''` string or `\\${…}` in a `\"` string";

function describe(cursor: Cursor): string {
  if (cursor.at("end")) return "the end of the file";
  if (cursor.at('"') || cursor.at("''")) return "a string";
  const code = cursor.text.codePointAt(cursor.start) ?? 0;
  if (code < 32 || (code >= 127 && code < 160)) return `the control character ${codePoint(code)}`;
  const cut = cursor.end - cursor.start > 40;
  const text = cursor.text.slice(cursor.start, cut ? cursor.start + 40 : cursor.end);
  return text === "`" ? "a backtick" : `\`${text}${cut ? "…" : ""}\``;
}

/** Help that the token itself calls for, wherever it stands. Most are habits from Haskell. */
function helpForToken(cursor: Cursor): string | undefined {
  const { text, start } = cursor;
  if (cursor.at("${")) return "`${…}` belongs inside a string or a name; elsewhere write the value itself";
  if (cursor.at(">") && text[start - 1] === "<") return "join lists with `++`, strings with `+` and sets with `//`";
  if (cursor.at("=") && text[start - 1] === "/") return "`/=` is written `!=` in Nix";
  if (cursor.at("=") && text[start - 1] === "+") return "a name is set only once: write `name = a ++ b;`";
  if (cursor.at(":") && text[start + 1] === ":") return "Nix has no type annotations: remove it";
  if (!cursor.at("unknown")) return undefined;
  switch (text[start]) {
    case "\\":
      return "a function is written `x: body`, and a path with forward slashes";
    case "$":
      return "Nix has no `$` operator: write `f (g x)`; in a string, write `${name}`";
    case "`":
      return "Nix has no backticks: write `f a b`, and put strings in double quotes";
    case "&":
      return "`and` is written `&&`";
    case "|":
      return "`or` is written `||`, and Nix has no guards: use `if`";
    case "\0":
      return "save the file as UTF-8: it may be UTF-16, or not text at all";
    default:
      return "remove it, or put the text that holds it in double quotes";
  }
}

export function unexpected(cursor: Cursor, expected: string, help: string): Stuck {
  if (cursor.at("unclosedComment")) {
    const opener = { start: cursor.start, end: cursor.start + 2 };
    return cursor.stuck("syntax/unclosed", opener, "this comment is never closed", "end it with `*/`");
  }
  const range = cursor.at("end") ? { start: Math.max(0, cursor.previousEnd - 1), end: cursor.previousEnd } : cursor;
  const isFunction = cursor.at(":") && cursor.start === cursor.previousEnd && !help.startsWith("Nix has no");
  const advice = isFunction ? "if this is a function, put it in parentheses: `f (x: x)`" : help;
  const message = `expected ${expected}, but found ${describe(cursor)}`;
  return cursor.stuck("syntax/unexpected", range, message, helpForToken(cursor) ?? advice);
}

function needsParentheses(cursor: Cursor): Stuck | undefined {
  if (!cursor.at("if") && !cursor.at("let") && !cursor.at("with") && !cursor.at("assert")) return undefined;
  const help = `write \`(${cursor.kind} …)\``;
  return cursor.stuck("syntax/needs-parentheses", cursor, `\`${cursor.kind}\` needs parentheses around it here`, help);
}

export function expectedValue(cursor: Cursor): Stuck {
  let help = 'write a value here, such as `true`, `"text"` or `[ ]`';
  if (cursor.at(".")) help = "the current folder is written `./.`";
  if (cursor.at("...")) help = "put a real value in place of `...`";
  if (cursor.at(")") && cursor.text[cursor.previousEnd - 1] === "(") help = "Nix has no `()`: use `{ }` or `null`";
  if (cursor.at("//") && /[=;[{(]/.test(cursor.text.charAt(cursor.previousEnd - 1))) help = "start a comment with `#`";
  return needsParentheses(cursor) ?? unexpected(cursor, "a value", help);
}

export function keywordAsName(cursor: Cursor, help: string): Stuck | undefined {
  if (keywordOf(cursor.kind) === undefined) return undefined;
  return cursor.stuck("syntax/keyword-as-name", cursor, `\`${cursor.kind}\` is a keyword, and cannot be a name`, help);
}

export function unclosedString(opener: Span): Diagnostic {
  const quotes = opener.source.text.slice(opener.start, opener.end);
  return error("syntax/unclosed", opener, "this string is never closed", `end it with \`${quotes}\``);
}

export function unclosedBracket(opener: Span, closer: string, before?: number): Diagnostic {
  const bracket = opener.source.text.slice(opener.start, opener.end);
  const place =
    before === undefined ? "where it should end" : `on or before line ${positionAt(opener.source, before).line}`;
  const message = closer === "in" ? "this `let` has no `in`" : `this \`${bracket}\` is never closed`;
  let help = closer === "in" ? "the form is `let a = 1; in value`" : `add \`${closer}\` ${place}`;
  // In the shell's `${#list[@]}`, Nix takes the `#` for a comment.
  if (opener.source.text.startsWith("${#", opener.start)) help = FOR_THE_SHELL;
  return error("syntax/unclosed", opener, message, help);
}

/** For a token that neither continues nor closes what `opener` began. */
export function unclosed(cursor: Cursor, opener: Range, closer: ")" | "]" | "}" | "in"): Stuck {
  const inCode = closer === "in" && !cursor.at(";") && !cursor.at("unknown") && !cursor.at("unclosedComment");
  if (cursor.at("end") || inCode) {
    const { code, message, help } = unclosedBracket(cursor.span(opener), closer);
    return cursor.stuck(code, opener, message, help);
  }
  const bracket = cursor.text.slice(opener.start, opener.end);
  if (cursor.at("}") || cursor.at("]") || cursor.at(")")) {
    const { line } = positionAt(cursor.source, opener.start);
    return unexpected(cursor, `\`${closer}\``, `the \`${bracket}\` on line ${line} is still open`);
  }
  if (bracket === "[") return needsParentheses(cursor) ?? unexpected(cursor, "a list item or `]`", listHelp(cursor));
  if (bracket === "{" || bracket === "let") {
    const help = cursor.at(";") ? "remove this extra `;`" : "each setting is written `name = value;`";
    return unexpected(cursor, `a name or \`${closer}\``, help);
  }
  if (bracket === "${" && /^[:#%/,^[@!*-]/.test(cursor.text.charAt(cursor.start))) {
    return unexpected(cursor, "`}`", FOR_THE_SHELL);
  }
  const help = cursor.at(",")
    ? "Nix has no tuples: use a list or a set, and call a function as `f a b`"
    : `close the \`${bracket}\` first`;
  return needsParentheses(cursor) ?? unexpected(cursor, `\`${closer}\``, help);
}

function listHelp(cursor: Cursor): string {
  if (cursor.at(";")) return "separate the items of a list with spaces: `[ a b c ]`";
  if (cursor.at("=")) return "settings go in a set, `{ name = value; }`, not in a list";
  if (/^--?[a-zA-Z]/.test(cursor.text.slice(cursor.start, lineEnd(cursor.text, cursor.start)))) {
    return 'put a flag in double quotes: `"-Wall"`';
  }
  return "put an item that has an operator in parentheses: `[ (a + b) (-1) ]`";
}

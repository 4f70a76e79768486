import { replaceWith } from "../../diagnostics/diagnostic.ts";
import type { Expr, Formal, Formals, Name } from "../ast.ts";
import { AT, CLOSE_BRACE, COLON, COMMA, isNameStart, nameEnd, QUESTION } from "./characters.ts";
import type { Cursor } from "./cursor.ts";
import { parseExpr } from "./expressions.ts";
import { skipTrivia } from "./scanner.ts";
import { keywordAsName, unexpected } from "./unexpected.ts";

/** Whether the current `{` starts a function's arguments rather than a set. */
export function opensFormals(cursor: Cursor): boolean {
  const { text } = cursor;
  const first = skipTrivia(text, cursor.end);
  const code = text.charCodeAt(first);
  if (code === CLOSE_BRACE) {
    const after = text.charCodeAt(skipTrivia(text, first + 1));
    return after === COLON || after === AT;
  }
  if (!isNameStart(code)) return text.startsWith("...", first);
  const second = skipTrivia(text, nameEnd(text, first));
  const after = text.charCodeAt(second);
  if (after === COMMA || after === QUESTION || after === CLOSE_BRACE) return true;
  // `{ pkgs lib }:` and `{ pkgs ... }:` are no sets either: they lack a comma.
  if (!isNameStart(after)) return text.startsWith("...", second);
  if (text.startsWith("inherit", first)) return false;
  return /^[\w\s,.'-]*\}\s*:/.test(text.slice(second, second + 200));
}

function parseName(cursor: Cursor, help: string): Name {
  if (!cursor.at("name"))
    throw keywordAsName(cursor, "choose another name") ?? unexpected(cursor, "an argument's name", help);
  const name = { name: cursor.word, start: cursor.start, end: cursor.end };
  cursor.advance();
  return name;
}

export function parseFunction(cursor: Cursor): Expr {
  const { start } = cursor;
  const help = "the form is `args@{ pkgs, ... }: …`";
  let parameter: Name | undefined;
  let formals: Formals | undefined;
  if (cursor.at("name")) {
    parameter = parseName(cursor, help);
    if (cursor.at("@")) {
      cursor.advance();
      if (!cursor.at("{")) throw unexpected(cursor, "`{`", help);
      formals = parseFormals(cursor);
    }
  } else {
    formals = parseFormals(cursor);
    if (cursor.at("@")) {
      cursor.advance();
      parameter = parseName(cursor, help);
    }
  }
  if (!cursor.at(":")) {
    const last = { start: cursor.previousEnd - 1, end: cursor.previousEnd };
    const advice = "a function is written `{ a, b }: …`, and a set `{ a = 1; b = 2; }`";
    throw cursor.stuck(
      "syntax/missing-colon",
      last,
      "these look like a function's arguments, but no `:` follows",
      advice,
    );
  }
  cursor.advance();
  const body = parseExpr(cursor);
  return { kind: "function", start, end: body.end, parameter, formals, body };
}

function parseFormals(cursor: Cursor): Formals {
  const { start } = cursor;
  const help = "the arguments of a function are written `{ a, b ? 1, ... }:`";
  const entries: Formal[] = [];
  let ellipsis = false;
  cursor.advance();
  while (!cursor.at("}")) {
    if (cursor.at("...")) {
      ellipsis = true;
      cursor.advance();
      if (!cursor.at("}")) throw unexpected(cursor, "`}`", "`...` comes last, with no comma after it");
      break;
    }
    const name = parseName(cursor, help);
    let fallback: Expr | undefined;
    if (cursor.at("?")) {
      cursor.advance();
      cursor.descend();
      fallback = parseExpr(cursor);
      cursor.depth--;
    }
    const end = cursor.previousEnd;
    entries.push({ start: name.start, end, name, fallback });
    if (cursor.at(",")) {
      cursor.advance();
    } else if (cursor.at("name") || cursor.at("...")) {
      const fix = replaceWith(cursor.span({ start: end, end }), ",", "add the comma", false);
      cursor.report(
        "syntax/missing-comma",
        { start: end - 1, end },
        `a comma is missing after \`${name.name}\``,
        help,
        fix,
      );
    } else if (!cursor.at("}")) {
      throw unexpected(cursor, "`,` or `}`", help);
    }
  }
  cursor.advance();
  return { start, end: cursor.previousEnd, entries, ellipsis };
}

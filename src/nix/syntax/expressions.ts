import { replaceWith } from "../../diagnostics/diagnostic.ts";
import type { Expr, Range } from "../ast.ts";
import { parseAttrPath, parseBindings } from "./bindings.ts";
import { AT, COLON, OPEN_BRACE } from "./characters.ts";
import type { Cursor } from "./cursor.ts";
import { opensFormals, parseFunction } from "./functions.ts";
import { parseIndented, parseList, parseMisquoted, parseNumber, parsePath, parseQuoted } from "./literals.ts";
import { parseOperators } from "./operators.ts";
import { expectedValue, unclosed, unexpected } from "./unexpected.ts";

/** The grammar is that of Nix's parser.y. */
export function parseExpr(cursor: Cursor): Expr {
  cursor.descend();
  const expr = parseKeywordForm(cursor) ?? parseOperators(cursor, 0);
  cursor.depth--;
  return expr;
}

/** The forms that reach as far to the right as they can: functions, `let`, `with`, `assert` and `if`. */
function parseKeywordForm(cursor: Cursor): Expr | undefined {
  const { start } = cursor;
  switch (cursor.kind) {
    case "name": {
      const next = cursor.peek();
      return next === COLON || next === AT ? parseFunction(cursor) : undefined;
    }
    case "{":
      return opensFormals(cursor) ? parseFunction(cursor) : undefined;
    case "let": {
      if (cursor.peek() === OPEN_BRACE) return undefined;
      const bindings = parseBindings(cursor, "in");
      const body = parseExpr(cursor);
      return { kind: "let", start, end: body.end, bindings, body };
    }
    case "with": {
      const scope = parseHead(cursor, "with pkgs; [ jq ]");
      refuseBodilessWith(cursor, scope);
      const body = parseExpr(cursor);
      return { kind: "with", start, end: body.end, scope, body };
    }
    case "assert": {
      const condition = parseHead(cursor, "assert condition; value");
      const body = parseExpr(cursor);
      return { kind: "assert", start, end: body.end, condition, body };
    }
    case "if":
      return parseIf(cursor);
    default:
      return undefined;
  }
}

function parseHead(cursor: Cursor, example: string): Expr {
  cursor.advance();
  const head = parseExpr(cursor);
  if (!cursor.at(";")) throw unexpected(cursor, "`;`", `the form is \`${example}\``);
  cursor.advance();
  return head;
}

/** In `a = with pkgs [ jq ];` the binding's `;` was taken for that of the `with`. */
function refuseBodilessWith(cursor: Cursor, scope: Expr): void {
  if (scope.kind !== "apply" || scope.argument.kind !== "list") return;
  if (!/^(?:\}|in\s|inherit\s|[\w.'-]+ *=[^=])/.test(cursor.text.slice(cursor.start, cursor.start + 200))) return;
  const { end } = scope.callee;
  const fix = replaceWith(cursor.span({ start: end, end }), ";", "add the `;`", false);
  const help = "the form is `with pkgs; [ jq ]`";
  cursor.resumeAt(scope.end);
  throw cursor.stuck("syntax/missing-semicolon", { start: end - 1, end }, "a `;` is missing after this", help, fix);
}

function parseIf(cursor: Cursor): Expr {
  const { start } = cursor;
  cursor.advance();
  const condition = parseExpr(cursor);
  if (!cursor.at("then")) {
    const help = cursor.at("=") ? "compare with `==`" : "the form is `if condition then a else b`";
    throw unexpected(cursor, "`then`", help);
  }
  cursor.advance();
  const whenTrue = parseExpr(cursor);
  if (!cursor.at("else")) {
    const help = cursor.at(";")
      ? "as in Haskell, `if` needs an `else`, with no `;` before it"
      : "as in Haskell, `if` needs an `else`";
    throw unexpected(cursor, "`else`", help);
  }
  cursor.advance();
  const whenFalse = parseExpr(cursor);
  return { kind: "if", start, end: whenFalse.end, condition, whenTrue, whenFalse };
}

export function startsValue(cursor: Cursor): boolean {
  switch (cursor.kind) {
    case "name":
    case '"':
    case "{":
    case "[":
    case "(":
    case "''":
    case "path":
    case "int":
    case "float":
    case "rec":
    case "searchPath":
    case "uri":
      return true;
    case "let":
      return cursor.peek() === OPEN_BRACE;
    case "unknown":
      return /['‘’“”„]/.test(cursor.text.charAt(cursor.start));
    default:
      return false;
  }
}

export function parseApplication(cursor: Cursor): Expr {
  let callee = parseSelect(cursor);
  while (startsValue(cursor)) {
    const argument = parseSelect(cursor);
    cursor.lastApply = { kind: "apply", start: callee.start, end: argument.end, callee, argument };
    callee = cursor.lastApply;
  }
  return callee;
}

export function parseSelect(cursor: Cursor): Expr {
  const subject = parseSimple(cursor);
  const { start } = subject;
  if (cursor.at("or")) {
    // nixpkgs once had a function named `or`, so Nix still reads `f or` as an application.
    const argument: Expr = { kind: "variable", start: cursor.start, end: cursor.end, name: "or" };
    cursor.advance();
    return { kind: "apply", start, end: argument.end, callee: subject, argument };
  }
  if (!cursor.at(".")) return subject;
  cursor.advance();
  const path = parseAttrPath(cursor);
  let fallback: Expr | undefined;
  if (cursor.at("or")) {
    cursor.advance();
    cursor.descend();
    fallback = parseSelect(cursor);
    cursor.depth--;
  }
  return { kind: "select", start, end: cursor.previousEnd, subject, path, fallback };
}

function parseSimple(cursor: Cursor): Expr {
  const { start, end, text } = cursor;
  switch (cursor.kind) {
    case "name": {
      const name = cursor.word;
      cursor.advance();
      return { kind: "variable", start, end, name };
    }
    case '"':
      return parseQuoted(cursor);
    case "{":
      return parseSet(cursor, start, false);
    case "[":
      return parseList(cursor);
    case "(": {
      const inner = parseEnclosed(cursor, ")");
      cursor.advance();
      return { kind: "parens", start, end: cursor.previousEnd, inner };
    }
    case "''":
      return parseIndented(cursor);
    case "path":
      return parsePath(cursor);
    case "int":
    case "float":
      return parseNumber(cursor);
    case "rec":
      cursor.advance();
      if (!cursor.at("{")) throw unexpected(cursor, "`{`", "`rec` goes before a set: `rec { a = 1; b = a; }`");
      return parseSet(cursor, start, true);
    case "searchPath":
      cursor.advance();
      return { kind: "searchPath", start, end, path: text.slice(start + 1, end - 1) };
    case "uri":
      cursor.advance();
      return {
        kind: "string",
        start,
        end,
        style: "uri",
        parts: [{ kind: "text", start, end, text: text.slice(start, end) }],
      };
    default:
      return parseRareValue(cursor);
  }
}

function parseRareValue(cursor: Cursor): Expr {
  const { start } = cursor;
  if (!startsValue(cursor)) throw expectedValue(cursor);
  if (!cursor.at("let")) return parseMisquoted(cursor);
  cursor.advance();
  const bindings = parseBindings(cursor, "}");
  return { kind: "legacyLet", start, end: cursor.previousEnd, bindings };
}

function parseSet(cursor: Cursor, start: number, recursive: boolean): Expr {
  const bindings = parseBindings(cursor, "}");
  return { kind: "set", start, end: cursor.previousEnd, recursive, bindings };
}

/** Reads from a `(` or `${` up to its closing bracket, which stays the current token. */
export function parseEnclosed(cursor: Cursor, closer: ")" | "}"): Expr {
  const opener: Range = { start: cursor.start, end: cursor.end };
  cursor.descend();
  cursor.advance();
  const inner = parseExpr(cursor);
  cursor.depth--;
  if (!cursor.at(closer)) throw unclosed(cursor, opener, closer);
  return inner;
}

export function parseRoot(cursor: Cursor): Expr {
  cursor.resumeAt(0);
  while (cursor.at("//")) cursor.resumeAt(cursor.reportForeignComment());
  if (cursor.at("end")) {
    const help = "a Nix file holds one value: write `{ }` for no settings";
    throw cursor.stuck("syntax/empty-file", { start: 0, end: 0 }, "this file holds no value", help);
  }
  const root = parseExpr(cursor);
  if (cursor.at("end")) return root;
  let help = "a Nix file holds one value: remove what follows it";
  if (cursor.at("=")) help = "settings go between braces: `{ name = value; }`";
  if (cursor.at(";")) help = "remove it: a `;` ends a setting, and the file's value is not one";
  throw unexpected(cursor, "the end of the file", help);
}

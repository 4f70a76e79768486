import { replaceWith } from "../../diagnostics/diagnostic.ts";
import type { AttrKey, Binding, Expr, Name, Range } from "../ast.ts";
import { COLON, lineEnd, nameEnd, startsLine } from "./characters.ts";
import { type Cursor, Stuck } from "./cursor.ts";
import { parseEnclosed, parseExpr } from "./expressions.ts";
import { parseQuoted } from "./literals.ts";
import { endOfBrokenBinding } from "./recovery.ts";
import { keywordAsName, unclosed, unexpected } from "./unexpected.ts";
import { withoutParens } from "./walk.ts";

/** Reads from a `{` or `let` through its closer. */
export function parseBindings(cursor: Cursor, closer: "}" | "in"): Binding[] {
  const opener = { start: cursor.start, end: cursor.end };
  const { depth } = cursor;
  const bindings: Binding[] = [];
  cursor.advance();
  while (!cursor.at(closer) || (closer === "in" && isKeywordKey(cursor))) {
    const { start } = cursor;
    if (cursor.at("//")) {
      cursor.resumeAt(cursor.reportForeignComment());
      continue;
    }
    if (!startsKey(cursor) && !cursor.at("inherit") && !cursor.at("uri") && !isKeywordKey(cursor)) {
      throw unclosed(cursor, opener, closer);
    }
    try {
      bindings.push(cursor.at("inherit") ? parseInherit(cursor) : parseAssignment(cursor, opener, closer));
    } catch (stuck) {
      if (!(stuck instanceof Stuck) || !stuck.resumable) throw stuck;
      const end = endOfBrokenBinding(cursor.text, start, cursor.start);
      if (end === undefined) throw new Stuck(stuck.diagnostic, false);
      const { code, span, message, help, fix } = stuck.diagnostic;
      cursor.report(code, span, message, help, fix);
      cursor.resumeAt(end);
    }
    cursor.depth = depth;
  }
  cursor.advance();
  // An array that grew by `push` has spare room, which would be half of a tree's memory.
  return bindings.slice();
}

function startsKey(cursor: Cursor): boolean {
  return cursor.at("name") || cursor.at('"') || cursor.at("${") || cursor.at("or");
}

/** A keyword or a number before `=`, as in `{ with = 1; }`. */
function isKeywordKey(cursor: Cursor): boolean {
  return /^\w[\w'-]* *=[^=]/.test(cursor.text.slice(cursor.start, cursor.start + 40)) && !cursor.at("name");
}

function parseAssignment(cursor: Cursor, opener: Range, closer: "}" | "in"): Binding {
  const { start } = cursor;
  // `name:"x"` is no URI, but `name:x` is.
  if (cursor.at("uri") && cursor.text.charCodeAt(nameEnd(cursor.text, start)) === COLON) {
    cursor.kind = "name";
    cursor.end = nameEnd(cursor.text, start);
  }
  const path = parseAttrPath(cursor);
  // Each step of the key is a set around the value. The caller restores the depth.
  cursor.descend(path.length);
  if (cursor.at(":")) {
    const fix = replaceWith(cursor.span(), cursor.start === cursor.previousEnd ? " =" : "=", "write `=`", false);
    if (cursor.text[cursor.end] === ":")
      throw unexpected(cursor, "`=`", "Nix has no type signatures: remove this line");
    cursor.report("syntax/colon-for-equals", cursor, "a setting takes `=`, not `:`", "write `name = value;`", fix);
    cursor.advance();
    // What follows is JSON or YAML as often as Nix, and the help has already shown the `;`.
    const value = parseExpr(cursor);
    if (cursor.at(",") || cursor.at(";")) cursor.advance();
    else if (cursor.at(":") || cursor.at("=")) rewindToKey(cursor);
    return { kind: "assign", start, end: cursor.previousEnd, path, value };
  }
  if (!cursor.at("=")) throw missingEquals(cursor, { start, end: cursor.previousEnd }, opener, closer);
  cursor.advance();
  const value = parseExpr(cursor);
  if (cursor.at(";")) cursor.advance();
  else recoverSemicolon(cursor, opener, closer);
  return { kind: "assign", start, end: cursor.previousEnd, path, value };
}

function missingEquals(cursor: Cursor, key: Range, opener: Range, closer: "}" | "in"): Stuck {
  if (closer === "in" && (cursor.at("end") || cursor.at(")"))) return unclosed(cursor, opener, closer);
  const name = cursor.text.slice(key.start, Math.min(key.end, key.start + 60, lineEnd(cursor.text, key.start)));
  if (cursor.at(";") || cursor.at("}")) {
    const help = `write \`${name} = value;\``;
    return cursor.stuck("syntax/missing-value", key, `\`${name}\` is given no value`, help);
  }
  const parameter = /^([\w'-]+)[\w '-]* =[^=]/.exec(cursor.text.slice(cursor.start, cursor.start + 80))?.[1];
  const isDefinition = cursor.at("name") && parameter !== undefined && cursor.start < lineEnd(cursor.text, key.end);
  const help = isDefinition
    ? `a function is defined as \`${name} = ${parameter}: …;\`, and a name with spaces goes in double quotes`
    : `write \`${name} = value;\``;
  return unexpected(cursor, "`=`", help);
}

/** In `a = 1 b = 2;` the key `b` was read as an argument. Goes back to it, if that is what happened. */
function rewindToKey(cursor: Cursor): boolean {
  const apply = cursor.lastApply;
  if (apply?.end !== cursor.previousEnd) return false;
  const head = apply.argument.kind === "select" ? apply.argument.subject : apply.argument;
  if (head.kind !== "variable" && !(head.kind === "string" && head.style === "quoted")) return false;
  cursor.lastApply = undefined;
  cursor.resumeAt(apply.callee.end);
  return true;
}

function recoverSemicolon(cursor: Cursor, opener: Range, closer: "}" | "in"): void {
  if (cursor.at(",")) {
    // In `a = 1, 2;` no setting follows.
    if (!/^\s*(?:[}#]|in\b|inherit\b|[\w".'-]+\s*[=:])/.test(cursor.text.slice(cursor.end, cursor.end + 200))) {
      throw unexpected(cursor, "`;`", "several values go in a list, with no commas: `[ a b ]`");
    }
    const fix = replaceWith(cursor.span(), ";", "write `;`", false);
    cursor.report("syntax/missing-semicolon", cursor, "a setting ends with `;`, not `,`", "write `;` here", fix);
    cursor.advance();
    return;
  }
  if (cursor.at("end") || cursor.at(")") || cursor.at("]")) throw unclosed(cursor, opener, closer);
  const startsBinding = cursor.at("inherit") || (cursor.at("${") && startsLine(cursor.text, cursor.start));
  if (!cursor.at(closer) && !startsBinding && !(cursor.at("=") && rewindToKey(cursor))) {
    throw unexpected(
      cursor,
      "`;`",
      cursor.at("=") ? "compare with `==`, or end the setting before this with `;`" : "end each setting with `;`",
    );
  }
  reportSemicolon(cursor);
}

function reportSemicolon(cursor: Cursor): void {
  const end = cursor.previousEnd;
  const fix = replaceWith(cursor.span({ start: end, end }), ";", "add the `;`", false);
  const help = "end each setting with `;`, the last one too";
  cursor.report("syntax/missing-semicolon", { start: end - 1, end }, "a `;` is missing after this", help, fix);
}

function parseInherit(cursor: Cursor): Binding {
  const { start } = cursor;
  let from: Expr | undefined;
  const names: Name[] = [];
  if (isKeywordKey(cursor)) parseKey(cursor);
  cursor.advance();
  if (cursor.at("(")) {
    from = parseEnclosed(cursor, ")");
    cursor.advance();
  }
  let before = cursor.previousEnd;
  while (startsKey(cursor)) {
    before = cursor.previousEnd;
    const key = parseKey(cursor);
    if (key.kind === "static") names.push({ name: key.name, start: key.start, end: key.end });
    else
      cursor.report(
        "syntax/computed-name",
        key,
        "`inherit` cannot take a computed name",
        "write `${name} = value;` instead",
      );
  }
  if (cursor.at(";")) {
    cursor.advance();
  } else if (cursor.at("}") || cursor.at("in") || cursor.at("inherit") || (cursor.at("=") && names.length > 1)) {
    if (cursor.at("=")) cursor.resumeAt(before);
    reportSemicolon(cursor);
  } else {
    throw unexpected(
      cursor,
      "a name or `;`",
      "the form is `inherit a b;` or `inherit (pkgs) a b;`, with no commas or dots",
    );
  }
  return { kind: "inherit", start, end: cursor.previousEnd, from, names };
}

export function parseAttrPath(cursor: Cursor): AttrKey[] {
  const path = [parseKey(cursor)];
  if (!cursor.at(".")) return path;
  while (cursor.at(".")) {
    cursor.advance();
    path.push(parseKey(cursor));
  }
  return path.slice();
}

function parseKey(cursor: Cursor): AttrKey {
  const { start, end } = cursor;
  if (cursor.at("name") || cursor.at("or")) {
    const name = cursor.word;
    cursor.advance();
    return { kind: "static", start, end, name };
  }
  let expr: Expr;
  if (cursor.at('"')) {
    expr = parseQuoted(cursor);
  } else if (cursor.at("${")) {
    expr = parseEnclosed(cursor, "}");
    cursor.advance();
  } else {
    const word = cursor.text.slice(start, nameEnd(cursor.text, start));
    const help = /^\w/.test(word)
      ? `put it in double quotes: \`"${word}"\``
      : "write a name here, or remove the `.` or `?` before it";
    throw keywordAsName(cursor, help) ?? unexpected(cursor, "a name", help);
  }
  const name = constantText(cursor, expr);
  return name === undefined
    ? { kind: "dynamic", start, end: cursor.previousEnd, expr }
    : { kind: "static", start, end: cursor.previousEnd, name };
}

/** The text of an expression that Nix's parser reduces to a plain string. */
function constantText(cursor: Cursor, expr: Expr): string | undefined {
  const string = withoutParens(expr);
  if (string.kind !== "string" || string.parts.length > 1 || cursor.pieced.has(string)) return undefined;
  const [part] = string.parts;
  if (part?.kind !== "interpolation") return part?.text ?? "";
  return string.style === "indented" ? constantText(cursor, part.expr) : undefined;
}

import type { BinaryOperator, Expr } from "../ast.ts";
import { parseAttrPath } from "./bindings.ts";
import type { Cursor } from "./cursor.ts";
import { parseApplication } from "./expressions.ts";
import type { CodeToken } from "./scanner.ts";

const EQUALITY = 5;
const COMPARISON = 6;
const NOT = 8;
const NEGATION = 13;

/** How tightly an infix operator binds; 0 for any other token. */
function precedence(kind: CodeToken): number {
  switch (kind) {
    case "|>":
    case "<|":
      return 1;
    case "->":
      return 2;
    case "||":
      return 3;
    case "&&":
      return 4;
    case "==":
    case "!=":
      return EQUALITY;
    case "<":
    case "<=":
    case ">":
    case ">=":
      return COMPARISON;
    case "//":
      return 7;
    case "+":
    case "-":
      return 9;
    case "*":
    case "/":
      return 10;
    case "++":
      return 11;
    case "?":
      return 12;
    default:
      return 0;
  }
}

/** Reads operands and the operators between them that bind tighter than `floor`. */
export function parseOperators(cursor: Cursor, floor: number): Expr {
  let left = cursor.kind === "!" || cursor.kind === "-" ? parseUnary(cursor, cursor.kind) : parseApplication(cursor);
  for (let level = precedence(cursor.kind); level > floor; level = precedence(cursor.kind)) {
    const { kind } = cursor;
    if (kind === "|>" || kind === "<|") {
      const help = `apply the function directly: \`f x\` for \`${kind === "|>" ? "x |> f" : "f <| x"}\``;
      cursor.report("syntax/pipe-operator", cursor, `\`${kind}\` is experimental, and Nix refuses it by default`, help);
    }
    cursor.advance();
    if (kind === "?") {
      const path = parseAttrPath(cursor);
      left = { kind: "has", start: left.start, end: cursor.previousEnd, subject: left, path };
      continue;
    }
    const groupsRight = kind === "++" || kind === "//" || kind === "->";
    const right = parseOperand(cursor, groupsRight ? level - 1 : level);
    // A tree with a pipe in it is never handed out, since the pipe was reported.
    left = { kind: "binary", start: left.start, end: right.end, operator: kind as BinaryOperator, left, right };
    if ((level === EQUALITY || level === COMPARISON) && precedence(cursor.kind) === level) {
      const help = "join two comparisons with `&&`, or put one in parentheses";
      cursor.report(
        "syntax/chained-comparison",
        cursor,
        `\`${cursor.kind}\` cannot be chained after \`${kind}\``,
        help,
      );
    }
  }
  return left;
}

function parseOperand(cursor: Cursor, floor: number): Expr {
  cursor.descend();
  const operand = parseOperators(cursor, floor);
  cursor.depth--;
  return operand;
}

function parseUnary(cursor: Cursor, operator: "!" | "-"): Expr {
  const { start } = cursor;
  cursor.advance();
  const operand = parseOperand(cursor, operator === "!" ? NOT : NEGATION);
  return { kind: "unary", start, end: operand.end, operator, operand };
}

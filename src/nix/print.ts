import { keywordOf } from "./syntax/scanner.ts";
import { closerOf, fixedText, isCloser, tokens } from "./syntax/tokens.ts";

/** Nix code that is printed as it is. */
export class RawNix {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type NixData =
  | null
  | boolean
  | number
  | bigint
  | string
  | RawNix
  | readonly NixData[]
  | { readonly [name: string]: NixData | undefined };

export interface PrintOptions {
  /** Print `a = { b = 1; };` as `a.b = 1;`. */
  readonly dotted?: boolean;
}

const LINE_WIDTH = 100;

const PATH_OR_SELECTION = /^(\.(\/[\w.+-]+)+|[A-Za-z]\w*(\.[A-Za-z][\w-]*)*)$/;

/** Later lines of `text` are indented along with the place where it is printed. In a list it gets parentheses if it needs them. */
export function rawNix(text: string): RawNix {
  return new RawNix(text);
}

/** A path relative to the file being written. A path literal can hold only letters, digits and `._+-`. */
export function nixPath(relative: string): RawNix {
  const steps = relative.split("/").filter((step) => step !== "" && step !== ".");
  const ups = steps.findIndex((step) => step !== "..");
  const literal = (parts: readonly string[]) => {
    if (parts.length === 0) return "./.";
    if (parts[0] !== "..") return `./${parts.join("/")}`;
    return parts.length === 1 ? "../." : parts.join("/");
  };
  if (steps.length === 0 || PATH_OR_SELECTION.test(`./${steps.join("/")}`)) return rawNix(literal(steps));
  return rawNix(`${literal(steps.slice(0, ups))} + ${nixString(`/${steps.slice(ups).join("/")}`)}`);
}

/** A double-quoted string. Nix has no way to write a NUL character, so that becomes U+FFFD. */
export function nixString(text: string): string {
  if (!/["\\$\n\r\t\0]/.test(text)) return `"${text}"`;
  const escaped = text
    .replace(/["\\]|\$(?=\{)/g, "\\$&")
    .replaceAll("\n", "\\n")
    .replaceAll("\r", "\\r")
    .replaceAll("\t", "\\t")
    .replaceAll("\0", "\ufffd");
  return `"${escaped}"`;
}

/**
 * A `''` string whose opening line is indented by `indent` spaces. Text that Nix would read back differently
 * (all lines indented, a last line of spaces, control characters) is put in double quotes instead.
 */
export function nixIndentedString(text: string, indent = 0): string {
  const lines = text.split("\n");
  const last = lines.at(-1) ?? "";
  const keepsIndentation = lines.some((line) => /^[^ ]/.test(line));
  if (!keepsIndentation || /^ +$/.test(last) || /[^\P{Cc}\n\t]/u.test(text)) return nixString(text);
  const margin = " ".repeat(indent + 2);
  const body = lines.map((line, index) =>
    line === "" ? "" : margin + escapeIndented(line, index === lines.length - 1),
  );
  return `''\n${body.join("\n")}${last === "" ? " ".repeat(indent) : ""}''`;
}

function escapeIndented(line: string, isLast: boolean): string {
  // A lone `'` would join the quotes of an escape or of the string's end, and `$` pairs up with a `$` after it.
  return line.replace(/''|\$+\{|'(?=\$+\{|$)/g, (match, offset: number) => {
    if (match === "''") return "'''";
    if (match !== "'") return match.replaceAll("$", () => "''$");
    return isLast || offset < line.length - 1 ? "''\\'" : "'";
  });
}

/** An attribute name, in quotes where it needs them. */
export function nixKey(name: string): string {
  return /^[a-zA-Z_][\w'-]*$/.test(name) && keywordOf(name) === undefined ? name : nixString(name);
}

/** Prints a value in nixfmt's layout, for a place on a line that is indented by `indent` spaces. */
export function printNix(data: NixData, indent = 0, options: PrintOptions = {}): string {
  if (data === null || typeof data === "boolean") return String(data);
  if (typeof data === "number" || typeof data === "bigint") return printNumber(data);
  if (typeof data === "string") return /\n./s.test(data) ? nixIndentedString(data, indent) : nixString(data);
  if (data instanceof RawNix) return indented(pastComment(data.text), indent);
  return isList(data) ? printList(data, indent, options) : printSet(data, indent, options);
}

/** Moves the later lines of code to the right, except inside a `"` string, where that would change the value. */
function indented(code: string, indent: number): string {
  if (!code.includes("\n")) return code;
  const move = (text: string) => text.replace(/\n(?![\r\n])/g, `\n${" ".repeat(indent)}`);
  let result = "";
  let at = 0;
  for (const { start, end } of fixedText(code)) {
    result += move(code.slice(at, start)) + code.slice(start, end);
    at = end;
  }
  return result + move(code.slice(at));
}

type NixRecord = { readonly [name: string]: NixData | undefined };

function isList(data: NixData): data is readonly NixData[] {
  return Array.isArray(data);
}

function isRecord(data: NixData): data is NixRecord {
  return typeof data === "object" && data !== null && !isList(data) && !(data instanceof RawNix);
}

function fields(record: NixRecord): [string, NixData][] {
  return Object.entries(record).filter((field): field is [string, NixData] => field[1] !== undefined);
}

function printNumber(number: number | bigint): string {
  if (typeof number === "bigint") {
    if (BigInt.asIntN(64, number) !== number) throw new RangeError(`Nix has no integer ${number}`);
    // A minus sign is an operator, and the smallest integer has no positive twin.
    return number === -(2n ** 63n) ? `${number + 1n} - 1` : String(number);
  }
  if (!Number.isFinite(number)) throw new RangeError(`Nix has no number ${number}`);
  if (Number.isSafeInteger(number)) return String(number);
  // Nix refuses a literal below the smallest normal float, but can compute one.
  if (Math.abs(number) < 2 ** -1022) return `${printNumber(number * 2 ** 52)} / ${2 ** 52}`;
  return String(number).replace(/^(-?\d+)(?=e|$)/, "$1.0");
}

function printList(items: readonly NixData[], indent: number, options: PrintOptions): string {
  if (items.length === 0) return "[ ]";
  const printed = items.map((item) => {
    const text = printNix(item, indent + 2, options);
    const mayBeCompound = item instanceof RawNix || typeof item === "number" || typeof item === "bigint";
    return mayBeCompound ? asOneTerm(text) : text;
  });
  const [only = ""] = printed;
  if (printed.length === 1 && !only.includes("\n") && indent + only.length + 4 <= LINE_WIDTH) return `[ ${only} ]`;
  return block("[", printed, "]", indent);
}

/** Code that more can follow: if it ends in a `#` comment, a line end is added. */
export function pastComment(code: string): string {
  const last = code.includes("#") ? Array.from(tokens(code)).at(-1) : undefined;
  return last?.kind === "comment" && last.end === code.length && code[last.start] === "#" ? `${code}\n` : code;
}

/** Code as a list item or an argument: in parentheses, unless it needs none. */
export function asOneTerm(code: string): string {
  return isOneTerm(code) ? code : `(${pastComment(code)})`;
}

function isOneTerm(code: string): boolean {
  if (PATH_OR_SELECTION.test(code) || isPlainString(code)) return true;
  let depth = 0;
  let previous: string | undefined;
  for (const { kind } of tokens(code)) {
    if (depth === 0 && kind !== "comment") {
      const continues = kind === "." || previous === "." || previous === "rec";
      if (previous === undefined ? kind === "-" || kind === "!" : !continues) return false;
      previous = kind;
    }
    if (closerOf(kind)) depth++;
    else if (isCloser(kind)) depth--;
  }
  return true;
}

function isPlainString(code: string): boolean {
  return code.startsWith('"') && code.indexOf('"', 1) === code.length - 1;
}

function printSet(record: NixRecord, indent: number, options: PrintOptions): string {
  const bindings = fields(record).map(([name, field]) => {
    let key = nixKey(name);
    let value = field;
    while (options.dotted && isRecord(value)) {
      const [only, second] = fields(value);
      if (!only || second) break;
      key += `.${nixKey(only[0])}`;
      value = only[1];
    }
    return `${key} = ${printNix(value, indent + 2, options)};`;
  });
  return bindings.length === 0 ? "{ }" : block("{", bindings, "}", indent);
}

function block(opener: string, lines: readonly string[], closer: string, indent: number): string {
  const margin = " ".repeat(indent);
  return `${opener}\n${lines.map((line) => `${margin}  ${line}\n`).join("")}${margin}${closer}`;
}

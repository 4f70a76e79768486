import { type Span, textOf } from "../../diagnostics/source.ts";
import type { Condition, Dependency, Entry, Field, Guarded, Located, ToolDependency } from "./model.ts";
import { parseVersionRange } from "./version.ts";

/** The last field of that name, which is the one that cabal keeps. */
export function fieldNamed(entries: readonly Entry[], name: string): Field | undefined {
  for (let index = entries.length - 1; index >= 0; index--) {
    const entry = entries[index];
    if (entry?.name === name && entry.kind === "field") return entry;
  }
  return undefined;
}

/** A field's value with its comment lines turned into spaces, so that offsets still hold. */
export function fieldValue(field: Field): Located {
  const text = textOf(field.valueSpan);
  const value = text.includes("--") ? text.replace(/(?<=[\r\n])[ \t\u00a0]*--[^\r\n]*/g, blanked) : text;
  return { value, span: field.valueSpan };
}

function blanked(text: string): string {
  return " ".repeat(text.length);
}

/** A part of a value. Where the value is not the source's own text (a quoted YAML string), the whole span stands in. */
export function partOf(whole: Located, start: number, end: number): Located {
  const { span } = whole;
  if (start === 0 && end === whole.value.length) return { value: whole.value, span };
  const exact = span.end - span.start === whole.value.length;
  const part: Span = exact ? { source: span.source, start: span.start + start, end: span.start + end } : span;
  return { value: whole.value.slice(start, end), span: part };
}

export function unquoted(text: string): string {
  const quoted = text.length > 1 && text.startsWith('"') && text.endsWith('"');
  if (!quoted) return text;
  return text.slice(1, -1).replace(/\\(\d{1,6}|.)/g, (_, escaped: string) => {
    if (/\d/.test(escaped)) return String.fromCodePoint(Number(escaped));
    return escaped === "&" ? "" : escaped;
  });
}

const NOT_PLAIN = /["({]|[^\t\n\r -~]/;
const PLAIN_WORD = /[^\s,]+/g;
const PLAIN_ITEM = /[^\s,](?:[^,]*[^\s,])?/g;

/** Splits at separators outside brackets and quotes, and trims the parts. */
function split(whole: Located, brackets: string, atSpaces: boolean): Located[] {
  const text = whole.value;
  const parts: Located[] = [];
  // Nearly every list is this plain, and a regular expression reads it far sooner than a loop that V8 has yet to compile.
  if (!NOT_PLAIN.test(text)) {
    const item = atSpaces ? PLAIN_WORD : PLAIN_ITEM;
    for (let match = item.exec(text); match; match = item.exec(text))
      parts.push(partOf(whole, match.index, item.lastIndex));
    return parts;
  }
  let start = -1;
  let end = 0;
  let depth = 0;
  let quoted = false;
  for (let at = 0; at < text.length; at++) {
    const char = text.charAt(at);
    const space = char <= " " || char === "\u00a0";
    if (!quoted && depth === 0 && (char === "," || (space && atSpaces))) {
      if (start >= 0) parts.push(partOf(whole, start, end));
      start = -1;
    } else if (!space) {
      if (char === '"' && (quoted || start < 0)) quoted = !quoted;
      else if (quoted && char === "\\") at++;
      else if (!quoted && brackets.includes(char)) depth = Math.max(0, depth + ("({".includes(char) ? 1 : -1));
      if (start < 0) start = at;
      end = Math.min(at + 1, text.length);
    }
  }
  if (start >= 0) parts.push(partOf(whole, start, end));
  return parts;
}

const ONE_WORD = /^[!#-+\--~]+$/;

/** The items of a list that is separated by spaces or commas, without their quotes. */
export function words(whole: Located): Located[] {
  if (ONE_WORD.test(whole.value)) return [partOf(whole, 0, whole.value.length)];
  return split(whole, "{}", true).map(({ value, span }) => ({ value: unquoted(value), span }));
}

/** A comment after an item is a fault in cabal's eyes, but it need not spoil the items around it. */
export function commaSeparated({ value, span }: Located): Located[] {
  return split(
    { value: value.includes("--") ? value.replace(/(?<=\s)--[^\r\n]*/g, blanked) : value, span },
    "{}()",
    false,
  );
}

export function firstWord(entries: readonly Entry[], name: string): Located | undefined {
  const field = fieldNamed(entries, name);
  return field && words(fieldValue(field))[0];
}

export function booleanOf(text: string | undefined): boolean | undefined {
  const lower = text?.trim().toLowerCase();
  return lower === "true" ? true : lower === "false" ? false : undefined;
}

export function guarded(items: readonly Located[], conditions: readonly Condition[]): Guarded[] {
  return items.map(({ value, span }) => ({ value, span, conditions }));
}

const anyDependency = () => /^([\p{L}\p{N}_][\p{L}\p{N}_+]*(?:-[\p{L}\p{N}_+]+)*)(?:\s*:\s*(\{[^}]*\}|[^\s<>=^(]+))?/u;
const ASCII_DEPENDENCY = /^(\w[\w+]*(?:-[\w+]+)*)(?:\s*:\s*(\{[^}]*\}|[^\s<>=^(]+))?/;

/** `name`, `name:part` or `name:{a,b}`, then a range. A range that cannot be read allows any version. */
export function parseTool(item: Located, conditions: readonly Condition[]): ToolDependency | undefined {
  // Unicode classes are slow to read and to compile, and names are nearly always ASCII.
  const match = (
    NOT_PLAIN.test(item.value) && /[\u00aa-\uffff]/.test(item.value) ? anyDependency() : ASCII_DEPENDENCY
  ).exec(item.value);
  if (!match?.[1]) return undefined;
  const range = parseVersionRange(item.value.slice(match[0].length)) ?? { kind: "any" };
  return { value: match[1], span: item.span, conditions, range, executable: match[2] };
}

export function parseDependency(item: Located, conditions: readonly Condition[]): Dependency | undefined {
  const tool = parseTool(item, conditions);
  return tool && { value: tool.value, span: tool.span, conditions, range: tool.range };
}

export function dependencies(whole: Located, conditions: readonly Condition[]): Dependency[] {
  return commaSeparated(whole)
    .map((item) => parseDependency(item, conditions))
    .filter((one) => one !== undefined);
}

/** Commas are optional in `tested-with`, so each compiler's name starts an item. */
export function testedCompilers(whole: Located): Dependency[] {
  return Array.from(whole.value.matchAll(/(?<![\w.-])[a-z]+/gi)).flatMap((name, index, names) => {
    const text = whole.value.slice(name.index, names[index + 1]?.index).trimEnd();
    const length = (text.endsWith(",") ? text.slice(0, -1).trimEnd() : text).length;
    const { value, span } = partOf(whole, name.index, name.index + length);
    const range = parseVersionRange(value.slice(name[0].length));
    return range ? [{ value: name[0].toLowerCase(), span, conditions: [], range }] : [];
  });
}

/** A program's options, in which a comma separates nothing. */
export function options(whole: Located): Located[] {
  if (ONE_WORD.test(whole.value)) return [partOf(whole, 0, whole.value.length)];
  return Array.from(whole.value.matchAll(/"[^"\r\n]*"|\S+/g), (match) => ({
    value: unquoted(match[0]),
    span: partOf(whole, match.index, match.index + match[0].length).span,
  }));
}

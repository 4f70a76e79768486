import type { Source, Span } from "../diagnostics/source.ts";

/** Where a value of a data file is written, and the values inside it by key or by position. */
export interface Outline {
  readonly key?: Span;
  value: Span;
  readonly children: Map<string, Outline>;
}

export interface JsonFault {
  readonly span: Span;
  readonly message: string;
}

export interface JsonOutline {
  readonly outline: Outline;
  /** The second and later uses of a key in one object. */
  readonly repeatedKeys: readonly Span[];
  /** The first thing that is not JSON. The outline ends there. */
  readonly fault?: JsonFault;
}

/** The outline at a path of keys, or else the nearest one above it. */
export function outlineAt(outline: Outline, path: readonly PropertyKey[]): Outline {
  let current = outline;
  for (const key of path) {
    const child = current.children.get(String(key));
    if (!child) break;
    current = child;
  }
  return current;
}

/** The value of a JSON text; undefined when it is not JSON, and `outlineJson` then says why. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The first line that git wrote to mark a merge conflict. */
export function conflictMarker(source: Source): Span | undefined {
  const found = /^(?:<{7}|={7}|>{7})(?: .*)?$/m.exec(source.text);
  return found ? { source, start: found.index, end: found.index + found[0].length } : undefined;
}

/** No file that we read has a place worth naming below this depth, and an outline costs memory. */
const OUTLINED_DEPTH = 6;

type Expecting = "value" | "key" | "colon" | "comma" | "end";

/** Finds the places in a JSON text, which `JSON.parse` gives neither for values nor, in Node 20, for every fault. */
export function outlineJson(source: Source): JsonOutline {
  const { text } = source;
  const outline: Outline = { value: { source, start: 0, end: 0 }, children: new Map() };
  const repeatedKeys: Span[] = [];
  const closers: string[] = [];
  const parents: Outline[] = [];
  let expecting: Expecting = "value";
  let key: Span | undefined;
  let previous = "";
  let previousSpan = outline.value;

  const place = (value: Span): Outline | undefined => {
    if (closers.length === 0) return Object.assign(outline, { value });
    const siblings = parents[closers.length - 1]?.children;
    if (!siblings) return undefined;
    const named = closers.at(-1) === "}" ? key : undefined;
    const name = named ? String(parseJson(text.slice(named.start, named.end))) : String(siblings.size);
    if (named && siblings.has(name)) repeatedKeys.push(named);
    const child: Outline = { key: named, value, children: new Map() };
    siblings.set(name, child);
    return child;
  };

  for (let span = tokenAfter(source, 0); ; span = tokenAfter(source, span.end)) {
    const token = text.slice(span.start, span.end);
    const closer = closers.at(-1);
    const afterValue = closers.length > 0 ? "comma" : "end";
    if (token === "" && expecting === "end") return { outline, repeatedKeys };

    if (token === closer && (expecting === "comma" || previous === "{" || previous === "[")) {
      const closed = parents.length === closers.length ? parents.pop() : undefined;
      if (closed) closed.value = { ...closed.value, end: span.end };
      closers.pop();
      expecting = closers.length > 0 ? "comma" : "end";
    } else if (expecting === "value" && (token === "{" || token === "[")) {
      const opened = place(span);
      if (opened && parents.length < OUTLINED_DEPTH) parents.push(opened);
      closers.push(token === "{" ? "}" : "]");
      expecting = token === "{" ? "key" : "value";
    } else if (expecting === "value" && isScalar(token)) {
      place(span);
      expecting = afterValue;
    } else if (expecting === "key" && token.startsWith('"') && isScalar(token)) {
      key = span;
      expecting = "colon";
    } else if (expecting === "colon" && token === ":") {
      expecting = "value";
    } else if (expecting === "comma" && token === ",") {
      expecting = closer === "}" ? "key" : "value";
    } else if (token === closer && previous === ",") {
      const message = `JSON allows no comma before \`${closer}\``;
      return { outline, repeatedKeys, fault: { span: previousSpan, message } };
    } else {
      const message = complaint(token, expecting, closer);
      return { outline, repeatedKeys, fault: { span: token === "" ? previousSpan : span, message } };
    }
    previous = token;
    previousSpan = span;
  }
}

/** A string up to its closing quote or the line's end, a bracket or separator, or a bare word. Empty at the end. */
function tokenAfter(source: Source, offset: number): Span {
  const { text } = source;
  let start = offset;
  while (start < text.length && " \t\r\n".includes(text.charAt(start))) start++;
  if (start === text.length) return { source, start, end: start };
  let end = start + 1;
  if (text[start] === '"') {
    while (end < text.length && !'"\r\n'.includes(text.charAt(end))) end += text[end] === "\\" ? 2 : 1;
    if (text[end] === '"') end++;
  } else if (!"{}[],:".includes(text.charAt(start))) {
    while (end < text.length && !' \t\r\n{}[],:"'.includes(text.charAt(end))) end++;
  }
  return { source, start, end: Math.min(end, text.length) };
}

function isScalar(token: string): boolean {
  return parseJson(token) !== undefined;
}

function complaint(token: string, expecting: Expecting, closer: string | undefined): string {
  if (token === "") return closer ? `the file ends before the closing \`${closer}\`` : "the file is empty";
  if (/^(?:\/[/*]|#)/.test(token)) return "JSON has no comments";
  if (/^['‘’“”]/.test(token)) return 'JSON strings are written in straight double quotes (`"`)';
  if (/^\s/.test(token)) {
    return `U+${token.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")} looks like a space but is not one`;
  }
  if (token.startsWith('"') && !isScalar(token)) {
    const isClosed = token.length > 1 && token.endsWith('"');
    return isClosed ? "this string has a bad `\\` escape or a control character" : "this string is not closed";
  }
  const expected = {
    value: "a value",
    key: "a key in double quotes",
    colon: "`:`",
    comma: `\`,\` or \`${closer}\``,
    end: "the end of the file",
  }[expecting];
  return `expected ${expected}, found \`${token.length > 40 ? `${token.slice(0, 40)}…` : token}\``;
}

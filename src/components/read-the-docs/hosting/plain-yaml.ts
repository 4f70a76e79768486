import type { Source, Span } from "../../../diagnostics/source.ts";
import type { Member, Yaml } from "../../../project/haskell/yaml-tree.ts";

/** One `key:`, `- ` or value, by its column. */
type Token = { readonly column: number; readonly span: Span } & (
  | { readonly kind: "dash" }
  | { readonly kind: "key" | "value"; readonly value: string }
);

const LINE =
  /^( *)(- +)?(?:([A-Za-z_][\w-]{0,99}):( +|$))?("[ !#-[\]-~]*"|'[ -&(-~]*'|[\w/][\w./-]*(?: [\w./=-]+)*)?(?: *|(?:^| +|(?<= ))#[ -~]*)$/;
const NULL = /^null$/i;
const MOST_LINES = 200;

/**
 * Reads the YAML that most such files are written in: indented maps and lists of one-line words and strings.
 * Undefined for anything else. Loading the yaml library would take longer than the rest of `check`.
 */
export function readPlainYaml(source: Source): Yaml | undefined {
  const tokens = tokensOf(source);
  if (tokens?.[0]?.kind !== "key") return undefined;
  const root = new Reader(tokens).block();
  return tokens.length === 0 ? root : undefined;
}

function tokensOf(source: Source): Token[] | undefined {
  const lines = source.text.split("\n", MOST_LINES + 1);
  if (lines.length > MOST_LINES) return undefined;
  const tokens: Token[] = [];
  let offset = 0;
  for (const text of lines) {
    const match = text.length < 300 ? LINE.exec(text) : null;
    if (!match) return undefined;
    const [, indent = "", dash = "", key, gap = "", value] = match;
    const at = (column: number, length: number) => {
      return { column, span: { source, start: offset + column, end: offset + column + length } };
    };
    const keyColumn = indent.length + dash.length;
    if ((dash && key === undefined && value === undefined) || NULL.test(key ?? "") || NULL.test(value ?? ""))
      return undefined;
    if (dash) tokens.push({ kind: "dash", ...at(indent.length, 1) });
    if (key !== undefined) tokens.push({ kind: "key", value: key, ...at(keyColumn, key.length) });
    if (value !== undefined) {
      // A value on a line of its own may go on from the line above.
      if (!dash && key === undefined) return undefined;
      const column = key === undefined ? keyColumn : keyColumn + key.length + 1 + gap.length;
      tokens.push({ kind: "value", value: value.replace(/^["'](.*).$/, "$1"), ...at(column, value.length) });
    }
    offset += text.length + 1;
  }
  return tokens;
}

/** Takes the tokens that fit. Any that are left mean that the file is not plain. */
class Reader {
  constructor(private readonly tokens: Token[]) {}

  block(): Yaml | undefined {
    const [first] = this.tokens;
    if (!first) return undefined;
    if (first.kind === "dash") return this.list(first);
    if (first.kind === "key") return this.map(first);
    this.tokens.shift();
    return { kind: "text", value: first.value, span: first.span };
  }

  private list({ column, span }: Token): Yaml {
    const items: Yaml[] = [];
    while (this.tokens[0]?.kind === "dash" && this.tokens[0].column === column) {
      this.tokens.shift();
      const item = this.block();
      if (item) items.push(item);
    }
    return { kind: "list", items, span: { ...span, end: items.at(-1)?.span.end ?? span.end } };
  }

  private map({ column, span }: Token): Yaml {
    const members = new Map<string, Member>();
    let { end } = span;
    for (let key = this.tokens[0]; key?.kind === "key" && key.column === column; key = this.tokens[0]) {
      this.tokens.shift();
      const [next] = this.tokens;
      const isInside = next && (next.column > column || (next.kind === "dash" && next.column === column));
      const value = isInside ? this.block() : undefined;
      members.set(key.value, { key: { value: key.value, span: key.span }, value });
      end = (value ?? key).span.end;
    }
    return { kind: "map", members, span: { ...span, end } };
  }
}

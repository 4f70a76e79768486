import { isAlias, isMap, isScalar, isSeq, type ParsedNode, parseDocument } from "yaml";
import { error } from "../../diagnostics/diagnostic.ts";
import { type Span, wholeFile } from "../../diagnostics/source.ts";
import type { TextFile } from "../disk.ts";
import { tooLargeForFormat } from "../open-disk.ts";
import { MAX_NESTING } from "./fields.ts";
import { folderOf, joinPath } from "./glob.ts";
import type { Located } from "./model.ts";
import { type Reading, readText } from "./reading.ts";

/** YAML with aliases, merges and includes resolved. Scalars stay text, so that version 1.10 is not the number 1.1. */
export type Yaml =
  | ({ readonly kind: "text" } & Located)
  | { readonly kind: "list"; readonly items: readonly Yaml[]; readonly span: Span }
  | { readonly kind: "map"; readonly members: ReadonlyMap<string, Member>; readonly span: Span };

export interface Member {
  readonly key: Located;
  /** Undefined for a null. */
  readonly value: Yaml | undefined;
}

export function member(node: Yaml | undefined, key: string): Yaml | undefined {
  return node?.kind === "map" ? node.members.get(key)?.value : undefined;
}

export function members(node: Yaml | undefined): Member[] {
  return node?.kind === "map" ? Array.from(node.members.values()) : [];
}

/** hpack takes a single value wherever it takes a list. */
export function items(node: Yaml | undefined): readonly Yaml[] {
  if (!node) return [];
  return node.kind === "list" ? node.items : [node];
}

export function scalar(node: Yaml | undefined): Located | undefined {
  return node?.kind === "text" ? { value: node.value, span: node.span } : undefined;
}

export function scalars(node: Yaml | undefined): Located[] {
  return items(node).flatMap((item) => scalar(item) ?? []);
}

/** Stack and hpack read YAML 1.1, which has these words too. */
export function yamlBoolean(node: Yaml | undefined): boolean | undefined {
  const text = scalar(node)?.value ?? "";
  return /^(true|yes|y|on)$/i.test(text) ? true : /^(false|no|n|off)$/i.test(text) ? false : undefined;
}

/** The map that a file holds. Undefined, and reported, when the file is broken. */
export function readYamlMap(reading: Reading, file: TextFile): Yaml | undefined {
  const before = reading.diagnostics.length;
  const root = new Loader(reading).load(file, 0);
  if (reading.diagnostics.slice(before).some(({ code }) => code === "stack/bad-yaml" || code === "limit/file-size"))
    return undefined;
  if (root?.kind === "map") return root;
  const span = root?.span ?? { source: file, start: 0, end: 0 };
  reading.diagnostics.push(error("stack/bad-yaml", span, "this file holds no settings", "write `key: value` lines"));
  return undefined;
}

/** The library takes seconds, and hundreds of megabytes, for each megabyte. */
const MAX_YAML_LENGTH = 512 * 1024;

/** An alias costs nothing, but a merge copies its map. */
const MAX_MERGED = 100_000;

const SYNTAX_HELP =
  "check the indentation (spaces, never tabs), and quote text that holds `: ` or starts with a symbol";

class Loader {
  private readonly reading: Reading;
  /** In hpack, an included file's anchors can be used by the file that includes it. */
  private readonly anchors = new Map<string, Yaml | undefined>();
  private readonly included = new Map<string, Yaml | undefined>();
  private readonly open = new Set<string>();
  private failed = false;
  private merged = 0;

  constructor(reading: Reading) {
    this.reading = reading;
  }

  load(file: TextFile, depth: number): Yaml | undefined {
    if (file.text.length > MAX_YAML_LENGTH) {
      this.reading.diagnostics.push(tooLargeForFormat(wholeFile(file.path), `${MAX_YAML_LENGTH / 1024} kB for YAML`));
      this.failed = true;
      return undefined;
    }
    // The library knows no lone CR, and is slow to give up on a flood of brackets.
    const text = file.text.replace(/\r(?!\n)/g, "\n");
    const flood = text.search(/(?:[[{]\s{0,2}){101}|(?:- ){101}/);
    if (flood >= 0) return this.tooDeep({ source: file, start: flood, end: flood + 1 });
    let document: ReturnType<typeof parseDocument<ParsedNode>>;
    try {
      document = parseDocument(text, { schema: "failsafe", uniqueKeys: false, prettyErrors: false });
    } catch (thrown) {
      if (thrown instanceof RangeError) return this.tooDeep({ source: file, start: 0, end: 0 });
      throw thrown;
    }
    const [problem] = document.errors;
    if (problem) {
      const [start = 0, end = 0] = problem.pos.map((offset) => Math.min(offset, text.length));
      const span = { source: file, start, end };
      if (problem.code === "RESOURCE_EXHAUSTION") return this.tooDeep(span);
      const lookalike = /(?<=^|[: -])\u00a0/m.exec(text);
      if (lookalike && lookalike.index <= end) {
        const place = { source: file, start: lookalike.index, end: lookalike.index + 1 };
        return this.fail(place, "YAML does not take a no-break space for a space", "type a plain space in its place");
      }
      const reason = problem.message.charAt(0).toLowerCase() + problem.message.slice(1).replace(/\.$/, "");
      return this.fail(span, `this is not valid YAML: ${reason}`, SYNTAX_HELP);
    }
    this.open.add(file.path);
    const root = this.convert(file, document.contents, depth);
    this.open.delete(file.path);
    return root;
  }

  private fail(span: Span, message: string, help: string): undefined {
    if (!this.failed) this.reading.diagnostics.push(error("stack/bad-yaml", span, message, help));
    this.failed = true;
    return undefined;
  }

  private tooDeep(span: Span): undefined {
    return this.fail(span, `this YAML is nested more than ${MAX_NESTING} deep`, "flatten it");
  }

  private convert(file: TextFile, node: ParsedNode | null, depth: number): Yaml | undefined {
    if (!node || this.failed) return undefined;
    const span = { source: file, start: node.range[0], end: node.range[1] };
    if (depth > MAX_NESTING) return this.tooDeep(span);
    if (isAlias(node)) {
      if (this.anchors.has(node.source)) return this.anchors.get(node.source);
      const help = "declare the anchor above its use, or put the text in quotes";
      return this.fail(span, `there is no anchor \`&${node.source}\``, help);
    }
    let result: Yaml | undefined;
    if (isScalar(node)) {
      const value = node.source;
      if (node.tag === "!include") result = this.include({ value, span }, depth);
      else if (node.type !== "PLAIN" || !/^(~|null|)$/i.test(value)) result = { kind: "text", value, span };
    } else if (isSeq(node)) {
      result = { kind: "list", span, items: node.items.flatMap((item) => this.convert(file, item, depth + 1) ?? []) };
    } else if (isMap(node)) {
      const entries = new Map<string, Member>();
      for (const pair of node.items) {
        const key = scalar(this.convert(file, pair.key, depth + 1));
        const value = this.convert(file, pair.value, depth + 1);
        if (key?.value === "<<") {
          for (const merged of items(value)) this.merge(entries, merged, key.span);
        } else if (key) {
          entries.set(key.value, { key, value });
        }
      }
      result = { kind: "map", span, members: entries };
    }
    if (node.anchor) this.anchors.set(node.anchor, result);
    return result;
  }

  private merge(entries: Map<string, Member>, map: Yaml, at: Span): void {
    if (this.failed) return;
    for (const one of members(map)) {
      this.merged++;
      if (!entries.has(one.key.value)) entries.set(one.key.value, one);
    }
    if (this.merged > MAX_MERGED) this.fail(at, `\`<<\` brings in more than ${MAX_MERGED} keys in all`, "share less");
  }

  private include({ value, span }: Located, depth: number): Yaml | undefined {
    const path = joinPath(folderOf(span.source.path), value);
    if (this.open.has(path)) return this.fail(span, `\`${value}\` ends up including itself`, "remove this include");
    if (!this.included.has(path)) {
      const file = readText(this.reading, path);
      if (!file) return this.fail(span, `the included file \`${value}\` cannot be read`, "correct the path");
      this.included.set(path, this.load(file, depth + 1));
    }
    return this.included.get(path);
  }
}

import { isMap, isNode, isScalar, parseDocument } from "yaml";
import { type Diagnostic, error } from "../diagnostics/diagnostic.ts";
import { type Source, type Span, textOf } from "../diagnostics/source.ts";
import { conflictMarker, type Outline, outlineJson, parseJson } from "./json-outline.ts";
import { tooLargeForFormat } from "./open-disk.ts";

/** A settings file as data, with the place of each key. `value` is undefined when there is none to be had. */
export interface SettingsDocument {
  readonly value: unknown;
  readonly outline: Outline;
  readonly problems: readonly Diagnostic[];
}

/** Settings are a few lines, and the YAML reader needs hundreds of bytes of memory for each byte that it reads. */
const MAX_YAML_CHARACTERS = 64 * 1024;

export function parseSettingsDocument(source: Source): SettingsDocument {
  const marker = conflictMarker(source);
  if (marker)
    return invalid(marker, "the file has an unresolved merge conflict", "keep one side and remove the markers");
  return source.path.endsWith(".json") ? fromJson(source) : fromYaml(source);
}

function fromJson(source: Source): SettingsDocument {
  const { outline, repeatedKeys, fault } = outlineJson(source);
  if (source.text.trim() === "") return { value: undefined, outline, problems: [] };
  if (fault) return invalid(fault.span, fault.message, "write plain JSON: double quotes, no comments, no final commas");
  return { value: parseJson(source.text), outline, problems: repeatedKeys.map(repeated) };
}

function fromYaml(file: Source): SettingsDocument {
  // The library may place a fault past the end of the text.
  const inside = (offset: number) => Math.min(offset, file.text.length);
  const spanAt = (start: number, end: number): Span => ({ source: file, start: inside(start), end: inside(end) });
  if (file.text.length > MAX_YAML_CHARACTERS) {
    return withoutValue(tooLargeForFormat(spanAt(0, 0), `${MAX_YAML_CHARACTERS / 1024} kB for YAML settings`));
  }
  // YAML counts a lone CR as a line end, and the library does not. The swap keeps every offset.
  const text = file.text.replace(/\r(?!\n)/g, "\n");
  const problems: Diagnostic[] = [];

  const outlineOf = (node: unknown, key?: Span): Outline => {
    const range = isNode(node) ? node.range : undefined;
    const value = range && range[1] > range[0] ? spanAt(range[0], range[1]) : (key ?? spanAt(0, 0));
    const children = new Map<string, Outline>();
    for (const pair of isMap(node) ? node.items : []) {
      if (!isScalar(pair.key) || !pair.key.range) continue;
      const name = String(pair.key.value);
      const nameSpan = spanAt(pair.key.range[0], pair.key.range[1]);
      if (children.has(name)) problems.push(repeated(nameSpan));
      children.set(name, outlineOf(pair.value, nameSpan));
    }
    return { key, value, children };
  };

  const help = "write `key: value` lines, indented with spaces";
  try {
    const document = parseDocument(text, { prettyErrors: false, uniqueKeys: false, logLevel: "error" });
    const [fault] = [...document.errors, ...document.warnings];
    if (fault) {
      const reason = fault.code === "MULTIPLE_DOCS" ? "it holds more than one document" : lowered(fault.message);
      return invalid(spanAt(...fault.pos), `the file is not valid YAML: ${reason}`, help);
    }
    return { value: document.toJS() ?? undefined, outline: outlineOf(document.contents), problems };
  } catch (cause) {
    // Aliases that are unknown or multiply without end, and very deep nesting, are thrown rather than listed.
    const reason = cause instanceof Error ? cause.message : String(cause);
    return invalid(spanAt(0, 0), `the file is not valid YAML: ${lowered(reason)}`, help);
  }
}

function lowered(sentence: string): string {
  return sentence.charAt(0).toLowerCase() + sentence.slice(1);
}

function repeated(key: Span): Diagnostic {
  const name = textOf(key).replace(/^["']|["']$/g, "");
  return error("settings/duplicate-key", key, `\`${name}\` is set twice`, "remove one of the two");
}

function invalid(span: Span, message: string, help: string): SettingsDocument {
  return withoutValue(error("settings/syntax", span, message, help));
}

function withoutValue(problem: Diagnostic): SettingsDocument {
  return { value: undefined, outline: { value: problem.span, children: new Map() }, problems: [problem] };
}

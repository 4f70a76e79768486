/** Reads a stanza as haskell.nix's lib/cabal-project-parser.nix does: line by line, with regular expressions. */
import type { Section } from "../../project/haskell/model.ts";
import type { Pins } from "./pins.ts";

export interface StanzaReading {
  /** Why haskell.nix does not take the header for one, if it does not. */
  readonly unseen: "indented" | "spelling" | undefined;
  /** The fields by their names as written. A hash comment is the field `--sha256`. */
  readonly fields: ReadonlyMap<string, string>;
  /** The offset of the first line that is no longer part of the stanza. */
  readonly end: number;
}

const INDENTED_SINCE = "2024-03-14T01:38:27Z";
const TRIMS_SINCE = "2024-10-06T23:51:13Z";

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

/** `withoutHashes` reads it as if no hash comment were there, which tells whether one is to blame. */
export function readStanza({ name, nameSpan }: Section, pins: Pins, withoutHashes = false): StanzaReading {
  const { text } = nameSpan.source;
  const lines = /([^\n]*?)\r?(\n|$)/y;
  lines.lastIndex = lineStart(text, nameSpan.start);
  const header = lines.exec(text)?.[1] ?? "";
  const indent = /^ */.exec(header)?.[0] ?? "";
  const block: string[] = [];
  let end = lines.lastIndex;
  for (let line = lines.exec(text)?.[1]; line; line = lines.exec(text)?.[1]) {
    if (!withoutHashes || !/^\s*--\s*sha256\s*:/i.test(line)) {
      if (!line.startsWith(`${indent} `)) break;
      block.push(line);
    }
    end = lines.lastIndex;
  }
  const fields = fieldsOf(block, !pins.haskellNixIsBefore(TRIMS_SINCE));
  const isRepository = name === "repository";
  if (/^\s/.test(header) && (isRepository || pins.haskellNixIsBefore(INDENTED_SINCE))) {
    return { unseen: "indented", fields, end };
  }
  const isExact = isRepository ? header.startsWith("repository ") : header === indent + name;
  return { unseen: isExact ? undefined : "spelling", fields, end };
}

function fieldsOf(block: readonly string[], trims: boolean): Map<string, string> {
  const indent = /^ */.exec(block[0] ?? "")?.[0] ?? "";
  const fields = new Map<string, string>();
  let name: string | undefined;
  // A line that is indented less than the first is dropped.
  for (const whole of block.filter((line) => line.startsWith(indent)).map((line) => line.slice(indent.length))) {
    // A comment is taken to start at the last `--` of its line.
    const line =
      whole.startsWith("--sha256") || !whole.includes("--") ? whole : whole.slice(0, whole.lastIndexOf("--"));
    const pair = /^([^ :]*): *(.*)$/.exec(line);
    name = pair?.[1] ?? name;
    if (line === "" || name === undefined) continue;
    const value = pair ? ((trims ? pair[2]?.trimEnd() : pair[2]) ?? "") : line;
    fields.set(name, fields.has(name) ? `${fields.get(name)} ${value}` : value);
  }
  return fields;
}

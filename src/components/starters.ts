import { readFileSync } from "node:fs";
import { extname } from "node:path";
import ejs from "ejs";
import { installedPath } from "../installation.ts";
import { nixString } from "../nix/print.ts";

type Escape = (text: string) => string;

const oneLine: Escape = (text) => text.replace(/\s*[\p{Cc}\u2028\u2029]+\s*/gu, " ").trim();
const unicodeEscape: Escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** JSON's strings are also Python's and YAML's, once the characters that YAML takes for line ends are escaped. */
const jsonString: Escape = (text) => JSON.stringify(text).replace(/[\x7f-\x9f\u2028\u2029\ufeff]/g, unicodeEscape);

/** In a programming language `<%= %>` gives a whole string literal, quotes included. Elsewhere it gives one line. */
const escapes: Record<string, Escape> = {
  ".nix": nixString,
  ".py": jsonString,
  ".yaml": jsonString,
  ".yml": jsonString,
  ".hs": (text) => `"${text.replace(/["\\]/g, "\\$&").replace(/[^ -~]/gu, (c) => `\\${c.codePointAt(0)}\\&`)}"`,
  ".ex": (text) => jsonString(text).replaceAll("#{", "\\#{"),
  ".exs": (text) => jsonString(text).replaceAll("#{", "\\#{"),
  ".erl": erlangString,
  ".src": erlangString,
  ".config": erlangString,
  ".rst": (text) => oneLine(text).replace(/^[^\p{L}\p{N}]|(?<=^\w+)[.)](?= )|[\\*`_|]|:(?=:)|(?<=:):/gu, "\\$&"),
  // Cabal reads a value that starts with a brace as a block.
  ".cabal": (text) => oneLine(text).replace(/^(?=\{|--)/, "\u2060"),
};

function erlangString(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&").replace(/\p{Cc}/gu, (c) => `\\x{${c.charCodeAt(0).toString(16)}}`)}"`;
}

/** Renders `skeletons/starters/<template>.ejs`. The ending of `template` chooses how `<%= %>` escapes. */
export function renderStarter(template: string, data: Record<string, unknown>): string {
  const name = template.replace(/\.ejs$/, "");
  const forLanguage = escapes[extname(name)] ?? oneLine;
  const text = readFileSync(installedPath("skeletons", "starters", `${name}.ejs`), "utf8");
  return ejs.render(text, data, { escape: (value: unknown) => forLanguage(String(value)) });
}

import type { Diagnostic } from "../diagnostic.ts";
import { printable } from "./printable.ts";
import { regionOf } from "./region.ts";
import { snippetLines } from "./snippet.ts";

const STYLES = { error: "1;31", warning: "1;33", frame: "1;34", strong: "1" };

type Paint = (style: keyof typeof STYLES, text: string) => string;

/** Diagnostics for a terminal, in the order given, with a blank line between them. Every line has its line end. */
export function renderText(diagnostics: readonly Diagnostic[], { colour = false }: { colour?: boolean } = {}): string {
  const paint: Paint = (style, text) => (colour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
  return diagnostics.map((diagnostic) => renderOne(diagnostic, paint)).join("\n");
}

function renderOne({ code, severity, message, help, span }: Diagnostic, paint: Paint): string {
  const snippet = snippetLines(span);
  const margin = " ".repeat(Math.max(2, String(snippet.at(-1)?.number ?? 0).length));
  const bar = `${margin} ${paint("frame", "|")}`;
  const { line, column } = regionOf(span);
  const place = printable(span.source.path) + (snippet.length > 0 ? `:${line}:${column}` : "");

  const lines = [
    paint(severity, `${severity}[${code}]`) + paint("strong", `: ${hanging(message, `${margin}  `)}`),
    `${margin}${paint("frame", "-->")} ${place}`,
  ];
  if (snippet.length > 0) lines.push(bar);
  let expected = line;
  for (const { number, text, indent, width } of snippet) {
    if (number > expected) lines.push(paint("frame", "..."));
    expected = number + 1;
    lines.push(`${paint("frame", `${String(number).padStart(margin.length)} |`)} ${text}`.trimEnd());
    if (width > 0) lines.push(`${bar} ${" ".repeat(indent)}${paint(severity, "^".repeat(width))}`);
  }
  if (help !== "") {
    const indent = margin + " ".repeat(" = help: ".length);
    lines.push(`${margin} ${paint("frame", "=")} ${paint("strong", "help")}: ${hanging(help, indent)}`);
  }
  return `${lines.join("\n")}\n`;
}

/** Indents every line after the first. */
function hanging(text: string, indent: string): string {
  return text
    .split(/\r?\n/)
    .map((line, index) => (index > 0 && line !== "" ? indent : "") + printable(line))
    .join("\n");
}

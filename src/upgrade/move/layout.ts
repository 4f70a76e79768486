/** Moves code left and right without changing the value of any string in it. */
import { printNix, rawNix } from "../../nix/print.ts";
import { fixedText, tokens } from "../../nix/syntax/tokens.ts";

export function indent(code: string, spaces = 2): string {
  const margin = " ".repeat(spaces);
  return margin + printNix(rawNix(`${code}\n`), spaces).slice(0, -1 - spaces);
}

/** Takes up to `spaces` off each line but the first. All lines of `''` strings must move alike. */
export function dedent(code: string, spaces: number): string {
  const fixed = Array.from(fixedText(code));
  const isFixed = (offset: number) => fixed.some(({ start, end }) => start <= offset && offset < end);
  const texts = Array.from(tokens(code)).filter(({ kind, start }) => kind === "text" && !isFixed(start));
  const inText = (offset: number) => texts.some(({ start, end }) => start <= offset && offset < end);
  const margins = Array.from(code.matchAll(/\n( *)(?=[^ \n])/g))
    .filter((line) => inText(line.index) && !/^''(?!['$\\])/.test(code.slice(line.index + line[0].length)))
    .map((line) => line[1]?.length ?? 0);
  const forText = Math.min(spaces, ...margins);
  return code.replace(/\n( *)/g, (line, margin: string, offset: number) =>
    isFixed(offset) ? line : `\n${margin.slice(inText(offset) ? forText : spaces)}`,
  );
}

/** Closes the gaps that removals leave: doubled blank lines, those just inside brackets, and spaces at line ends. */
export function tidy(code: string): string {
  let result = "";
  let at = 0;
  let previous = "";
  for (const { kind, start, end } of tokens(code)) {
    let gap = code.slice(at, start);
    // What follows `''` on its line is no token, but it belongs to the string.
    if (previous !== "''") {
      const isTight = ["{", "[", "(", "let", "in", ""].includes(previous) || ["}", "]", ")", "in"].includes(kind);
      gap = gap.replace(/[ \t]+\n/g, "\n").replace(isTight ? /\n{2,}/ : /\n{3,}/, isTight ? "\n" : "\n\n");
      if (gap.includes("\n") && ["{}", "[]"].includes(previous + kind)) gap = " ";
    }
    result += gap + (kind === "comment" ? code.slice(start, end).trimEnd() : code.slice(start, end));
    [at, previous] = [end, kind];
  }
  return `${result}\n`;
}

/** `{ a, b }:`, as nixfmt lays it out. */
export function printFormals(formals: readonly string[]): string {
  if (formals.length <= 3 && !formals.some((formal) => formal.includes("\n"))) return `{ ${formals.join(", ")} }:`;
  return `{\n${formals.map((formal) => indent(formal === "..." ? formal : `${formal},`)).join("\n")}\n}:`;
}

export function asComment(text: string): string {
  return text.replace(/^/gm, "# ").replace(/ +$/gm, "");
}

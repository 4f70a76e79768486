import { readdirSync, readFileSync } from "node:fs";
import { installedPath } from "../installation.ts";

/** In docs/diagnostics, this stands for the name of any component. */
export const ANY_COMPONENT = "COMPONENT";

let pages: Map<string, string> | undefined;

/** Each diagnostic code's explanation, in Markdown: the section of docs/diagnostics that is headed by it. */
export function codePages(): ReadonlyMap<string, string> {
  if (!pages) {
    pages = new Map();
    for (const name of readdirSync(installedPath("docs", "diagnostics")).sort()) {
      const text = readFileSync(installedPath("docs", "diagnostics", name), "utf8");
      for (const section of text.split(/^## /m).slice(1)) {
        const [heading = "", ...lines] = section.split("\n");
        if (heading.includes("/")) pages.set(heading.replaceAll("`", "").trim(), lines.join("\n").trim());
      }
    }
  }
  return pages;
}

export function explainCode(code: string, componentNames: readonly string[]): string | undefined {
  const [area = "", kind] = code.split("/");
  return (
    codePages().get(code) ?? (componentNames.includes(area) ? codePages().get(`${ANY_COMPONENT}/${kind}`) : undefined)
  );
}

/** Every code that can be reported. */
export function allCodes(componentNames: readonly string[]): string[] {
  return [...codePages().keys()].flatMap((code) =>
    code.startsWith(`${ANY_COMPONENT}/`) ? componentNames.map((name) => code.replace(ANY_COMPONENT, name)) : [code],
  );
}

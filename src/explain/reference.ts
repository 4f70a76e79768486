import type { Component } from "../components/component.ts";
import { listed } from "../diagnostics/nearest.ts";
import { describeType } from "../options/type.ts";
import { defaultInWords, type NamedOption, optionsBelow } from "./options.ts";

/** docs/options.md: every option of every component. */
export function optionReference(components: readonly Component[]): string {
  const opening = [
    "# Options",
    "Written from the schemas by `npm run docs`. `iog-flake explain shell.scripts` prints one option, with an example.\n" +
      "`<name>` stands for a name of your choice, and `*` for each item of a list.",
    components.map(({ name, summary }) => `- [${name}.nix](#${name}nix): ${summary}`).join("\n"),
  ];
  return `${[...opening, ...components.map(section)].join("\n\n")}\n`;
}

function section({ name, options, arguments: given }: Component): string {
  const rows = ["| Option | Type | Default | Meaning |", "|---|---|---|---|", ...optionsBelow(options).map(row)];
  return [`## ${name}.nix`, `Arguments: ${listed(given)}.`, rows.join("\n")].join("\n\n");
}

function row({ path, option }: NamedOption): string {
  const cells = [`\`${path.join(".")}\``, describeType(option.type), defaultInWords(option), option.description];
  return `| ${cells.map((cell) => cell.replaceAll("|", "\\|").replace(/\s*\n\s*/g, " ")).join(" | ")} |`;
}

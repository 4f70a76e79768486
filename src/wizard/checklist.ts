import { styleText } from "node:util";
import { getColumns, MultiSelectPrompt, wrapTextWithPrefix } from "@clack/core";
import * as clack from "@clack/prompts";
import type { ListQuestion } from "../components/scaffold.ts";

/** Clack's own list shows its cursor by colour alone. This one has a pointer, and keeps each hint on its line. */
export function checklist(
  question: ListQuestion,
  ticked: readonly string[],
  streams: clack.CommonOptions,
): Promise<unknown> {
  const { output = process.stderr } = streams;
  const unlisted = ticked.filter((value) => !question.choices.some((choice) => choice.value === value));
  const options = [...unlisted.map((value) => ({ value, hint: "" })), ...question.choices];
  const edge = Math.max(...options.map(({ value }) => value.length));
  return new MultiSelectPrompt({
    ...streams,
    options,
    initialValues: [...ticked],
    validate: (values) =>
      values?.length || question.mayBeEmpty ? undefined : "Tick at least one, with the space bar.",
    render() {
      const chosen = this.value ?? [];
      const isOver = this.state === "submit" || this.state === "cancel";
      const margin = `${isOver ? styleText("gray", clack.S_BAR) : clack.symbolBar(this.state)}  `;
      const wrapped = (text: string, first = margin) => wrapTextWithPrefix(output, text, margin, first, margin);
      const title = [styleText("gray", clack.S_BAR), wrapped(question.message, `${clack.symbol(this.state)}  `)];
      if (isOver) return [...title, wrapped(styleText("dim", chosen.join(", ") || "none"))].join("\n");

      const style = ({ value, hint = "" }: (typeof options)[number], isCurrent: boolean) => {
        const box = chosen.includes(value) ? styleText("green", clack.S_CHECKBOX_SELECTED) : clack.S_CHECKBOX_INACTIVE;
        const label = value.padEnd(hint ? edge + 2 : 0);
        const start = isCurrent ? `${styleText("cyan", ">")} ${box} ${styleText("cyan", label)}` : `  ${box} ${label}`;
        return start + styleText("dim", shortened(hint, getColumns(output) - label.length - 10));
      };
      const rows = clack.limitOptions({ output, options, cursor: this.cursor, style, columnPadding: 3, rowPadding: 6 });
      const advice =
        this.state === "error" ? styleText("yellow", this.error) : styleText("dim", "space ticks, enter goes on");
      return [...title, ...rows.map((row) => margin + row), wrapped(advice), clack.S_BAR_END, ""].join("\n");
    },
  }).prompt();
}

function shortened(text: string, width: number): string {
  if (text.length <= width) return text;
  return width < 12 ? "" : `${text.slice(0, width - 1).trimEnd()}…`;
}

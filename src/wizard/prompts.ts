/** The questions on a terminal. Clack is slow to load, so this module is imported only when there is one to ask. */
import type { Key } from "node:readline";
import type { Readable, Writable } from "node:stream";
import { styleText } from "node:util";
import { getColumns, wrapTextWithPrefix } from "@clack/core";
import * as clack from "@clack/prompts";
import type { Question } from "../components/scaffold.ts";
import { printable } from "../diagnostics/render/printable.ts";
import { checklist } from "./checklist.ts";
import { type Answer, Cancelled, type Prompter } from "./interview.ts";

export interface Streams {
  readonly input: Readable;
  readonly output: Writable;
  readonly colour: boolean;
}

/** What clack puts before each line. */
const MARGIN = 3;

export class Dialogue implements Prompter {
  private readonly input: Readable;
  private readonly output: Writable;
  private isOpen = false;

  constructor(
    private readonly title: string,
    { input, output, colour }: Streams,
  ) {
    this.input = input;
    this.output = colour ? output : withoutColour(output);
  }

  get width(): number {
    return getColumns(this.output) - MARGIN;
  }

  async prompt(question: Question, fallback: Answer): Promise<Answer> {
    this.open();
    const { input, output } = this;
    // Clack would wait for ever after Ctrl-D, or once the terminal has gone.
    const ended = new AbortController();
    const onEnd = () => ended.abort();
    const onKey = (_: string, key?: Key) => key?.ctrl && key.name === "d" && ended.abort();
    input.once("end", onEnd).on("keypress", onKey);
    const answer = await put(question, fallback, { input, output, signal: ended.signal });
    input.off("end", onEnd).off("keypress", onKey);
    if (typeof answer === "symbol") throw new Cancelled();
    return answer as Answer;
  }

  show(title: string, lines: readonly string[]): void {
    this.open();
    const { output } = this;
    clack.log.step(wrapped([title, ...lines].map(printable).join("\n"), output).join("\n"), { output });
  }

  close(message: string): void {
    if (this.isOpen) clack.outro(printable(message), { output: this.output });
    this.isOpen = false;
  }

  private open(): void {
    if (!this.isOpen) clack.intro(this.title, { output: this.output });
    this.isOpen = true;
  }
}

/** The lines of a text, each short enough to follow clack's margin. */
function wrapped(text: string, output: Writable | undefined): string[] {
  const lines = wrapTextWithPrefix(output, text, " ".repeat(MARGIN)).split("\n");
  return lines.map((line) => line.trim());
}

function put(question: Question, fallback: Answer, streams: clack.CommonOptions): Promise<unknown> {
  const common = { ...streams, message: printable(question.message) };
  switch (question.kind) {
    case "confirm":
      return clack.confirm({ ...common, initialValue: fallback === true });
    case "select":
      return clack.select({ ...common, options: [...question.choices], initialValue: String(fallback) });
    case "list":
      return checklist(question, fallback as readonly string[], streams);
    case "text": {
      const usual = String(fallback);
      // The default may come from a file of the project, so only its printable form goes to the screen.
      const shown = printable(usual);
      const validate = (typed: string | undefined) => question.validate?.(typed || usual);
      // Unlike its other prompts, clack's text prompt leaves a long message to the terminal to break.
      const message = wrapped(common.message, streams.output).join(`\n${styleText("gray", clack.S_BAR)}  `);
      const typed = clack.text({ ...common, message, placeholder: shown, defaultValue: shown, validate });
      return typed.then((answer) => (answer === shown ? usual : answer));
    }
  }
}

/** Node 20's `styleText`, which clack uses, overlooks NO_COLOR when it is given several styles at once. */
function withoutColour(output: Writable): Writable {
  const styles = new RegExp(`${"\x1b"}\\[[\\d;]*m`, "g");
  return new Proxy(output, {
    get(target, key) {
      if (key === "write") return (text: string) => target.write(text.replace(styles, ""));
      const value = Reflect.get(target, key);
      return typeof value === "function" ? value.bind(target) : value;
    },
  });
}

import { error } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { NixFile } from "../ast.ts";
import type { Lazy, Value } from "../value.ts";
import { delay } from "./expression.ts";
import { Failure, fail, pastLimit, wrongType } from "./failure.ts";
import { globals } from "./library/tables.ts";
import { limits } from "./limits.ts";
import type { Machine } from "./machine.ts";
import { isInProject } from "./paths.ts";
import { across } from "./undecided.ts";
import { mayBe, unknown } from "./values.ts";

/** The files of one evaluation. Each is loaded and evaluated once. */
export class Files {
  readonly #machine: Machine;
  readonly #globals: ReturnType<typeof globals>;
  readonly #loaded = new Map<string, NixFile | "missing" | "broken">();
  readonly #values = new Map<string, { text: string; value: Lazy }>();
  /** The files whose outermost value is being evaluated, outermost first. */
  readonly #open: string[] = [];

  constructor(machine: Machine) {
    this.#machine = machine;
    this.#globals = globals(machine, (target, at) => this.#import(target, at));
  }

  evaluate({ source, root }: NixFile): Value {
    let known = this.#values.get(source.path);
    if (known?.text !== source.text) {
      const scope = { machine: this.#machine, source, parent: undefined, names: this.#globals, opened: undefined };
      known = { text: source.text, value: delay(scope, root) };
      this.#values.set(source.path, known);
    }
    this.#open.push(source.path);
    try {
      return known.value();
    } finally {
      this.#open.pop();
    }
  }

  #import(target: Value, at: Span): Value {
    if (!mayBe(target, "path", "string", "set")) wrongType("`import`", "a path", target, at);
    return across(this.#machine, target, at, (option) => {
      if (option.kind !== "path" || !isInProject(option.value)) return unknown(at);
      const file = this.#loaded.get(option.value) ?? this.#machine.host.load(option.value);
      this.#loaded.set(option.value, file);
      if (file === "broken") return unknown(at);
      if (file === "missing") {
        const help = "a path is relative to the file that it is written in, and a folder needs a `default.nix`";
        return fail("eval/missing-file", option.span, `there is no Nix file at \`${option.value}\``, help);
      }
      const start = this.#open.indexOf(file.source.path);
      if (start >= 0) {
        const message = `files import each other: ${[...this.#open.slice(start), file.source.path].join(" -> ")}`;
        const help = "move what they share into a file that imports none of them";
        throw new Failure(error("eval/import-cycle", at, message, help), "gave up");
      }
      if (this.#open.length > limits.importDepth) throw pastLimit("importDepth", at);
      return this.evaluate(file);
    });
  }
}

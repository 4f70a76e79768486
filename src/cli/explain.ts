import { componentNames, explain as explainTopic, topics } from "../explain/explain.ts";
import { type Command, exitStatus, UsageError } from "./command.ts";
import { print } from "./terminal.ts";

export const explain: Command = {
  summary: "Explain a diagnostic code, a component or an option",
  operands: [{ name: "WHAT", required: true, suggestions: () => topics().filter((topic) => !/[<*]/.test(topic)) }],
  flags: [],
  examples: [
    { command: "iog-flake explain shell/unknown-option", purpose: "A code that `check` printed" },
    { command: "iog-flake explain shell", purpose: "Every option of nix/shell.nix" },
    { command: "iog-flake explain haskell-project.compilers", purpose: "One option, with its default and an example" },
  ],
  run({ operands: [topic = ""] }) {
    const explanation = explainTopic(topic);
    if (explanation.kind === "unknown") {
      const help = explanation.closest
        ? `the closest is \`${explanation.closest}\``
        : `the components are ${componentNames().join(", ")}`;
      throw new UsageError(`\`${topic}\` is not a diagnostic code, a component or an option`, help);
    }
    print(withoutFences(explanation.text));
    return exitStatus.done;
  },
};

function withoutFences(markdown: string): string {
  return markdown.replace(/^```.*\n([\s\S]*?)\n```$/gm, (_, code: string) => code.replace(/^(?=.)/gm, "    "));
}

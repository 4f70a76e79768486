import { listed } from "../diagnostics/nearest.ts";
import { type Command, exitStatus, UsageError } from "./command.ts";
import { allCommands } from "./commands.ts";
import { bashCompletions } from "./manual/bash.ts";
import { fishCompletions } from "./manual/fish.ts";
import { offerOf } from "./manual/words.ts";
import { zshCompletions } from "./manual/zsh.ts";
import { print } from "./terminal.ts";

const shells = new Map([
  ["bash", bashCompletions],
  ["zsh", zshCompletions],
  ["fish", fishCompletions],
]);

export const completions: Command = {
  summary: "Print the completions for bash, zsh or fish",
  operands: [{ name: "SHELL", required: true, suggestions: () => [...shells.keys()] }],
  flags: [],
  examples: [
    { command: 'eval "$(iog-flake completions bash)"', purpose: "In ~/.bashrc" },
    { command: 'eval "$(iog-flake completions zsh)"', purpose: "In ~/.zshrc, after compinit" },
    { command: "iog-flake completions fish | source", purpose: "In ~/.config/fish/config.fish" },
  ],
  async run({ operands: [shell = ""] }) {
    const printFor = shells.get(shell);
    if (!printFor)
      throw new UsageError(`there are no completions for \`${shell}\``, `name ${listed(shells.keys(), "or")}`);
    print(printFor([...(await allCommands())].map(([name, command]) => offerOf(name, command))));
    return exitStatus.done;
  },
};

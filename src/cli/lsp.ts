import type { Command } from "./command.ts";
import { inform, isTerminal, STDIN } from "./terminal.ts";

export const lsp: Command = {
  summary: "Serve diagnostics, completion, hover and quick fixes to an editor",
  operands: [],
  flags: [
    { name: "stdio", description: "Talk over standard input and output, as it does without this flag" },
    { name: "clientProcessId", value: "PID", description: "Stop when this process, the editor, has ended" },
  ],
  examples: [{ command: "iog-flake lsp", purpose: "The command to put in an editor's language server settings" }],
  async run() {
    if (isTerminal(STDIN)) inform("This is a language server, waiting for an editor. Press Ctrl+C to stop it.");
    const { serve } = await import("../lsp/server.ts");
    serve(process.stdin, process.stdout);
    // The protocol decides when the process ends, and with which status.
    return new Promise(() => {});
  },
};

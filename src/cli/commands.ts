import type { Command } from "./command.ts";

/** Every command, in the order of the help. Each is loaded only when it is asked for. */
export const commands: Readonly<Record<string, () => Promise<Command>>> = {
  init: async () => (await import("./init.ts")).loadInit(),
  add: async () => (await import("./add.ts")).loadAdd(),
  remove: async () => (await import("./remove.ts")).remove,
  generate: async () => (await import("./generate.ts")).generate,
  check: async () => (await import("./check.ts")).check,
  upgrade: async () => (await import("./upgrade.ts")).upgrade,
  outputs: async () => (await import("./outputs.ts")).outputs,
  explain: async () => (await import("./explain.ts")).explain,
  doctor: async () => (await import("./doctor.ts")).doctor,
  lsp: async () => (await import("./lsp.ts")).lsp,
  completions: async () => (await import("./completions.ts")).completions,
};

export async function allCommands(): Promise<Map<string, Command>> {
  return new Map(
    await Promise.all(Object.entries(commands).map(async ([name, load]) => [name, await load()] as const)),
  );
}
